package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.Lanes;

/**
 * The nonlinear functions of a sieve. Each lag is standardised and held within its range in the sample, so outside the
 * data the mean goes on linearly and a polynomial cannot explode.
 *
 * @param products for a polynomial, the lags in each product
 * @param knots for curves, how many each has
 */
record Features(double[] centres, double[] scales, double[] least, double[] most, List<int[]> products, int knots) {

    /** @param lags [lag and variable][date] */
    static Features of(SieveVar.Options options, double[][] lags) {
        List<String> variables = options.dynamics().variables();
        double[][] limits = new double[4][lags.length];
        for (int j = 0; j < lags.length; j++) {
            List<Double> given = options.limits().get(variables.get(j % variables.size()));
            limits[0][j] = given == null ? Lanes.sum(lags[j]) / lags[j].length : (given.get(0) + given.get(1)) / 2;
            limits[1][j] = given == null ? deviation(lags[j]) : (given.get(1) - given.get(0)) / 4;
            limits[2][j] = given == null ? Arrays.stream(lags[j]).min().orElseThrow() : given.get(0);
            limits[3][j] = given == null ? Arrays.stream(lags[j]).max().orElseThrow() : given.get(1);
        }
        boolean polynomial = options.basis() == SieveVar.Basis.POLYNOMIAL;
        return new Features(
                limits[0],
                limits[1],
                limits[2],
                limits[3],
                IntStream.rangeClosed(2, polynomial ? options.degree() : 0)
                        .boxed()
                        .flatMap(degree -> products(lags.length, degree))
                        .toList(),
                polynomial ? 0 : options.knots());
    }

    static double deviation(double[] values) {
        return Subspaces.length(Algebra.centred(Stacks.column(values)).toArray()) / Math.sqrt(values.length);
    }

    /** Every way to choose this many factors, with repeats and in descending order. */
    static Stream<int[]> products(int factors, int degree) {
        return degree == 0
                ? Stream.<int[]>of(new int[0])
                : IntStream.range(0, factors)
                        .boxed()
                        .flatMap(first -> products(first + 1, degree - 1)
                                .map(rest -> IntStream.concat(IntStream.of(first), Arrays.stream(rest))
                                        .toArray()));
    }

    int count() {
        return products.size() + knots * centres.length;
    }

    /** [date, feature], from a VAR's regressors, which end with the lags. */
    Matrix ofRegressors(Matrix plain) {
        Matrix lags = plain.block(0, plain.columns() - centres.length, plain.rows(), centres.length);
        return Stacks.rows(List.of(at(Dense.rows(lags.transpose()))), plain.rows())
                .transpose();
    }

    /**
     * [feature][path]. A curve's features are its hinges, whose coefficients are its second differences. Each is less its
     * best line over the range, so the curves are centred and the VAR's slopes are their mean slopes.
     */
    double[][] at(double[][] lags) {
        int lanes = lags[0].length;
        double[][] features = new double[count()][lanes];
        double[][] standard = new double[centres.length][lanes];
        for (int j = 0; j < standard.length; j++) {
            for (int lane = 0; lane < lanes; lane++) {
                standard[j][lane] = (Math.max(least[j], Math.min(most[j], lags[j][lane])) - centres[j]) / scales[j];
            }
            for (int knot = 0; knot < knots; knot++) {
                double low = (least[j] - centres[j]) / scales[j];
                double length = (most[j] - least[j]) / scales[j];
                double rest = 1 - (knot + 1.0) / (knots + 1);
                double place = low + length * (1 - rest);
                double slope = rest * rest * (3 - 2 * rest);
                double level = length * rest * rest / 2 - slope * (low + length / 2);
                for (int lane = 0; lane < lanes; lane++) {
                    features[j * knots + knot][lane] =
                            Math.max(0, standard[j][lane] - place) - level - slope * standard[j][lane];
                }
            }
        }
        for (int index = 0; index < products.size(); index++) {
            Arrays.fill(features[index], 1);
            for (int factor : products.get(index)) {
                for (int lane = 0; lane < lanes; lane++) {
                    features[index][lane] *= standard[factor][lane];
                }
            }
        }
        return features;
    }
}
