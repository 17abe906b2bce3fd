package org.svarkit.forecasts;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.FutureCovariances;
import org.svarkit.api.model.HiddenStart;
import org.svarkit.api.model.LinearModel;
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.numerics.dynamics.ErrorFactors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.Variates;

/** The errors after the end of the sample, which make a forecast uncertain. */
final class FutureErrors {
    private FutureErrors() {}

    /** The actual residuals, centred and scaled to the estimate's covariance. */
    private record ResidualPool(Matrix residuals) {}

    /** A posterior draw has Gaussian errors by its own covariance; a bootstrap draws from the actual residuals, unless
     * those are of filled-in values, which vary too little. */
    static Matrix draw(Subject subject, int horizon, RunContext context) {
        RandomGenerator random = context.random();
        LinearModel model = subject.linear();
        if (subject.uncertainty() == Subject.Uncertainty.POSTERIOR
                || subject.linearEstimate().facet(HiddenStart.class).isPresent()) {
            return Stacks.rows(
                    ErrorFactors.ahead(model, horizon).stream()
                            .map(factor -> Algebra.times(factor, Stacks.column(Variates.normals(model.size(), random)))
                                    .toArray())
                            .toList(),
                    model.size());
        }

        Matrix pool = context.once(ResidualPool.class, () -> pool(subject.linearEstimate()))
                .residuals();
        int[] rows = new int[horizon];
        Arrays.setAll(rows, t -> random.nextInt(pool.rows()));
        Matrix errors = pool.selectRows(rows);
        return model.facet(ErrorScales.class).isEmpty()
                ? errors
                : Matrix.of(horizon, model.size(), (t, i) -> ErrorScales.ahead(model, t) * errors.get(t, i));
    }

    /** For each step and each independent part of its error, what that does to the path, [step, variable]. */
    static Stream<Matrix> effects(LinearModel model, int horizon) {
        List<Matrix> factors = ErrorFactors.ahead(model, horizon);
        Matrix rest = Matrix.zeros(model.lags(), model.size());
        return IntStream.range(0, horizon)
                .boxed()
                .flatMap(step -> IntStream.range(0, factors.get(step).columns())
                        .mapToObj(part -> Paths.after(
                                model.slopes(),
                                rest,
                                Matrix.of(
                                        horizon,
                                        model.size(),
                                        (t, i) -> t == step ? factors.get(step).get(i, part) : 0))));
    }

    private static ResidualPool pool(LinearModel estimate) {
        Matrix residuals = Algebra.centred(estimate.regression().residuals());
        return new ResidualPool(Algebra.scaled(Math.sqrt(residuals.rows() / estimate.divisor()), residuals));
    }

    /** [variable][step], flat: Σ_j Φ_jΣ_(T+h−j)Φ_j', where Σ_t is Σ unless the model scales or moves it. */
    static double[] variances(LinearModel model, int horizon, List<String> cumulate) {
        if (model.facet(FutureCovariances.class).isPresent()) {
            return moving(model, horizon, cumulate);
        }
        Matrix factor = Cholesky.ofResiduals(model.covariance()).lower();
        double[] plain = new ResponsePaths(model.variables(), model.slopes(), factor, horizon - 1)
                .cumulate(cumulate)
                .summedSquares();
        double[] variances = plain.clone();
        int scaled = model.facet(ErrorScales.class)
                .map(scales -> scales.future().size())
                .orElse(0);
        for (int step = 0; step < Math.min(scaled, horizon); step++) {
            double excess = Math.pow(ErrorScales.ahead(model, step), 2) - 1;
            for (int first = 0; first < variances.length; first += horizon) {
                for (int age = 0; age < horizon - step; age++) {
                    variances[first + step + age] +=
                            excess * (plain[first + age] - (age == 0 ? 0 : plain[first + age - 1]));
                }
            }
        }
        return ResponsePaths.requireFinite(variances);
    }

    private static double[] moving(LinearModel model, int horizon, List<String> cumulate) {
        List<Matrix> factors = ErrorFactors.ahead(model, horizon);
        double[] variances = new double[model.size() * horizon];
        for (int step = 0; step < horizon; step++) {
            int ages = horizon - step;
            ResponsePaths paths = new ResponsePaths(model.variables(), model.slopes(), factors.get(step), ages - 1)
                    .cumulate(cumulate);
            for (int variable = 0; variable < model.size(); variable++) {
                for (int age = 0; age < ages; age++) {
                    for (int shock = 0; shock < model.size(); shock++) {
                        variances[variable * horizon + step + age] += Math.pow(paths.get(variable, shock, age), 2);
                    }
                }
            }
        }
        return ResponsePaths.requireFinite(variances);
    }
}
