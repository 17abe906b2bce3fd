package org.svarkit.regimes.bayesian;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;

/**
 * Which parameters differ between the regimes, and the rule that numbers the regimes.
 *
 * @param coefficients [equation][regressor]
 * @param terms the number of regressors before the lags
 * @param ordering the equation that numbers the regimes; if there is none, det Σ does
 */
record SwitchingParts(boolean[][] coefficients, boolean covariance, int terms, OptionalInt ordering) {

    static SwitchingParts of(SwitchingBayesianVar.Options options, Sample sample) {
        List<String> variables = sample.variables();
        int terms = sample.terms().size();
        boolean[][] switches = new boolean[variables.size()][Coefficients.count(sample, options.lags())];
        for (int i :
                Names.indicesOf("equations", "variable", options.equations().orElse(variables), variables)) {
            Arrays.fill(switches[i], 0, terms, options.varying().contains(SwitchingBayesianVar.Part.INTERCEPT));
            Arrays.fill(
                    switches[i],
                    terms,
                    switches[i].length,
                    options.varying().contains(SwitchingBayesianVar.Part.SLOPES));
        }
        boolean covariance = options.varying().contains(SwitchingBayesianVar.Part.COVARIANCE);
        OptionalInt first = IntStream.range(0, switches.length)
                .filter(i -> count(switches[i]) > 0)
                .findFirst();
        if (first.isEmpty() && !covariance) {
            throw new InputException(
                    "varying", "nothing that the model has would switch. List intercept, slopes or covariance.");
        }
        if (first.isEmpty() && options.equations().isPresent()) {
            throw new InputException(
                    "equations", "no coefficient switches. Add intercept or slopes to 'varying', or drop this option.");
        }
        if (options.orderBy().isEmpty()) {
            return new SwitchingParts(switches, covariance, terms, covariance ? OptionalInt.empty() : first);
        }
        int ordering = Names.indexOf("order_by", "variable", options.orderBy().get(), variables);
        if (count(switches[ordering]) == 0) {
            throw new InputException(
                    "order_by",
                    "the equation of '" + variables.get(ordering)
                            + "' is the same in all regimes, so it cannot tell them apart. Choose one that switches, or drop this option.");
        }
        return new SwitchingParts(switches, covariance, terms, OptionalInt.of(ordering));
    }

    private static int count(boolean[] switches) {
        return (int)
                IntStream.range(0, switches.length).filter(j -> switches[j]).count();
    }

    /** The most coefficients that an equation has for each regime. */
    int ownCoefficients() {
        return Arrays.stream(coefficients).mapToInt(SwitchingParts::count).max().orElseThrow();
    }

    boolean everything() {
        return covariance && Arrays.stream(coefficients).allMatch(row -> count(row) == row.length);
    }

    boolean onlyIntercepts() {
        return !covariance && Arrays.stream(coefficients).allMatch(row -> row.length == terms || !row[terms]);
    }

    /** @param typical the regressors' means */
    double orderKey(LinearModel regime, double[] typical) {
        if (ordering.isEmpty()) {
            return Cholesky.ofResiduals(regime.covariance()).logDeterminant();
        }
        int equation = ordering.getAsInt();
        double[] row = Coefficients.of(regime).row(equation);
        return coefficients[equation][0] && (terms > 0 || everything())
                ? Subspaces.dot(row, typical)
                : IntStream.range(0, regime.lags())
                        .mapToDouble(lag -> row[terms + lag * regime.size() + equation])
                        .sum();
    }
}
