package org.svarkit.panels;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Unit;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;

/** The panel VAR, as one VAR in all units' series (Kilian and Lütkepohl 2017, section 16.4.1). */
@Component(service = Estimator.class, property = Method.NAME + "=panel-var")
public final class PanelVar implements Estimator<PanelVar.Options> {
    /** With fewer observations than this, the bias of order 1/T in pooled slopes is worth a warning. */
    private static final int SHORT = 50;

    public enum Estimation {
        UNRESTRICTED,
        BY_UNIT,
        SUR,
        POOLED,
        HIERARCHICAL
    }

    public record Options(
            @Option(value = "", inline = true) UnitOptions panel,

            @Option(
                    value =
                            "unrestricted: all units' lags in every equation. by-unit: each unit's own lags, by least squares, with their mean over the units."
                                    + " sur: the same by iterated GLS. pooled: one set of slopes, with each unit's own terms."
                                    + " hierarchical: Bayesian slopes around a common mean, as close to it as the data say.",
                    byDefault = "by-unit")
            Estimation estimation,

            @Option(
                    "The errors' covariance: free; one for each unit and none across; or one for all."
                            + " Default: correlated for unrestricted and sur, by-unit for by-unit and hierarchical, common for pooled.")
            Optional<UnitErrors> errors,

            @Option(value = "The prior of a hierarchical panel.", onlyWith = "estimation=hierarchical")
            Optional<PanelHierarchy> hierarchy) {
        public Options {
            if (estimation == Estimation.HIERARCHICAL
                    && errors.filter(kind -> kind != UnitErrors.BY_UNIT).isPresent()) {
                throw new InputException(
                        "errors",
                        "in a hierarchical panel each unit has its own covariance, and none with the others. Remove this key.");
            }
            errors = errors.or(() -> Optional.of(
                    estimation == Estimation.BY_UNIT || estimation == Estimation.HIERARCHICAL
                            ? UnitErrors.BY_UNIT
                            : estimation == Estimation.POOLED ? UnitErrors.COMMON : UnitErrors.CORRELATED));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR for each of several units, separate, linked or pooled, stacked into one model.",
                "Kilian and Lütkepohl (2017), section 16.4.1; Pesaran and Smith (1995); Jarociński (2010)",
                "{\"method\": \"panel-var\", \"variables\": [\"growth\", \"inflation\"], \"lags\": 2, \"estimation\": \"pooled\"}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        UnitOptions panel = options.panel();
        Units units = Units.of(data, panel, true);
        int size = units.variables().size();
        int all = units.series().size();
        if (options.estimation() == Estimation.SUR && (long) all * size * panel.lags() > PanelRefit.MOST_JOINT_SLOPES) {
            throw new InputException(
                    "estimation",
                    "sur solves for at most " + PanelRefit.MOST_JOINT_SLOPES + " slopes at once. Use by-unit.");
        }
        return Optional.of(panel.sample(
                ownSpans(data, options).map(OwnSpans::common).orElse(data),
                units.series(),
                panel.lags(),
                switch (options.estimation()) {
                    case UNRESTRICTED -> all * (panel.lags() + 1);
                    case BY_UNIT -> size * (panel.lags() + 1);
                    case SUR -> size * panel.lags() + all;
                    case POOLED -> size * (panel.lags() + 1) / units.count() + 1;
                    case HIERARCHICAL -> size * (panel.lags() + 1) / units.count() + size + 1;
                }));
    }

    @Override
    public Optional<Timeline> datesRead(Dataset data, Options options) {
        return ownSpans(data, options).map(OwnSpans::union);
    }

    /** With one series for each unit, any shock that is not a residual itself spans several. */
    @Override
    public List<Unit> stackedUnits(Dataset data, Options options) {
        Units units = Units.of(data, options.panel(), true);
        return units.variables().size() > 1
                ? units.list(ownSpans(data, options)
                        .map(spans -> spans.samples(sample(data, options).orElseThrow()))
                        .orElse(List.of()))
                : List.of();
    }

    /** Empty if the spans are equal, or if the estimator relates the units date by date. */
    private static Optional<OwnSpans> ownSpans(Dataset data, Options options) {
        return (options.estimation() == Estimation.BY_UNIT || options.estimation() == Estimation.POOLED)
                        && options.errors().orElseThrow() != UnitErrors.CORRELATED
                ? OwnSpans.of(
                        data,
                        Units.of(data, options.panel(), true),
                        options.panel().terms().exogenous())
                : Optional.empty();
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Units units = Units.of(data, options.panel(), true);
        Sample sample = sample(data, options).orElseThrow();
        int lags = options.panel().lags();
        if (options.estimation() == Estimation.HIERARCHICAL) {
            LinearModel model = new HierarchicalChain(
                            sample, units, lags, options.hierarchy().orElse(PanelHierarchy.USUAL))
                    .estimate(context);
            OwnSpans.warnIfCut(model, context);
            return model;
        }
        UnitErrors errors = options.errors().orElseThrow();
        boolean isPooled = options.estimation() == Estimation.POOLED;
        Optional<UnbalancedFit> unbalanced = ownSpans(data, options)
                .map(spans -> new UnbalancedFit(
                        new UnbalancedFit.Layout(units, lags, isPooled, errors), sample, spans.samples(sample)));
        LinearModel model = unbalanced
                .map(UnbalancedFit::withErrors)
                .orElseGet(() -> new PanelRefit(units, lags, options.estimation(), errors).fit(sample));
        long observations =
                Math.round(unbalanced.map(UnbalancedFit::meanObservations).orElse((double) sample.fittedRows()));
        if (isPooled && observations < SHORT && !sample.terms().isEmpty()) {
            context.warn(
                    "short-panel",
                    "With each unit's own intercept, pooled slopes have a bias of order 1/T however many units there are, and T is only "
                            + observations
                            + ". A bootstrap with \"bias\": \"bootstrap\" corrects the bands for it.");
        }
        Findings details =
                options.estimation() == Estimation.UNRESTRICTED ? Findings.EMPTY : means(model, units, options);
        return unbalanced
                .map(fit -> model.withDetails(details.withAll(fit.findings())))
                .orElseGet(() -> Stacked.described(model, details, context));
    }

    /** The mean-group estimate, whose standard errors come from the dispersion over the units. */
    private static Findings means(LinearModel model, Units units, Options options) {
        int size = units.variables().size();
        Matrix each = Matrix.ofRows(IntStream.range(0, units.count())
                .mapToObj(unit -> Stacks.columns(
                                model.slopes().selectRows(units.of(unit)), units.lagColumns(unit, 0, model.lags()))
                        .toArray())
                .toArray(double[][]::new));
        Matrix gaps = Algebra.centred(each);
        Findings means = Findings.of(
                "mean_lag_coefficients",
                Coefficients.ofLags(
                                units.variables(), Matrix.adopt(size, size * model.lags(), Algebra.columnMeans(each)))
                        .shownAs(Chart.TABLE, "Lag coefficients of the average unit"));
        return options.estimation() == Estimation.POOLED || units.count() == 1
                ? means
                : means.with(
                        "mean_lag_standard_errors",
                        Coefficients.ofLags(
                                        units.variables(),
                                        Matrix.of(
                                                size,
                                                size * model.lags(),
                                                (i, j) -> Subspaces.length(gaps.column(i * size * model.lags() + j))
                                                        / Math.sqrt(units.count() * (units.count() - 1.0))))
                                .shownAs(Chart.TABLE, "Standard errors of the average unit's lag coefficients"));
    }
}
