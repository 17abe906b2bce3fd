package org.svarkit.itests.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.itests.harness.Product;

/** One way to a 90% band for the response of y2 to the first shock of a {@link Dgp}. */
public record BandMethod(String name, Analysis analysis, boolean isJoint) {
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
        List<BandMethod> methods = new ArrayList<>(List.of(
                recursive("delta", Step.of("delta")),
                recursive("delta, robust", Step.of("delta").with("errors", "robust")),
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
                recursive("auto", residual.with("method", "auto")),
                alone("projections, HAC", Analysis.EMPTY, PROJECTIONS),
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
        BiFunction<String, Step, BandMethod> with =
                (name, inference) -> new BandMethod(name, proxy.inference(inference.with("levels", LEVEL)), false);
        return List.of(
                with.apply("delta, robust", Step.of("delta").with("errors", "robust")),
                with.apply("block", Step.of("block-bootstrap").with("draws", draws)),
                with.apply("block of 8, bias bootstrap", shortBlocks(draws)),
                with.apply("residual", Step.of("residual-bootstrap").with("draws", draws)),
                with.apply(
                        "wild", Step.of("wild-bootstrap").with("draws", draws).with("allow_invalid", true)),
                alone(
                        "anderson-rubin",
                        VAR,
                        Step.of("anderson-rubin").with("instrument", "z").with("raises", "y1")),
                alone("projections, Anderson-Rubin", Analysis.EMPTY, PROJECTIONS.with("instrument", "z")));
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
                false);
    }

    private static BandMethod joint(String interval, Step inference, List<Integer> horizons) {
        Step joint = inference
                .with("interval", interval)
                .with("joint", Map.of("variable", List.of("y2"), "shock", List.of("y1"), "horizon", horizons));
        return new BandMethod("joint, " + interval, recursive("", joint).analysis(), true);
    }

    private static BandMethod alone(String name, Analysis base, Step output) {
        return new BandMethod(
                name,
                base.outputs(output.with("name", "responses")
                        .with("horizon", HORIZON)
                        .with("levels", LEVEL)),
                false);
    }

    /** A joint band covers at every horizon or at none. */
    public Outcome apply(Dgp truth, int dates, int seed, int... horizons) {
        LabelledArray array = Product.runner()
                .run(RunRequest.of(analysis.with("seed", seed))
                        .withData(truth.sample(seed, dates))
                        .withThreads(1))
                .array("outputs/responses/estimate");
        Band band = array.bands().get(0);
        boolean[] covers = new boolean[horizons.length];
        double[] widths = new double[horizons.length];
        for (int i = 0; i < horizons.length; i++) {
            int cell = array.axes().size() == 3 ? array.cell("y2", "y1", horizons[i]) : array.cell("y2", horizons[i]);
            boolean above = truth.response(horizons[i]) >= band.lower(cell);
            boolean below = truth.response(horizons[i]) <= band.upper(cell);
            boolean rays = band.lower(cell) > band.upper(cell);
            covers[i] = rays ? above || below : above && below;
            widths[i] = rays ? Double.POSITIVE_INFINITY : band.upper(cell) - band.lower(cell);
        }
        if (isJoint) {
            Arrays.fill(covers, IntStream.range(0, covers.length).allMatch(i -> covers[i]));
        }
        return new Outcome(covers, widths);
    }
}
