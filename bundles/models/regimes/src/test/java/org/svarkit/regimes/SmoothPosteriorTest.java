package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The Metropolis sampler of a smooth transition. */
class SmoothPosteriorTest {
    private static final int DATES = 121;
    private static final double[] PATH = path();
    private static final Dataset DATA = Dataset.of(Period.quarter(1980, 1), List.of("y"), Stacks.column(PATH));
    private static final Analysis ANALYSIS = Analysis.EMPTY
            .model(Step.of("smooth-transition-var")
                    .with("variables", List.of("y"))
                    .with("lags", 1)
                    .with("transition", "y")
                    .with("bayesian", true))
            .inference(Step.of("posterior").with("draws", 8000).with("levels", List.of(0.6)))
            .outputs();

    private static double[] path() {
        Random random = new Random(4);
        double[] path = new double[DATES];
        for (int t = 1; t < DATES; t++) {
            double share = 1 / (1 + Math.exp(-4 * path[t - 1]));
            path[t] = (1 - share) * (0.8 * path[t - 1] - 0.3) + share * (1 - 0.6 * path[t - 1]) + random.nextGaussian();
        }
        return path;
    }

    private static LeastSquares regression(double slope, double location) {
        double spread = Subspaces.length(Algebra.centred(Stacks.column(Arrays.copyOf(PATH, DATES - 1)))
                        .toArray())
                / Math.sqrt(DATES - 1.0);
        return LeastSquares.of(
                Matrix.of(
                        DATES - 1,
                        4,
                        (t, j) -> Math.abs(1 - j / 2 - 1 / (1 + Math.exp(-slope * (PATH[t] - location) / spread)))
                                * (j % 2 == 0 ? 1 : PATH[t])),
                Stacks.column(Arrays.copyOfRange(PATH, 1, DATES)));
    }

    @Test
    void theChainsGiveThePosteriorOfAQuadrature() {
        LabelledArray found = Product.run(ANALYSIS, DATA).array("model/posterior/transition");
        double[] sorted = Arrays.stream(PATH, 0, DATES - 1).sorted().toArray();
        int cut = (int) (0.15 * (DATES - 2));
        Band band = found.bands().get(0);
        double[] below = new double[4];
        double mass = 0;
        for (int point = 0; point < 120 * 120; point++) {
            double slope = 0.5 * Math.pow(400, (point / 120 + 0.5) / 120);
            double location = sorted[cut] + (sorted[DATES - 2 - cut] - sorted[cut]) * (point % 120 + 0.5) / 120;
            double density =
                    Math.pow(regression(slope, location).residualCrossProduct().get(0, 0) / DATES, -(DATES - 1) / 2.0);
            mass += density;
            below[0] += slope < band.lower(0) ? density : 0;
            below[1] += slope < band.upper(0) ? density : 0;
            below[2] += location < band.lower(1) ? density : 0;
            below[3] += location < band.upper(1) ? density : 0;
        }
        assertArrayEquals(
                new double[] {0.2, 0.8, 0.2, 0.8},
                Algebra.scaled(1 / mass, Stacks.column(below)).toArray(),
                0.05);
    }

    @Test
    void withAGivenTransitionTheImpactHasItsInverseGammaPosterior() {
        LabelledArray impact = Product.run(
                        ANALYSIS.with("model.slope", 4)
                                .with("model.location", 0)
                                .with("inference.draws", 2000)
                                .outputs(Step.of("responses")
                                        .with("horizon", 0)
                                        .with("paths", 16)
                                        .with("histories", List.of("2000Q1"))),
                        DATA)
                .array("outputs/responses/estimate");
        double squares = regression(4, 0).residualCrossProduct().get(0, 0);
        // The 80% and 20% points of χ² with 120 degrees of freedom.
        assertEquals(Math.sqrt(squares / 132.81), impact.bands().get(0).lower(0), 0.008);
        assertEquals(Math.sqrt(squares / 106.81), impact.bands().get(0).upper(0), 0.008);
    }
}
