package org.svarkit.responses;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Cholesky;

/** The forecast error variance decomposition (Kilian and Lütkepohl 2017, section 4.2). */
@Component(
        service = Output.class,
        property = {
            Method.NAME + "=variance-decomposition",
            Method.COMMON + "=true",
            Method.KNOWN_AS + "=fevd",
            Method.DEFAULT + "=true",
            Method.FORMER_PROVIDER + "=org.svarkit.outputs"
        })
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VarianceDecomposition implements Output<VarianceDecomposition.Options> {

    public record Options(
            @Option(value = "The last step; step 1 is impact.", byDefault = "20", min = 1, max = 10_000)
            int horizon,

            @Option(
                    value = "Variables whose cumulated level is decomposed.",
                    byDefault = "[]",
                    refers = Option.Refers.SHOWN)
            List<String> cumulate,

            @Option(
                    value = "Whether to add the shares at an infinite horizon, for a stable or cointegrated model.",
                    byDefault = "false")
            boolean limit,

            @Option(value = "", inline = true) Simulation simulation) {
        public Options {
            Names.requireDistinct("cumulate", cumulate);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The share of each variable's forecast error variance that each shock explains.",
                "Kilian and Lütkepohl (2017), section 4.2; for nonlinear models, Lanne and Nyberg (2016)",
                "{\"method\": \"variance-decomposition\", \"horizon\": 20}");
    }

    @Override
    public boolean addsUp(Options options) {
        return true;
    }

    @Override
    public long size(Options options, Outline outline) {
        return (long) options.horizon() * outline.variableCount() * outline.shockCount();
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.ANY.and(Domain.Direct.COMPLETE);
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Optional<Simulated> simulated = Simulated.of(subject, options.simulation(), context);
        if (simulated.isPresent()) {
            if (options.limit()) {
                throw new InputException(
                        "limit",
                        "a nonlinear model's shares are simulated, so they have no infinite horizon. Use a long one.");
            }
            return simulated.get().shares(options.horizon(), options.cumulate());
        }
        int steps = options.horizon();
        List<DerivedSeries> derived = context.data().derived();
        Optional<DirectPaths> direct = DirectPaths.of(subject);
        if (direct.isPresent()) {
            if (options.limit()) {
                throw new InputException(
                        "limit", "responses that are estimated directly end at the model's horizon. Drop this option.");
            }
            List<String> shocks = direct.get().shocks();
            return shares(
                    direct.get().to(shocks, steps - 1).get(0).with(derived).cumulate(options.cumulate()),
                    direct.get().toAll(steps - 1).with(derived).cumulate(options.cumulate()),
                    shocks,
                    subject,
                    options,
                    context);
        }
        StructuralModel structure = subject.structural();
        LinearModel model = structure.model();
        ResponsePaths paths = ResponsePaths.observed(model, structure.impact(), steps - 1)
                .with(derived)
                .cumulate(options.cumulate());
        // With shocks left unidentified, the whole variance comes from any factor of Σ.
        ResponsePaths all = structure.isComplete()
                ? paths
                : ResponsePaths.observed(
                                model,
                                Cholesky.ofResiduals(Shocks.covariance(model)).lower(),
                                steps - 1)
                        .with(derived)
                        .cumulate(options.cumulate());
        return shares(paths, all, structure.shocks(), subject, options, context);
    }

    /** @param all the responses to shocks that account for the whole variance */
    private static Findings shares(
            ResponsePaths paths,
            ResponsePaths all,
            List<String> names,
            Subject subject,
            Options options,
            RunContext context) {
        int steps = options.horizon();
        int shocks = names.size();
        double[] variances = ResponsePaths.requireFinite(all.summedSquares());
        double[] shares = new double[paths.values().length];
        for (int i = 0; i < paths.series().size(); i++) {
            for (int shock = 0; shock < shocks; shock++) {
                double explained = 0;
                for (int h = 0; h < steps; h++) {
                    explained += paths.get(i, shock, h) * paths.get(i, shock, h);
                    shares[(i * shocks + shock) * steps + h] = explained / variances[i * steps + h];
                }
            }
        }
        Axis variables = new Axis("variable", paths.series());
        Axis step = Axis.range("step", 1, steps);
        String title = "Shares of forecast error variance"
                + (options.cumulate().isEmpty() ? "" : ", cumulated for " + Names.list(options.cumulate()));
        Findings findings = Findings.of(
                "estimate",
                LabelledArray.of(shares, variables, new Axis("shock", names), step)
                        .shownAs(Chart.STACKED_SHARES, title)
                        .uncertain());
        if (options.limit()) {
            List<String> observed = Observed.series(subject.structural().model());
            findings = findings.with(
                    "limit",
                    LabelledArray.of(
                                    LimitingShares.of(subject.structural(), observed, options.cumulate()),
                                    new Axis("variable", observed),
                                    new Axis("shock", names))
                            .shownAs(Chart.TABLE, "Shares at an infinite horizon")
                            .measuring(Measure.SHARE)
                            .uncertain());
        }
        return context.isDraw()
                ? findings
                : findings.with(
                        "forecast_standard_error",
                        LabelledArray.of(
                                        Arrays.stream(variances).map(Math::sqrt).toArray(), variables, step)
                                .shownAs(Chart.NONE, "Standard errors of forecasts"));
    }
}
