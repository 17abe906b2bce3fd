package org.svarkit.asymptotics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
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
import org.svarkit.api.model.DirectErrors;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Band;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/** Standard errors from draws of the estimates' asymptotic distribution, in place of derivatives. */
@Component(service = Inference.class, property = Method.NAME + "=monte-carlo")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class MonteCarloErrors implements Inference<MonteCarloErrors.Options> {

    public record Options(
            @Option(value = "The number of draws to keep.", byDefault = "2000", min = 20, max = 100_000_000)
            int draws,

            @Option(value = "The coverage of each band; 0.9545 gives two standard errors.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Standard errors and symmetric bands from draws of the estimates' asymptotic distribution.",
                "Rummel (2015), section 4.2; Kilian and Lütkepohl (2017), section 12.1",
                "{\"method\": \"monte-carlo\", \"draws\": 2000}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.ASYMPTOTIC;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                        "in a nonlinear one the responses are simulated, and no normal approximation to them is known. Use residual-bootstrap, or posterior if the model is Bayesian.")
                .and(Domain.Direct.ALL);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        Draws draws = analysis.draw(Stage.named("monte-carlo"), options.draws());
        double[] means = new double[draws.width()];
        double[] squares = new double[draws.width()];
        for (int draw = 0; draw < draws.count(); draw++) {
            double[] row = draws.row(draw);
            for (int cell = 0; cell < row.length; cell++) {
                double step = row[cell] - means[cell];
                means[cell] += step / (draw + 1);
                squares[cell] += step * (row[cell] - means[cell]);
            }
        }
        double[] errors = Arrays.stream(squares)
                .map(sum -> Math.sqrt(sum / (draws.count() - 1)))
                .toArray();
        return new Outcome(
                draws.summary(), NormalBands.of(analysis, errors, Optional.empty(), options.levels(), context));
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        Optional<DirectErrors.Distribution> direct = DirectApproximation.of(estimate)
                .map(errors -> context.once(DirectErrors.Distribution.class, errors::own));
        if (direct.isPresent()) {
            return normalDraws(direct.get().directions(), direct.get().at());
        }
        Perturbation distribution = NormalPerturbation.of(estimate.linearEstimate());
        return normalDraws(distribution.directions(), distribution::at);
    }

    private static Sampler normalDraws(int directions, Function<double[], ? extends Model> at) {
        return (first, count, sink) -> IntStream.range(first, first + count).forEach(stream -> {
            RandomGenerator random = sink.random(stream);
            double[] z = new double[directions];
            Arrays.setAll(z, direction -> random.nextGaussian());
            sink.evaluate(stream, () -> at.apply(z));
        });
    }
}
