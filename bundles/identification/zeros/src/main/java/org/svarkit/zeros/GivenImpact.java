package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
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
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Matrices;

/** Takes the impact of the shocks as the user states it. */
@Component(service = Identification.class, property = Method.NAME + "=given-impact")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class GivenImpact implements Identification<GivenImpact.Options> {
    /** Leaves room for an impact matrix that was printed with few digits. */
    private static final double MISFIT = 0.05;

    public record Options(
            @Option("A name for each shock; there may be fewer than variables.")
            List<String> shocks,

            @Option("[variable, shock]: the effect on impact of each unit-variance shock.")
            Matrix impact) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Takes the impact of the shocks as given, such as from a published model.",
                "Kilian and Lütkepohl (2017), section 4.1",
                "{\"method\": \"given-impact\", \"shocks\": [\"monetary\"], \"impact\": [[0], [0], [0.7]]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        Names.requireDistinct("shocks", options.shocks());
        outline.variables().ifPresent(variables -> check(options, variables.size()));
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of();
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        check(options, model.size());
        Matrix whitened = Cholesky.ofResiduals(model.covariance()).whiten(options.impact());
        Matrix product = Algebra.crossProduct(whitened, whitened);
        if (Cholesky.of(product).isEmpty()) {
            throw new InputException(
                    "impact", "its columns are linearly dependent. Give each shock an impact of its own.");
        }
        if (Algebra.maxAbs(Algebra.minus(product, Matrix.identity(product.rows()))) > MISFIT) {
            context.warn(
                    "impact-misfit",
                    "The given impact does not fit the model's residual covariance, so the shocks are not"
                            + " uncorrelated with unit variance. Variance shares are then only rough. Check the order and units of its rows, and that each column is for a shock of one standard deviation.");
        }
        if (!context.isDraw() && context.analysis().get("inference").isPresent()) {
            context.warn(
                    "impact-taken-as-known",
                    "The bands allow for the error in the model's coefficients, but not for any in the given impact. If that was estimated, they are too narrow: use the scheme that estimated it.");
        }
        return new StructuralModel(model, options.shocks(), options.impact());
    }

    private static void check(Options options, int size) {
        if (options.shocks().isEmpty() || options.shocks().size() > size) {
            throw new InputException("shocks", "name from 1 to " + size + " shocks.");
        }
        Matrices.requireFilled(
                "impact", options.impact(), size, options.shocks().size());
    }
}
