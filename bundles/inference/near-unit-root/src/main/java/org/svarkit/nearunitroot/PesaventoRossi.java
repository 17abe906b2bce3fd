package org.svarkit.nearunitroot;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/**
 * Bands for the recursive responses of series whose largest roots are all near 1 (Pesavento and Rossi 2006; Kilian and
 * Lütkepohl 2017, sections 12.7.1 and 12.7.4). A response is e^(hλ/T) times the cumulated response of a VAR in
 * differences; λ gets its interval from inverting the ADF test (Stock 1991).
 */
@Component(
        service = Output.class,
        property = {Method.NAME + "=pesavento-rossi", Method.FORMER_PROVIDER + "=org.svarkit.persistence"})
public final class PesaventoRossi implements Output<PesaventoRossi.Options> {
    record Options(
            @Option(
                    value = "The series, in levels and in recursive order. They must not be cointegrated.",
                    refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The order of their VAR in levels.", byDefault = "2", min = 1, max = 100)
            int lags,

            @Option(value = "Whether the series have linear trends.", byDefault = "false")
            boolean trend,

            @Option(value = "The last horizon.", byDefault = "40", min = 1, max = 1000)
            int horizon,

            @Option(
                    value = "Bands for horizons beyond a tenth of the sample only, or conservative ones for all.",
                    byDefault = "hybrid")
            LocalRoots.Approximation approximation,

            @Option(value = "The coverage of each root's interval, 1 − γ1.", byDefault = "0.95", min = 0.5, max = 0.999)
            double rootLevel,

            @Option(
                    value = "For hybrid, the coverage of the short-run dynamics' interval, 1 − γ2.",
                    byDefault = "0.95",
                    min = 0.51,
                    max = 0.999)
            double dynamicsLevel,

            @Option(
                    value = "The simulations behind the ADF test's quantiles.",
                    byDefault = "2000",
                    min = 99,
                    max = 100_000)
            int draws) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Recursive responses of highly persistent series, with bands that hold at long horizons.",
                "Pesavento and Rossi (2006); Stock (1991); Kilian and Lütkepohl (2017), sections 12.7.1 and 12.7.4",
                "{\"method\": \"pesavento-rossi\", \"variables\": [\"unemp\", \"tbilrate\"], \"lags\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Sample levels = new Design(options.variables(), List.of(Deterministic.CONSTANT), List.of(), 0)
                .regressionSample(context.data(), options.lags());
        Dependence.check(LagRegression.of(levels, options.lags()), context);
        int size = options.variables().size();
        int steps = options.horizon() + 1;
        LocalRoots local = new LocalRoots(levels, options.lags(), options.trend(), options.draws(), context);
        Matrix roots = local.intervals(options.rootLevel(), context);
        LinearModel differenced = local.inDifferences();
        Function<LinearModel, double[]> responses = moved -> {
            double[] paths = Paths.responses(
                    moved.slopes(), Cholesky.ofResiduals(moved.covariance()).lower(), options.horizon());
            IntStream.range(0, size * size).forEach(path -> Paths.cumulate(paths, path * steps, steps));
            return paths;
        };
        LabelledArray cumulated = LabelledArray.of(
                responses.apply(differenced),
                new Axis("variable", options.variables()),
                new Axis("shock", options.variables()),
                Axis.range("horizon", 0, options.horizon()));
        Band dynamics = DeltaMethod.withBands(
                        cumulated,
                        DeltaMethod.standardErrors(
                                NormalPerturbation.of(differenced), cumulated.size(), responses, context),
                        List.of(options.dynamicsLevel()))
                .bands()
                .get(0);
        double[][] cells = new double[3][cumulated.size()];
        for (int variable = 0, first = 0; variable < size; variable++) {
            for (int shock = 0; shock < size; shock++, first += steps) {
                local.fill(cells, first, steps, cumulated, dynamics, roots.row(variable), options.approximation());
            }
        }
        boolean hybrid = options.approximation() == LocalRoots.Approximation.HYBRID;
        double level = hybrid
                ? Math.round(1e6 * (options.rootLevel() + options.dynamicsLevel() - 1)) / 1e6
                : options.rootLevel();
        return Findings.of(
                        "estimate",
                        cumulated
                                .withValues(cells[0])
                                .withBands(List.of(new Band(level, cells[1], cells[2])))
                                .shownAs(Chart.LINES, "Responses with roots near 1"))
                .with("roots", local.table(roots));
    }
}
