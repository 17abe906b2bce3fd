package org.svarkit.restrictions;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Condition;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Each quantity of the language against its closed form, in y_t = A·y_(t−1) + B·w_t with known shocks w. */
class LanguageTest {
    private static final Matrix SLOPES = Matrix.ofRows(new double[] {0.5, 0}, new double[] {0.2, 0.3});
    private static final Matrix IMPACT = Matrix.ofRows(new double[] {1, 0.4}, new double[] {0.5, 1});
    private static final Matrix SHOCKS = Matrix.ofRows(
            new double[] {1, -1}, new double[] {2, 0.5}, new double[] {-1, 3}, new double[] {0.5, 1}, new double[] {
                0, -2
            });
    private static final Dataset DATA = Dataset.of(
            Period.quarter(2000, 1),
            List.of("x", "y"),
            Stacks.above(
                    Matrix.zeros(1, 2),
                    Paths.after(SLOPES, Matrix.zeros(1, 2), Algebra.times(SHOCKS, IMPACT.transpose()))));
    private static final Sample SAMPLE = new Sample(
            DATA.names(),
            DATA.dates(),
            Matrix.of(6, 2, (t, i) -> DATA.series().get(i).get(t)),
            1,
            List.of());

    private static List<Condition> conditions(String line, Matrix slopes) {
        return new Language()
                .parse(List.of(line), List.of("demand", "supply"), SAMPLE, DATA)
                .on(new LinearModel(
                        SAMPLE,
                        slopes,
                        Matrix.zeros(2, 0),
                        new LinearModel.Covariance(Algebra.times(IMPACT, IMPACT.transpose()), 5, 2)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
  response(y, demand, 0) > 0                             | 0.5
  response(y, demand, 1) > 0                             | 0.35
  response(y, demand, 2) < 1                             | 0.795
  cumulated(x, supply, 2) > 0                            | 0.7
  long_run(y, demand) > 0                                | 1.2857142857142858
  structural(demand, y) > 0                              | -0.5
  share(y, supply, 1) > 0                                | 0.8
  shock(supply, 2000Q4) > 0                              | 3
  contribution(x, demand, 2000Q2..2000Q3) > 0            | 2.5
  response(y, supply, 0) = 2 * response(x, supply, 0)    | 0.2
  """)
    void aMarginIsItsClosedForm(String line, double margin) {
        assertEquals(margin, conditions(line, SLOPES).get(0).margin(IMPACT), 1e-12);
    }

    @Test
    void aSpanGivesOneConditionForEachHorizon() {
        assertArrayEquals(
                new double[] {1, 0.5, 0.25},
                conditions("response(x, demand, 0..2) > 0", SLOPES).stream()
                        .mapToDouble(one -> one.margin(IMPACT))
                        .toArray(),
                1e-12);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"response(y, demand, 3) > 0", "cumulated(y, supply, 2) < 1", "long_run(y, demand) > 0"})
    void theGradientInTheSlopesIsThatOfDifferences(String line) {
        Matrix gradient = conditions(line, SLOPES).get(0).slopeGradient(IMPACT);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 5; trial++) {
            Matrix step = Matrix.of(2, 2, (i, j) -> 1e-6 * random.nextGaussian());
            double change = conditions(line, Algebra.plus(SLOPES, step)).get(0).margin(IMPACT)
                    - conditions(line, Algebra.minus(SLOPES, step)).get(0).margin(IMPACT);
            assertEquals(change / 2, Subspaces.dot(gradient.toArray(), step.toArray()), 1e-13);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
  response(z, demand, 0) > 0    | no variable 'z'
  response(x, demnd, 0) > 0     | 'demand'
  shock(demand, 1990Q1) > 0     | 1990Q1
  """)
    void aFaultyLineIsRefusedInItsOwnWords(String line, String phrase) {
        Product.assertRefused(() -> conditions(line, SLOPES), phrase);
    }
}
