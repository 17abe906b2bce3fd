package org.svarkit.asymptotics;

import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.NormalPerturbation;
import org.svarkit.numerics.statistics.DeltaMethod;

/** The delta method, for any statistic: it differentiates the identification and the outputs numerically. */
@Component(service = Inference.class, property = Method.NAME + "=delta")
public final class Delta implements Inference<Delta.Options> {

    public record Options(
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
                "Standard errors and symmetric bands by the delta method, for Gaussian errors of constant variance.",
                "Lütkepohl (1990); Kilian and Lütkepohl (2017), section 12.1.1",
                "{\"method\": \"delta\", \"levels\": [0.68, 0.95]}");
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
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        Perturbation estimate = NormalPerturbation.of(analysis.subject().linearEstimate());
        int width = analysis.statistics().stream()
                .mapToInt(statistic -> statistic.estimate().size())
                .sum();
        double[] errors = DeltaMethod.standardErrors(estimate, width, analysis::evaluate, context);
        return new Outcome(
                Findings.EMPTY.with("evaluations", 2L * estimate.directions()),
                NormalBands.of(analysis, errors, options.levels(), context));
    }
}
