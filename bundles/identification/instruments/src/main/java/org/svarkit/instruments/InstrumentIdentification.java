package org.svarkit.instruments;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;

/** One shock from external instruments: the proxy SVAR (Kilian and Lütkepohl 2017, section 15.2.1). */
@Component(
        service = Identification.class,
        property = {Method.NAME + "=instrument", Method.COMMON + "=true", Method.KNOWN_AS + "=proxy"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class InstrumentIdentification implements Identification<InstrumentIdentification.Options> {

    public record Options(
            @Option(
                    value =
                            "A series that moves with this shock and with no other, or several. It may be shorter than the sample.",
                    refers = Option.Refers.SERIES)
            Either<Series, List<Series>> instrument,

            @Option("The name of the shock.") String shock,

            @Option(
                    value =
                            "The variable that the shock raises on impact, and whose residual the first stage explains.",
                    refers = Option.Refers.VARIABLE)
            String raises,

            @Option(
                    value = "The autocovariances that the robust F and the robust sets allow for.",
                    byDefault = "0",
                    min = 0,
                    max = 1000)
            int hacLags,

            @Option(
                    value = "The last horizon of the robust sets that are shown if the instrument is weak.",
                    byDefault = "20",
                    min = 0,
                    max = 1000)
            int robustHorizon) {
        public Options {
            Names.requireDistinct("shock", List.of(shock));
            if (instrument.second().filter(List::isEmpty).isPresent()) {
                throw new InputException("instrument", "name at least one series.");
            }
        }

        List<Series> series() {
            return instrument.map(List::of, several -> several);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Identifies one shock from an outside series that moves with it and with no other shock.",
                "Stock and Watson (2012); Mertens and Ravn (2013); Kilian and Lütkepohl (2017), section 15.2.1",
                "{\"method\": \"instrument\", \"instrument\": \"surprises\", \"shock\": \"monetary\", \"raises\": \"rate\"}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(List.of(options.shock()));
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES);
    }

    @Override
    public String assumptions(Options options) {
        return "The shock " + options.shock() + " is correlated with "
                + Names.list(options.series().stream().map(Series::name).toList())
                + ", and no other shock is. It has unit variance, raises " + options.raises()
                + " on impact, and can be recovered from the model's residuals.";
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        int variable = Names.indexOf("raises", "variable", options.raises(), model.variables());
        Overlap overlap = Overlap.of(model, options.series());
        Matrix impact = Directions.unitVariance(model, overlap.covarianceWithFit(variable));
        return new StructuralModel(
                model,
                List.of(options.shock()),
                impact,
                context.isDraw() ? Findings.EMPTY : details(overlap, variable, options, context));
    }

    private static Findings details(Overlap overlap, int variable, Options options, RunContext context) {
        FirstStage stage = FirstStage.of(overlap, variable, options.hacLags());
        Findings details = overlap.span().with("first_stage", stage.findings());
        boolean single = overlap.names().size() == 1;
        boolean hasSets =
                single && overlap.model().facet(CoefficientCovariance.class).isPresent();
        stage.warnIfWeak(
                options.raises(),
                hasSets
                        ? "Rely on the Anderson-Rubin sets: they are shown under identification, and the inference anderson-rubin gives them to every response."
                        : "Use the inference anderson-rubin with one instrument and an unrestricted VAR.",
                context);
        if (stage.isWeak() && hasSets) {
            details = details.with(
                    "robust_responses",
                    new RobustSets(overlap.model(), options.series().get(0), variable, options.hacLags())
                            .responses(options.robustHorizon(), List.of(), List.of(0.68, 0.9), context));
        } else {
            context.ignores(
                    "robust_horizon",
                    "robust sets are shown here only for one weak instrument; the inference anderson-rubin gives them in any case");
        }
        return single || overlap.model().size() == 1
                ? details
                : details.with(
                        "overidentification",
                        TestStatistic.table(
                                "Do the instruments point to the same shock?",
                                Map.of("J", hansen(overlap, variable, options.hacLags()))));
    }

    /** Two-step GMM on E[(u_i − b_i·u_v)·z] = 0 for every other variable i. */
    private static TestStatistic hansen(Overlap overlap, int variable, int hacLags) {
        int count = overlap.names().size();
        int others = overlap.model().size() - 1;
        int dates = overlap.rows().length;
        Matrix fit = overlap.covarianceWithFit(variable);
        Matrix gamma = overlap.covariance();
        IntUnaryOperator equation = moment -> moment / count + (moment / count >= variable ? 1 : 0);
        Matrix moments = Matrix.of(
                dates,
                others * count,
                (t, m) -> overlap.instruments().get(t, m % count)
                        * (overlap.residuals().get(t, equation.applyAsInt(m))
                                - fit.get(equation.applyAsInt(m), 0)
                                        / fit.get(variable, 0)
                                        * overlap.residuals().get(t, variable)));
        Optional<Cholesky> weight = Cholesky.of(LongRunCovariance.bartlett(moments, hacLags));
        double statistic = weight.map(factor -> dates
                        * LeastSquares.of(
                                        factor.whiten(Matrix.of(
                                                others * count,
                                                others,
                                                (m, j) -> m / count == j ? gamma.get(variable, m % count) : 0)),
                                        factor.whiten(Matrix.of(
                                                others * count,
                                                1,
                                                (m, only) -> gamma.get(equation.applyAsInt(m), m % count))))
                                .residualCrossProduct()
                                .get(0, 0))
                .orElse(Double.NaN);
        return weight.isPresent()
                ? TestStatistic.chiSquare(statistic, others * (count - 1.0))
                : new TestStatistic(Double.NaN, others * (count - 1.0), Double.NaN);
    }
}
