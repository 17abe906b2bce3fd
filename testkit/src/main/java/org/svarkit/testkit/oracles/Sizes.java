package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.svarkit.api.result.Results;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Where its null is true a test rejects as often as its level says, and where the model is true warnings are rare. */
final class Sizes {
    private static final double LEVEL = 0.1;

    /** Only if the first samples leave a doubt are the others drawn. Over all, a share of 10% is known to 1.7 points. */
    private static final int FIRST = 50;

    private static final int ALL = 300;
    private static final double LEAST = 0.025;
    private static final double MOST = 0.185;

    private Sizes() {}

    static List<Check> checks(Cases cases) {
        List<Check> checks = new ArrayList<>();
        for (Variant variant : List.of(Variant.PLAIN, Variant.EXCLUDING, Variant.SCALED, Variant.RESTRICTED)) {
            World noise = World.NOISE.scaled(variant.world().scale());
            for (Entry output : cases.all("output")) {
                boolean ofVar = cases.model(cases.home(output)).name().equals("var");
                if (variant == Variant.PLAIN || ofVar && cases.needsModel(output)) {
                    checks.add(new Check(
                            "calibration/size/" + variant.name() + "/" + output.name(),
                            verdict -> size(
                                    variant == Variant.PLAIN
                                            ? cases.home(output)
                                            : cases.beside(variant.small(), output),
                                    noise,
                                    verdict)));
                }
            }
            Case overidentified = variant.small()
                    .outputs("")
                    .set(
                            "identification",
                            "{'method': 'ab', 'starts': 1, 'a': [[1, 0, 0], [null, 1, 0], [0, null, 1]], 'b': [[null, 0, 0], [0, null, 0], [0, 0, null]]}");
            checks.add(new Check(
                    "calibration/size/" + variant.name() + "/ab", verdict -> size(overidentified, noise, verdict)));
        }
        for (Entry test : List.of(cases.get("rank-test"), cases.get("unit-root-test"))) {
            Case trending = cases.home(test.with(
                    test.name().equals("rank-test")
                            ? Map.of()
                            : Map.of("terms", "trend", "tests", List.of("adf", "df-gls", "pp"))));
            checks.add(new Check(
                    "calibration/size/random walks/" + test.name(), verdict -> size(trending, World.WALKS, verdict)));
        }
        for (String test : List.of("vecm-break-test", "deterministic-test")) {
            checks.add(new Check(
                    "calibration/size/a relation/" + test,
                    verdict -> size(cases.home(cases.get(test)), World.COINTEGRATED, verdict)));
        }
        checks.add(new Check("calibration/size/six short walks/rank-test", verdict -> rank(cases, verdict)));
        for (Variant variant :
                Stream.concat(Stream.of(Variant.PLAIN), Variant.ALL.stream()).toList()) {
            checks.add(new Check(
                    "calibration/warnings/" + variant.name(),
                    verdict -> quiet(
                            variant,
                            variant.small()
                                    .outputs(
                                            "{'method': 'responses'}, {'method': 'forecast'}, {'method': 'historical-decomposition'}"),
                            verdict)));
        }
        Case scenario =
                Variant.INSTRUMENTED.small().outputs("{'method': 'scenario', 'horizon': 8, 'shocks': {'rate': [1]}}");
        checks.add(new Check("calibration/warnings/scenario", verdict -> quiet(Variant.PLAIN, scenario, verdict)));
        return checks;
    }

    /** An asymptotic test may miss its level in a short sample, so a doubt is settled in a long one. */
    private static void size(Case analysis, World world, Verdict verdict) {
        if (!doubts(analysis, world, Variant.DATES, 2 * FIRST, verdict).isEmpty()) {
            doubts(analysis, world, 4 * Variant.DATES, ALL, verdict)
                    .forEach((key, counts) -> verdict.fault(
                            key, "rejects a true null at 10% in " + counts[0] + " of " + counts[1] + " samples"));
        }
    }

    /** The tests whose share of rejections is out of bounds, with their rejections and samples. */
    private static Map<String, int[]> doubts(Case analysis, World world, int dates, int samples, Verdict verdict) {
        Map<String, int[]> rejectedAndTried = new LinkedHashMap<>();
        for (int seed = 1; seed <= samples; seed++) {
            Case sample = analysis.on(world.sample(seed, dates)).with("seed", seed);
            sample.attempt()
                    .ifPresent(results -> ResultNumbers.of(results).all().stream()
                            .filter(quantity -> !quantity.path().startsWith("model/"))
                            .forEach(tests -> {
                                for (int cell : tests.pValues()) {
                                    String key = tests.path() + " " + tests.labels(cell);
                                    if (!Double.isNaN(tests.values()[cell])
                                            && (rejectedAndTried.containsKey(key) || !verdict.isExempt(key))) {
                                        verdict.judging(List.of(sample));
                                        int[] counts = rejectedAndTried.computeIfAbsent(key, unused -> new int[2]);
                                        counts[0] += tests.values()[cell] <= LEVEL ? 1 : 0;
                                        counts[1]++;
                                    }
                                }
                            }));
            if (seed == 2 && rejectedAndTried.isEmpty()
                    || seed % FIRST == 0 && doubtful(rejectedAndTried).isEmpty()) {
                break;
            }
        }
        return doubtful(rejectedAndTried);
    }

    private static Map<String, int[]> doubtful(Map<String, int[]> rejectedAndTried) {
        Map<String, int[]> doubtful = new LinkedHashMap<>(rejectedAndTried);
        doubtful.entrySet().removeIf(test -> {
            int[] counts = test.getValue();
            return counts[1] < FIRST / 2 || counts[0] >= LEAST * counts[1] && counts[0] <= MOST * counts[1];
        });
        return doubtful;
    }

    /** A false verdict counts unless the test warns of it. */
    private static void rank(Cases cases, Verdict verdict) {
        Case walks = cases.home(cases.get("rank-test"))
                .without("identification")
                .with("model.lags", 4)
                .set("model.variables", "['growth', 'inflation', 'rate', 'B.growth', 'B.inflation', 'B.rate']");
        int samples = 20;
        int wrong = 0;
        for (int seed = 1; seed <= samples; seed++) {
            Case sample = walks.on(World.WALKS.sample(seed, 60));
            Results results = sample.run();
            verdict.judging(List.of(sample));
            boolean warned = !Judged.warnings(sample.outputs("").run()).containsAll(Judged.warnings(results));
            wrong += results.number("outputs/rank-test/rank_by_trace") > 0 && !warned ? 1 : 0;
        }
        if (wrong > MOST * samples) {
            verdict.fault(
                    "outputs/rank-test/rank_by_trace",
                    "finds a relation, with no warning, in " + wrong + " of " + samples + " samples");
        }
    }

    private static void quiet(Variant variant, Case analysis, Verdict verdict) {
        Map<String, Integer> counts = new TreeMap<>();
        for (int seed = 1; seed <= FIRST; seed++) {
            Case sample = analysis.on(variant.world().sample(seed, Variant.DATES));
            sample.attempt().ifPresent(results -> {
                verdict.judging(List.of(sample));
                new HashSet<>(Judged.warnings(results)).forEach(code -> counts.merge(code, 1, Integer::sum));
            });
        }
        counts.forEach((code, count) -> {
            if (count > FIRST / 4) {
                verdict.fault(code, "is raised in " + count + " of " + FIRST + " sound analyses");
            }
        });
    }
}
