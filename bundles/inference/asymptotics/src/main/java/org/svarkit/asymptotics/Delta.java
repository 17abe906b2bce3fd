package org.svarkit.asymptotics;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.FittedAnalysis;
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
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.Debiasing;
import org.svarkit.api.model.DirectErrors;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;
import org.svarkit.numerics.uncertainty.Reweightings;
import org.svarkit.numerics.uncertainty.RobustPerturbation;

/** The delta method, for any statistic: it differentiates the identification and the outputs numerically. */
@Component(
        service = Inference.class,
        property = {Method.NAME + "=delta", Method.COMMON + "=true", Method.KNOWN_AS + "=asymptotic"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Delta implements Inference<Delta.Options> {

    public record Options(
            @Option(value = "The coverage of each band; 0.9545 gives two standard errors.", byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(
                    value =
                            "What the errors may be: Gaussian of constant variance, or of any shape and changing variance. An instrument needs robust. With gaussian, projections and distributed lags keep their own standard_errors.",
                    byDefault = "gaussian")
            Errors errors,

            @Option(
                    value = "With robust errors, the autocovariances to allow for by Bartlett weights.",
                    byDefault = "0",
                    min = 0,
                    max = 1000)
            int hacLags,

            @Option(
                    value = "Use the standard errors of a VAR(∞) approximation, valid up to this horizon.",
                    min = 1,
                    max = 400)
            Optional<Integer> infiniteOrderHorizon,

            @Option(
                    value =
                            "The most derivatives to take. A model with more parameters gets them along random directions, and 2000 leave an error of at most 1.6% in a standard error. Default: 2000, or more where they are cheap.",
                    min = 100)
            Optional<Integer> derivatives) {
        public Options {
            Band.checkLevels(levels);
            if (errors == Errors.ROBUST ? infiniteOrderHorizon.isPresent() : hacLags > 0) {
                throw new InputException(
                        "errors",
                        "hac_lags needs robust errors, and infinite_order_horizon Gaussian ones. Drop the option that does not fit.");
            }
        }
    }

    public enum Errors {
        GAUSSIAN,
        ROBUST
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Standard errors and symmetric bands by the delta method.",
                "Lütkepohl (1990); Kilian and Lütkepohl (2017), sections 12.1.1, 12.1.2 and 15.2.1",
                "{\"method\": \"delta\", \"levels\": [0.68, 0.95]}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.ASYMPTOTIC;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return options.errors() == Errors.ROBUST
                ? Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES)
                : Set.of(Feature.COVARIANCE);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                        "in a nonlinear one the responses are simulated, and no normal approximation to them is known. Use residual-bootstrap, or posterior if the model is Bayesian.")
                .and(Domain.Direct.ALL);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {

        Optional<DirectErrors> direct = DirectApproximation.of(analysis.subject());
        if (direct.isPresent()) {
            if (options.infiniteOrderHorizon().isPresent()) {
                throw new InputException(
                        "infinite_order_horizon",
                        "this model estimates its responses directly, with no VAR to approximate. Drop this option.");
            }
            DirectErrors.Distribution normal = options.errors() == Errors.ROBUST
                    ? direct.get().robust(options.hacLags())
                    : direct.get().own();
            return outcome(analysis, normal.directions(), normal.at(), Optional.empty(), options, context);
        }
        LinearModel fitted = analysis.subject().linearEstimate();
        Optional<Debiasing.Correction> correction =
                fitted.facet(Debiasing.class).map(Debiasing::compute);
        if (correction.isPresent() && options.infiniteOrderHorizon().isPresent()) {
            throw new InputException(
                    "infinite_order_horizon",
                    "those standard errors are of least squares, and this estimate is penalised. Drop this option.");
        }
        LinearModel model = correction.map(Debiasing.Correction::pilot).orElse(fitted);
        if (options.errors() == Errors.ROBUST
                && model.facet(CoefficientCovariance.class).isPresent()
                && !Reweightings.isKnown(model)) {
            context.warn(
                    "unknown-score",
                    "The model is not least squares, and its estimator does not say how it responds to each date."
                            + " Robust errors treat it as efficient GLS, and are wrong if it is not. Compare them with block-bootstrap.");
        }
        Perturbation estimate = options.errors() == Errors.ROBUST
                ? new RobustPerturbation(model, options.hacLags())
                : options.infiniteOrderHorizon()
                        .<Perturbation>map(horizon -> new SievePerturbation(model, horizon))
                        .orElseGet(() -> NormalPerturbation.of(model));
        return outcome(
                analysis,
                estimate.directions(),
                estimate::at,
                correction.map(step -> debiased(analysis, step)),
                options,
                context);
    }

    /** g(pilot) + g'(pilot)·step. The coefficients after the whole step would not do: so many errors add up in their powers. */
    private static double[] debiased(FittedAnalysis analysis, Debiasing.Correction correction) {
        LinearModel pilot = correction.pilot();
        double[] centres = analysis.evaluate(pilot);
        Perturbation step = new Perturbation() {
            @Override
            public int directions() {
                return 1;
            }

            @Override
            public LinearModel at(double[] z) {
                return Coefficients.replace(
                        pilot,
                        Algebra.plus(Coefficients.of(pilot), Algebra.scaled(z[0], correction.step())),
                        pilot.covariance());
            }
        };
        Dense.add(centres, 1, DeltaMethod.slope(step, 0, analysis::evaluate), 0, centres.length);
        return centres;
    }

    private static Outcome outcome(
            FittedAnalysis analysis,
            int directions,
            Function<double[], ? extends Model> at,
            Optional<double[]> debiased,
            Options options,
            RunContext context) {
        int width = analysis.statistics().stream()
                .mapToInt(statistic -> statistic.estimate().size())
                .sum();
        int most = options.derivatives().orElse(DeltaMethod.usualSlopes(width));
        double[] errors =
                DeltaMethod.standardErrors(directions, most, width, z -> analysis.evaluate(at.apply(z)), context);
        if (directions <= most) {
            context.ignores("derivatives", "the model needs only " + directions);
        }
        return new Outcome(
                directions <= most
                        ? Findings.EMPTY.with("evaluations", 2L * directions)
                        : Findings.EMPTY
                                .with("evaluations", most + 1L)
                                .with("relative_error", 1 / Math.sqrt(2.0 * most)),
                NormalBands.of(analysis, errors, debiased, options.levels(), context));
    }
}
