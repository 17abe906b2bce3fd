package @package@;

import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Resample;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.statistics.Bands;

/** A parametric bootstrap: samples with Gaussian errors, the model fitted to each, and percentile bands. */
@Component(service = Inference.class, property = Method.NAME + "=@method@")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class @class@ implements Inference<@class@.Options> {

    public record Options(
            @Option(value = "The number of samples.", byDefault = "1000", min = 10, max = 100_000_000) int draws,
            @Option(value = "The levels of the bands.", byDefault = "[0.68, 0.9]") List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Percentile bands from samples with Gaussian errors.",
                "Kilian and Lütkepohl (2017), section 12.2",
                "{\"method\": \"@method@\", \"draws\": 1000}");
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("it draws the errors of a linear VAR. Use residual-bootstrap.");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.SAMPLING;
    }

    /** Gaussian errors keep nothing else, so the engine refuses a scheme that needs an instrument or higher moments. */
    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE);
    }

    /** The engine runs the draws, on threads or a cluster, and takes each through the scheme and the outputs. */
    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        Draws draws = analysis.draw(Stage.named("bootstrap"), options.draws());
        Findings arrays = Findings.EMPTY;
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            List<Band> bands = Bands.equalTailed(draws, statistic, options.levels(), context);
            arrays = arrays.with(statistic.path(), statistic.estimate().withBands(bands));
        }
        return new Outcome(draws.summary(), arrays);
    }

    /** A draw takes its random numbers from its own stream, so that threads do not change the results. */
    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        LinearModel model = estimate.linearEstimate();
        Refit refit = model.facet(Refit.class)
                .orElseThrow(() -> new InputException("this model cannot be fitted again. Use posterior for a Bayesian one."));
        Regression regression = model.regression();
        Matrix factor = Cholesky.ofResiduals(model.covariance()).lower().transpose();
        return (first, count, sink) -> {
            for (int stream = first; stream < first + count; stream++) {
                RandomGenerator random = sink.random(stream);
                Matrix normals = Matrix.of(regression.observations(), model.size(), (t, i) -> random.nextGaussian());
                Resample inputs = new Resample(model.sample().initialValues(), Algebra.times(normals, factor), side -> side);
                sink.evaluate(stream, () -> refit.fit(model.simulate(regression.dated(inputs))));
            }
        };
    }
}
