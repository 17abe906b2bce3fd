package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.MethodInfo.OptionInfo;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Changing any step or option changes a number, or raises the warning that it has no effect. */
final class Liveness {
    private static final String NO_EFFECT = "no-effect";

    /** An output's code differs most between these. */
    private static final List<String> FAMILIES = List.of("var", "bvar", "threshold-var");

    private final Cases cases;
    private final List<Check> checks = new ArrayList<>();

    /** Options that guard against explosive draws or outliers need data that have some. */
    private final List<Dataset> samples = List.of(
            SmallData.of(1),
            World.WALKS.sample(0, Variant.DATES),
            Variant.SCALED.small().data());

    private Liveness(Cases cases) {
        this.cases = cases;
    }

    static List<Check> checks(Cases cases) {
        Liveness liveness = new Liveness(cases);
        liveness.modelsAndSchemes();
        liveness.inference();
        cases.all("output").forEach(liveness::output);
        return liveness.checks;
    }

    private void modelsAndSchemes() {
        for (Entry model : cases.standing("model")) {
            Supplier<Case> analysis =
                    () -> cases.isBayesian(cases.home(model)) || model.kind().startsWith("factor")
                            ? cases.withDraws(cases.home(model))
                            : cases.home(model);
            if (!model.isPrior()) {
                options(model, "", "model", analysis);
            } else {
                options(cases.get(model.name().replaceAll(".*\\(|\\)", "")), "", "model.prior", analysis);
            }
        }
        cases.standing("identification")
                .forEach(scheme -> options(scheme, "", "identification", () -> cases.home(scheme)));
    }

    /** The options of inference on a Bayesian model are tried on each, since each has its own sampler. */
    private void inference() {
        for (Entry method : cases.all("inference")) {
            options(method, "", "inference", () -> cases.home(method));
        }
        Entry posterior = cases.get("posterior");
        for (Entry model : cases.standing("model")) {
            if (!model.isPrior() && !model.name().equals("bvar") && cases.isBayesian(cases.home(model))) {
                options(posterior, " with " + model.name(), "inference", () -> cases.withDraws(cases.home(model)));
            }
        }
    }

    private void output(Entry output) {
        String path = "outputs." + output.name();
        Case home = cases.home(output);
        options(output, "", path, () -> home);
        if (!cases.needsModel(output) || !cases.model(home).name().equals("var")) {
            return;
        }
        for (String family : FAMILIES.subList(1, FAMILIES.size())) {
            options(output, " with " + family, path, () -> {
                Case analysis = cases.beside(cases.of(cases.get(family).serving(output)), output);
                return cases.isBayesian(analysis) ? cases.withDraws(analysis) : analysis;
            });
        }
        checks.add(
                new Check("liveness/the order of the shocks/" + output.name(), verdict -> shocksFollow(home, verdict)));
        checks.add(new Check("liveness/the levels of the bands/" + output.name(), verdict -> {
            levelsFollow(home.set("inference", "{'method': 'delta', 'levels': [0.8]}"), verdict);
            levelsFollow(cases.withDraws(home).set("inference.levels", "[0.8]"), verdict);
        }));
    }

    private void shocksFollow(Case home, Verdict verdict) {
        Case reversed = home.set("identification", "{'method': 'recursive', 'order': ['rate', 'inflation', 'growth']}");
        if (home.analysis().get("identification.method").equals(Optional.of("recursive"))) {
            home.attempt()
                    .ifPresent(before -> reversed.attempt().ifPresent(after -> {
                        ResultNumbers byShock =
                                ResultNumbers.of(before).under("outputs/").only(quantity -> quantity.hasAxis("shock"));
                        if (!byShock.all().isEmpty()) {
                            verdict.judging(List.of(home, reversed));
                            if (byShock.byKey().keySet().stream()
                                            .allMatch(key -> byShock.repeats(key, ResultNumbers.of(after)))
                                    && !saysSo(after)) {
                                verdict.fault(
                                        "identification", "the shocks are the same in either order, with no warning");
                            }
                        }
                    }));
        }
    }

    private static void levelsFollow(Case analysis, Verdict verdict) {
        analysis.attempt()
                .ifPresent(results -> ResultNumbers.of(results)
                        .under("outputs/")
                        .only(Quantity::isWidth)
                        .all()
                        .forEach(band -> {
                            verdict.judging(List.of(analysis));
                            if (!band.part().endsWith(" 0.8") && !saysSo(results)) {
                                verdict.fault(
                                        band.path(), "has a band at other levels than the inference, with no warning");
                            }
                        }));
    }

    private void options(Entry method, String context, String path, Supplier<Case> analysis) {
        for (OptionInfo option : cases.options(method)) {
            if (!option.required()) {
                checks.add(new Check(
                        "liveness/" + method.name() + context + "/" + option.key(),
                        verdict -> option(analysis.get(), path + "." + option.key(), option, verdict)));
            }
        }
    }

    /** Each choice must show. Of other values, which may not bind, one is enough. */
    private void option(Case analysis, String path, OptionInfo option, Verdict verdict) {
        Optional<Object> now = analysis.checked().flatMap(checked -> checked.get(path));
        List<Object> values = OtherValues.of(option, now);
        Map<Integer, Optional<Results>> before = new HashMap<>();
        for (List<Object> tried : option.choices().isEmpty()
                ? List.of(values)
                : values.stream().map(List::of).toList()) {
            List<Case> idle = List.of();
            boolean live = false;
            for (int sample = 0; sample < samples.size() && !live && (sample == 0 || !idle.isEmpty()); sample++) {
                Case base = analysis.on(samples.get(sample));
                Optional<Results> old = before.computeIfAbsent(sample, unused -> base.attempt());
                for (int i = 0; i < tried.size() && !live && old.isPresent(); i++) {
                    Case changed = base.with(path, tried.get(i));
                    Optional<Boolean> shows = shows(old.get(), changed, option.key());
                    live = shows.orElse(false);
                    idle = shows.isPresent() && idle.isEmpty() ? List.of(base, changed) : idle;
                }
            }
            if (!idle.isEmpty()) {
                verdict.judging(idle);
                if (!live) {
                    verdict.fault(
                            option.choices().isEmpty() ? "any" : tried.get(0).toString(),
                            "changes nothing, with no warning; tried " + tried);
                }
            }
        }
    }

    /** Empty if the value is refused. */
    private static Optional<Boolean> shows(Results before, Case changed, String key) {
        Results after;
        try {
            after = changed.run();
        } catch (InputException refusal) {
            return Optional.empty();
        } catch (NoSolutionException unsolved) {
            return Optional.of(true);
        }
        // A result that only repeats the option, or counts the draws, is no effect.
        Predicate<Quantity> computed = quantity -> !quantity.axes().isEmpty()
                || !quantity.path().endsWith("/" + key) && !quantity.path().startsWith("inference/");
        ResultNumbers old = ResultNumbers.of(before).only(computed);
        ResultNumbers fresh = ResultNumbers.of(after).only(computed);
        return Optional.of(after.warnings().stream()
                        .anyMatch(warning -> warning.code().equals(NO_EFFECT)
                                && warning.message().contains(key))
                || !Judged.warnings(before).equals(Judged.warnings(after))
                || !verdicts(before).equals(verdicts(after))
                || !old.byKey().keySet().equals(fresh.byKey().keySet())
                || old.all().stream()
                        .anyMatch(quantity -> !quantity.axes()
                                        .equals(Objects.requireNonNull(
                                                        fresh.byKey().get(quantity.key()))
                                                .axes())
                                || !Arrays.equals(
                                        quantity.values(),
                                        Objects.requireNonNull(fresh.byKey().get(quantity.key()))
                                                .values())));
    }

    /** What a test concludes from its numbers, which is all that its level changes. */
    private static List<Object> verdicts(Results results) {
        return ResultNumbers.leaves(results.findings()).entrySet().stream()
                .filter(leaf -> leaf.getKey().startsWith("outputs/") && leaf.getValue() instanceof String)
                .map(Map.Entry::getValue)
                .toList();
    }

    private static boolean saysSo(Results results) {
        return Judged.warnings(results).contains(NO_EFFECT);
    }
}
