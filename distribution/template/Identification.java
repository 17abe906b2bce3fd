package @package@;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Cholesky;

/** A recursive scheme in reverse: the last variable comes first. It is called for every draw, so it keeps no state. */
@Component(service = Identification.class, property = Method.NAME + "=@method@")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class @class@ implements Identification<@class@.Options> {

    public record Options(
            @Option("A name for each shock. Default: the variables' names.") Optional<List<String>> shocks) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Each variable responds on impact only to its own shock and to those of later variables.",
                "Kilian and Lütkepohl (2017), section 8.2",
                "{\"method\": \"@method@\"}");
    }

    /** The impact has a row for each variable and a column for each unit-variance shock. */
    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        List<String> shocks = options.shocks().orElse(model.variables());
        if (shocks.size() != model.size()) {
            throw new InputException("shocks", "give " + model.size() + " names, one for each variable.");
        }
        Matrix impact = reversed(Cholesky.ofResiduals(reversed(model.covariance())).lower());
        return new StructuralModel(model, shocks, impact);
    }

    private static Matrix reversed(Matrix square) {
        int last = square.rows() - 1;
        return Matrix.of(last + 1, last + 1, (i, j) -> square.get(last - i, last - j));
    }
}
