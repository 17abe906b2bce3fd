package @package@;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.numerics.linear.Cholesky;

/** The correlations of the one-step forecast errors. It is called for the estimate and again for every draw. */
@Component(service = Output.class, property = Method.NAME + "=@method@")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class @class@ implements Output<@class@.Options> {

    public record Options(
            @Option(value = "Whether to hold the other variables' errors fixed.", byDefault = "false") boolean partial) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The correlations of the one-step forecast errors.",
                "Kilian and Lütkepohl (2017), section 2.2",
                "{\"method\": \"@method@\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("a nonlinear model has no one covariance of its errors.");
    }

    /** Marking the array as uncertain gets it bands from every inference method. The report draws it by its chart hint. */
    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        // A partial correlation is −P_ij/√(P_ii·P_jj), for the precision P = Σ⁻¹.
        Matrix moments = options.partial() ? Cholesky.ofResiduals(model.covariance()).inverse() : model.covariance();
        double sign = options.partial() ? -1 : 1;
        LabelledArray correlations = LabelledArray.of(
                new Axis("variable", model.variables()),
                new Axis("with", model.variables()),
                (i, j) -> i == j ? 1 : sign * moments.get(i, j) / Math.sqrt(moments.get(i, i) * moments.get(j, j)));
        return Findings.of(
                "estimate",
                correlations.measuring(Measure.OTHER).shownAs(Chart.TABLE, "Correlations of the errors").uncertain());
    }
}
