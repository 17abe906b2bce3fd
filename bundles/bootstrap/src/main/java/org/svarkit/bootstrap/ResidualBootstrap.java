package org.svarkit.bootstrap;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.statistics.Bands;

/** The recursive-design residual bootstrap with percentile bands (Kilian and Lütkepohl 2017, section 12.2.1). */
@Component(service = Inference.class, property = Method.NAME + "=residual-bootstrap")
public final class ResidualBootstrap implements Inference<ResidualBootstrap.Options> {
    /** A band's end needs a few draws beyond it to mean anything. */
    private static final int FEWEST_IN_A_TAIL = 5;

    public record Options(
            @Option(value = "The number of draws to keep.", byDefault = "2000", min = 1, max = 100_000_000)
            int draws,

            @Option(value = "The coverage of each band, between 0 and 1.", byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(
                    value =
                            "Where each artificial sample starts: a random block of the data, or its first observations.",
                    byDefault = "block")
            InitialValues initial,

            @Option(
                    value = "Scale the residuals up by √(T/(T − regressors)), since fitting makes them too small.",
                    byDefault = "true")
            boolean rescale) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Percentile bands from artificial samples, built from residuals drawn with replacement.",
                "Runkle (1987); Kilian and Lütkepohl (2017), sections 12.2.1 and 12.2.6",
                "{\"method\": \"residual-bootstrap\", \"draws\": 2000, \"levels\": [0.68, 0.9]}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.SAMPLING;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES, Feature.HIGHER_MOMENTS);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        Draws draws = analysis.draw(Stage.named("bootstrap"), options.draws());
        double widest =
                options.levels().stream().mapToDouble(Double::doubleValue).max().orElse(0);
        if (draws.count() * (1 - widest) / 2 < FEWEST_IN_A_TAIL - 1e-9) {
            context.warn(
                    "few-draws",
                    draws.count() + " draws are too few for a band of level " + widest
                            + ". Raise inference.draws to at least " + Math.round(2 * FEWEST_IN_A_TAIL / (1 - widest))
                            + ", and to some thousands for work you publish.");
        }
        Findings arrays = Findings.EMPTY;
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            arrays = arrays.with(
                    statistic.path(),
                    statistic.estimate().withBands(Bands.equalTailed(draws, statistic, options.levels(), context)));
        }
        return new Outcome(draws.summary(), arrays);
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        if (!(estimate.estimate().orElse(null) instanceof LinearModel model)) {
            throw new InputException(
                    "this bootstrap draws the residuals of a linear model. Choose another inference method.");
        }
        int observations = model.sample().observations();
        double factor = options.rescale() ? Math.sqrt(observations / (observations - model.regressors())) : 1;
        Matrix residuals = Algebra.scaled(factor, Algebra.centred(model.residuals()));
        Function<RandomGenerator, Matrix> initial = options.initial().of(model.sample());
        return new RecursiveDesign(model, random -> {
            int[] rows = new int[observations];
            for (int t = 0; t < observations; t++) {
                rows[t] = random.nextInt(observations);
            }
            return Resample.ofRows(initial.apply(random), residuals, rows);
        });
    }
}
