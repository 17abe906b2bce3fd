package org.svarkit.itests.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Dgp;
import org.svarkit.fixtures.Product;

/** One way to a 90% band for a response to the first shock of a {@link Dgp}. */
public record BandMethod(String name, Analysis analysis, Target target) {
    /** What the band has to hold. */
    public enum Target {
        /** The response of y2, horizon by horizon. */
        RESPONSE,
        /** That response at all horizons at once. */
        PATH,
        /** The response of y1 to its own shock, a to the power of the horizon. */
        OWN_RESPONSE
    }

    public static final int HORIZON = 12;

    private static final Step RESPONSES = Step.of("responses").with("horizon", HORIZON);
    private static final List<Double> LEVEL = List.of(0.9);
    private static final List<String> VARIABLES = List.of("y1", "y2");
    private static final Analysis VAR =
            Analysis.EMPTY.model(Step.of("var").with("variables", VARIABLES).with("lags", 1));
    private static final Step PROJECTIONS = Step.of("direct-projections")
            .with("variables", List.of("y2"))
            .with("controls", VARIABLES)
            .with("impulse", "y1")
            .with("lags", 1);

    /** Whether the band holds the truth at each horizon, and how wide it is there. */
    public record Outcome(boolean[] covers, double[] widths) {}

    public static List<BandMethod> recursive(int draws) {
        Step residual = Step.of("residual-bootstrap").with("draws", draws);
        Step pairs = residual.with("method", "pairs-bootstrap").with("block_length", 8);
        Analysis identified = VAR.identification(Step.of("recursive"));
        List<BandMethod> methods = new ArrayList<>(List.of(
                recursive("delta", Step.of("delta")),
                recursive("delta, robust", Step.of("delta").with("errors", "robust")),
                recursive("delta, infinite order", Step.of("delta").with("infinite_order_horizon", HORIZON)),
                recursive("monte-carlo", Step.of("monte-carlo").with("draws", draws))));
        Stream.of("percentile", "hall", "standard-error", "bc", "bca")
                .forEach(interval -> methods.add(recursive(
                        "residual, " + interval,
                        residual.with("interval", interval).with("jackknife_length", 5))));
        Stream.of("percentile-t", "symmetric-t")
                .forEach(interval -> methods.add(recursive(
                        "residual, " + interval,
                        residual.with("interval", interval).with("inner_draws", 0))));
        methods.addAll(List.of(
                recursive("residual, bias pope", residual.with("bias", "pope")),
                recursive(
                        "residual, bias bootstrap",
                        residual.with("bias", "bootstrap").with("bias_draws", draws)),
                recursive("residual, fixed design", residual.with("design", "fixed")),
                recursive("wild", residual.with("method", "wild-bootstrap")),
                recursive("block", residual.with("method", "block-bootstrap")),
                recursive("block of 8, bias bootstrap", shortBlocks(draws)),
                recursive("pairs", residual.with("method", "pairs-bootstrap")),
                recursive("pairs, blocks of 8", pairs),
                recursive("pairs, stationary blocks of 8", pairs.with("stationary", true)),
                recursive("plain blocks of 24", pairs.with("block_length", 24).with("unit", "observations")),
                recursive("auto", residual.with("method", "auto")),
                alone("projections, HAC", Analysis.EMPTY, PROJECTIONS),
                alone("projections, smooth", Analysis.EMPTY, PROJECTIONS.with("smooth", Map.of())),
                alone("projections on the VAR's impact", identified, Step.of("local-projections")),
                alone(
                        "projections on the VAR's impact, GLS",
                        identified,
                        Step.of("local-projections").with("estimation", "gls")),
                alone(
                        "projections on the VAR's impact, bootstrap",
                        identified.inference(residual.with("levels", LEVEL)),
                        Step.of("local-projections")),
                alone("projections, lag-augmented", Analysis.EMPTY, PROJECTIONS.with("standard_errors", "white"))));
        Stream.of("bonferroni", "sup-t", "sup-t-quantiles", "wald")
                .forEach(interval -> methods.add(joint(interval, residual, List.of(0, 4, HORIZON))));
        methods.add(
                joint("wald-responses", residual.with("draws", 99).with("inner_draws", 25), List.of(0, 4, HORIZON)));
        return methods;
    }

    public static List<BandMethod> instrumented(int draws) {
        Analysis proxy = VAR.identification(Step.of("instrument")
                        .with("instrument", "z")
                        .with("shock", "y1")
                        .with("raises", "y1")
                        .with("robust_horizon", 0))
                .outputs(RESPONSES.with("scale", Map.of("y1", Map.of("variable", "y1", "impact", 1))));
        BiFunction<String, Step, BandMethod> with = (name, inference) ->
                new BandMethod(name, proxy.inference(inference.with("levels", LEVEL)), Target.RESPONSE);
        return List.of(
                with.apply("delta, robust", Step.of("delta").with("errors", "robust")),
                with.apply("block", Step.of("block-bootstrap").with("draws", draws)),
                with.apply("block of 8, bias bootstrap", shortBlocks(draws)),
                with.apply("residual", Step.of("residual-bootstrap").with("draws", draws)),
                with.apply(
                        "wild", Step.of("wild-bootstrap").with("draws", draws).with("allow_invalid", true)),
                with.apply("anderson-rubin", Step.of("anderson-rubin")),
                alone("projections, Anderson-Rubin", Analysis.EMPTY, PROJECTIONS.with("instrument", "z")));
    }

    /** The methods for roots near one, on y1 alone. The grid bootstrap bounds a, which is the response at horizon 1. */
    public static List<BandMethod> nearOne(int draws) {
        Step grid = Step.of("grid-bootstrap")
                .with("series", "y1")
                .with("lags", 1)
                .with("grid", 9)
                .with("draws", draws)
                .with("levels", LEVEL);
        Step local = Step.of("pesavento-rossi").with("draws", draws).with("levels", LEVEL);
        Analysis single = VAR.with("model.variables", List.of("y1"))
                .identification(Step.of("recursive"))
                .outputs(RESPONSES.with("scale", Map.of("y1", Map.of("variable", "y1", "impact", 1))));
        BiFunction<String, Step, BandMethod> own = (name, step) ->
                new BandMethod(name, Analysis.EMPTY.outputs(step.with("name", "responses")), Target.OWN_RESPONSE);
        return List.of(
                own.apply("grid-bootstrap", grid),
                own.apply("lr-inversion", grid.with("method", "lr-inversion").with("horizons", List.of(1, 4, HORIZON))),
                new BandMethod("pesavento-rossi, hybrid", single.inference(local), Target.OWN_RESPONSE),
                new BandMethod(
                        "pesavento-rossi, long-horizon",
                        single.inference(local.with("approximation", "long-horizon")),
                        Target.OWN_RESPONSE));
    }

    /** Futures give y2's true response on impact and one period on, and the impact on y1 is only known to lie in a box. */
    public static BandMethod futures(Dgp truth, int draws) {
        return new BandMethod(
                "futures-set",
                VAR.outputs(Step.of("futures-set")
                        .with("name", "responses")
                        .with("rate", "y2")
                        .with("responses", List.of(truth.response(0), truth.response(1)))
                        .with("box", Map.of("y1", List.of(0, 2)))
                        .with("candidates", 200)
                        .with("draws", draws)
                        .with("horizon", HORIZON)),
                Target.RESPONSE);
    }

    /** Those of the {@link #recursive} methods whose names match, on another model. */
    public static List<BandMethod> onModel(String names, int draws, String model, Map<String, Object> options) {
        Map<String, Object> keys = new HashMap<>(options);
        keys.putAll(Map.of("method", model, "variables", VARIABLES, "lags", 1));
        return recursive(draws).stream()
                .filter(method -> method.name.matches(names))
                .map(method -> new BandMethod(
                        model + ": " + method.name, method.analysis.model(new Step(keys)), Target.RESPONSE))
                .toList();
    }

    /** The first shock is the one whose variance rises most. */
    static List<BandMethod> volatilityBreak(int draws) {
        Analysis identified = VAR.identification(Step.of("volatility-break")
                        .with("breaks", List.of(Dgp.CHANGE.toString()))
                        .with("shocks", VARIABLES)
                        .with("starts", 1))
                .outputs(RESPONSES);
        return List.of(new BandMethod(
                "volatility-bootstrap",
                identified.inference(
                        Step.of("volatility-bootstrap").with("draws", draws).with("levels", LEVEL)),
                Target.RESPONSE));
    }

    /** Both regimes of the truth are alike, so every history has the linear response. */
    static List<BandMethod> threshold(int draws) {
        Analysis model = Analysis.EMPTY
                .model(Step.of("threshold-var")
                        .with("variables", VARIABLES)
                        .with("lags", 1)
                        .with("transition", "y1")
                        .with("thresholds", List.of(0))
                        .with("test_draws", 0))
                .inference(Step.of("residual-bootstrap").with("draws", draws).with("levels", LEVEL));
        Step simulated =
                RESPONSES.with("shocks", List.of("y1")).with("paths", 16).with("impulse", "added");
        return List.of(
                new BandMethod(
                        "threshold-var: residual, frozen regime",
                        model.outputs(simulated.with("frozen", true)),
                        Target.RESPONSE),
                new BandMethod(
                        "threshold-var: residual, one history",
                        model.outputs(simulated.with("histories", List.of(Dgp.CHANGE.toString()))),
                        Target.RESPONSE));
    }

    /** Under a diffuse prior. One sign restriction binds at the truth, which is the hardest case for a set. */
    static List<BandMethod> posteriorsAndSets(int draws) {
        Analysis bayesian = Analysis.EMPTY.model(
                Step.of("bvar").with("variables", VARIABLES).with("lags", 1).with("prior", Step.of("jeffreys")));
        Step posterior = Step.of("posterior").with("draws", draws).with("levels", LEVEL);
        List<String> restrictions =
                List.of("response(y1, y1, 0) > 0", "response(y2, y1, 0) > 0.3 * response(y1, y1, 0)");
        Analysis signs = bayesian.identification(
                        Step.of("signs").with("shocks", List.of("y1")).with("restrictions", restrictions))
                .outputs(RESPONSES);
        return List.of(
                new BandMethod(
                        "posterior, recursive",
                        bayesian.identification(Step.of("recursive"))
                                .inference(posterior)
                                .outputs(RESPONSES),
                        Target.RESPONSE),
                new BandMethod(
                        "posterior, instrument",
                        bayesian.identification(Step.of("instrument")
                                        .with("instrument", "z")
                                        .with("shock", "y1")
                                        .with("raises", "y1")
                                        .with("robust_horizon", 0))
                                .inference(posterior)
                                .outputs(RESPONSES),
                        Target.RESPONSE),
                new BandMethod("posterior, signs", signs.inference(posterior), Target.RESPONSE),
                new BandMethod(
                        "robust-bayes",
                        signs.inference(Step.of("robust-bayes")
                                .with("draws", draws)
                                .with("posterior", Step.of("posterior").with("levels", LEVEL))),
                        Target.RESPONSE),
                new BandMethod(
                        "sign-confidence-sets",
                        signs.model(Step.of("var").with("variables", VARIABLES).with("lags", 1))
                                .inference(Step.of("sign-confidence-sets")
                                        .with("draws", draws)
                                        .with("levels", LEVEL)),
                        Target.RESPONSE));
    }

    private static Step shortBlocks(int draws) {
        return Step.of("block-bootstrap")
                .with("draws", draws)
                .with("block_length", 8)
                .with("bias", "bootstrap")
                .with("bias_draws", draws);
    }

    private static BandMethod recursive(String name, Step inference) {
        return new BandMethod(
                name,
                VAR.identification(Step.of("recursive"))
                        .inference(inference.with("levels", LEVEL))
                        .outputs(RESPONSES),
                Target.RESPONSE);
    }

    private static BandMethod joint(String interval, Step inference, List<Integer> horizons) {
        Step joint = inference
                .with("interval", interval)
                .with("joint", Map.of("variable", List.of("y2"), "shock", List.of("y1"), "horizon", horizons));
        return new BandMethod("joint, " + interval, recursive("", joint).analysis(), Target.PATH);
    }

    private static BandMethod alone(String name, Analysis base, Step output) {
        return new BandMethod(
                name,
                base.outputs(output.with("name", "responses")
                        .with("horizon", HORIZON)
                        .with("levels", LEVEL)),
                Target.RESPONSE);
    }

    /** A joint band covers at every horizon or at none. Where a method has no band, or refuses the sample, the width is NaN. */
    public Outcome apply(Dgp truth, int dates, int seed, int... horizons) {
        boolean[] covers = new boolean[horizons.length];
        double[] widths = new double[horizons.length];
        Arrays.fill(widths, Double.NaN);
        Optional<LabelledArray> found = run(truth.sample(seed, dates), seed);
        for (int i = 0; i < horizons.length && found.isPresent(); i++) {
            LabelledArray array = found.get();
            if (horizons[i] != 1 && array.axes().get(0).name().equals("series")) {
                continue;
            }
            boolean own = target == Target.OWN_RESPONSE;
            Map<String, Object> labels =
                    Map.of("variable", own ? "y1" : "y2", "series", "y1", "shock", "y1", "horizon", horizons[i]);
            int cell = array.cell(array.axes().stream()
                    .map(axis -> labels.getOrDefault(axis.name(), axis.label(0)))
                    .toArray());
            double value = own ? Math.pow(truth.a(), horizons[i]) : truth.response(horizons[i]);
            Band band = array.bands().get(0);
            boolean above = value >= band.lower(cell);
            boolean below = value <= band.upper(cell);
            boolean rays = band.lower(cell) > band.upper(cell);
            covers[i] = rays ? above || below : above && below;
            widths[i] = rays ? Double.POSITIVE_INFINITY : band.upper(cell) - band.lower(cell);
        }
        if (target == Target.PATH) {
            Arrays.fill(covers, IntStream.range(0, covers.length).allMatch(i -> covers[i]));
        }
        return new Outcome(covers, widths);
    }

    private Optional<LabelledArray> run(Dataset data, int seed) {
        try {
            return Product.runner()
                    .run(RunRequest.of(analysis.with("seed", seed))
                            .withData(data)
                            .withThreads(1))
                    .findings()
                    .find("outputs/responses/estimate")
                    .map(LabelledArray.class::cast);
        } catch (NoSolutionException noBand) {
            return Optional.empty();
        }
    }
}
