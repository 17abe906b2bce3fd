package org.svarkit.statistical;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.SignRule;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Subspaces;

/** The shocks of two known covariances, Σ1 = BB' and Σ2 = BΛB' (Kilian and Lütkepohl 2017, equation 14.2.2). */
@Component(service = Identification.class, property = Method.NAME + "=given-volatility")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class GivenChange implements Identification<GivenChange.Options> {
    private static final double EQUAL = 1e-8;

    record Options(
            @Option("The residual covariance in the second regime. The model's own is that of the first.")
            Matrix covariance,

            @Option("The names of the shocks, by descending relative variance.")
            List<String> shocks) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shocks that are uncorrelated under both the model's covariance and a given one, such as those of a published example. To estimate the two, use volatility-break.",
                "Rigobon (2003); Kilian and Lütkepohl (2017), section 14.2.2",
                "{\"method\": \"given-volatility\", \"covariance\": [[2, 0.5], [0.5, 1]], \"shocks\": [\"first\", \"second\"]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        Names.requireDistinct("shocks", options.shocks());
        outline.variables().ifPresent(variables -> {
            Matrices.requireCovariance("covariance", options.covariance(), variables.size());
            if (options.shocks().size() != variables.size()) {
                throw new InputException("shocks", "name one for each of the " + variables.size() + " variables.");
            }
        });
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of(Guarantee.FITS_COVARIANCE);
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        Cholesky first = Cholesky.ofResiduals(model.covariance());
        Subspaces.Directions change =
                Subspaces.of(first.whiten(first.whiten(options.covariance()).transpose()));
        double[] variances = change.values();
        if (IntStream.range(1, variances.length).anyMatch(j -> variances[j] > (1 - EQUAL) * variances[j - 1])) {
            throw new NoSolutionException(
                    "Two shocks' variances change by the same factor, so these covariances cannot tell them apart.");
        }
        Matrix impact = Algebra.times(first.lower(), change.vectors());
        double[] signs = IntStream.range(0, variances.length)
                .mapToDouble(j -> Math.signum(
                        impact.get(SignRule.anchor(model.covariance(), impact.column(j), j, context.warmStart()), j)))
                .toArray();
        return new StructuralModel(
                model,
                options.shocks(),
                Matrix.of(model.size(), model.size(), (i, j) -> signs[j] * impact.get(i, j)),
                Findings.of(
                        "relative_variances",
                        LabelledArray.of(variances, new Axis("regime", List.of(2)), new Axis("shock", options.shocks()))
                                .shownAs(Chart.TABLE, "Variances relative to the first regime")
                                .uncertain()));
    }
}
