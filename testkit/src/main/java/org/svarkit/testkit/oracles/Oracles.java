package org.svarkit.testkit.oracles;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.run.AnalysisRunner;

/** Runs the oracles, which hold methods to what must be true whatever their formula. See docs/combinations.md. */
public final class Oracles {
    static final Map<String, Function<Cases, List<Check>>> ALL = new TreeMap<>(Map.of(
            "twins",
            Twins::checks,
            "agreement",
            Agreement::checks,
            "invariance",
            Invariance::checks,
            "liveness",
            Liveness::checks,
            "calibration",
            Calibration::checks));

    private Oracles() {}

    static Excuses exemptions() {
        return new Excuses(Judged.resource("exemptions.txt"));
    }

    /**
     * The command {@code itests/oracles [ORACLE] [--only METHOD] [--check PATTERN]}. Returns whether all is clean.
     *
     * @param evidence the folder for the analyses that show a fault
     */
    public static boolean run(AnalysisRunner runner, List<String> words, Path evidence) {
        List<String> arguments = new ArrayList<>(words);
        boolean whole = arguments.isEmpty();
        boolean selected = arguments.stream().anyMatch(argument -> argument.startsWith("--"));
        Optional<String> method = take(arguments, "--only");
        Pattern named = Excuses.glob(take(arguments, "--check").orElse("*"));
        if (!ALL.keySet().containsAll(arguments)) {
            System.err.println("Usage: itests/oracles [ORACLE...] [--only METHOD] [--check PATTERN]. The oracles are "
                    + ALL.keySet() + ".");
            return false;
        }
        Cases cases = new Cases(runner);
        Excuses exemptions = exemptions();

        long faulty = 0;
        for (String oracle : arguments.isEmpty() ? ALL.keySet() : arguments) {
            List<Check> checks = Objects.requireNonNull(ALL.get(oracle)).apply(cases).stream()
                    .filter(check -> method.map(check::concerns).orElse(true)
                            && named.matcher(check.name()).matches())
                    .toList();
            faulty += run(oracle, checks, !selected, exemptions, evidence);
        }
        List<String> idle = whole ? exemptions.unused() : List.of();
        idle.forEach(pattern -> System.out.println("This exemption is not needed: " + pattern));
        if (faulty > 0) {
            System.out.println("The analyses that show the faults are in " + evidence);
        }
        return faulty == 0 && idle.isEmpty();
    }

    private static long run(String oracle, List<Check> checks, boolean complete, Excuses exemptions, Path evidence) {
        List<Verdict> verdicts = inParallel(checks, check -> {
            Verdict verdict = Verdict.of(check, exemptions);
            if (!verdict.faults().isEmpty()) {
                System.out.println(verdict);
                verdict.writeEvidence(evidence);
            }
            return verdict;
        });
        long judged = verdicts.stream().filter(Verdict::isJudged).count();
        long faulty =
                verdicts.stream().filter(verdict -> !verdict.faults().isEmpty()).count();
        System.out.println(oracle + ": " + judged + " checks, " + faulty + " with faults; " + (checks.size() - judged)
                + " more had nothing to compare.");
        return faulty + (complete ? untested(checks, verdicts) : 0);
    }

    /** Checks differ much in length, so each thread takes the next one when it is free. */
    static List<Verdict> inParallel(List<Check> checks, Function<Check, Verdict> judge) {
        ExecutorService threads =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        try {
            return checks.stream()
                    .map(check -> CompletableFuture.supplyAsync(() -> judge.apply(check), threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            threads.shutdownNow();
        }
    }

    /** A kind of check whose analyses are all refused would pass for ever. */
    private static long untested(List<Check> checks, List<Verdict> verdicts) {
        Set<String> kinds = checks.stream().map(Check::kind).collect(Collectors.toCollection(TreeSet::new));
        IntStream.range(0, checks.size())
                .filter(i -> verdicts.get(i).isJudged())
                .forEach(i -> kinds.remove(checks.get(i).kind()));
        kinds.removeIf(kind -> kind.startsWith("liveness/"));
        kinds.forEach(kind -> System.out.println(kind + ": all its analyses are refused, so it checks nothing"));
        return kinds.size();
    }

    private static Optional<String> take(List<String> arguments, String flag) {
        int at = arguments.indexOf(flag);
        if (at < 0 || at + 1 == arguments.size()) {
            return Optional.empty();
        }
        arguments.remove(at);
        return Optional.of(arguments.remove(at));
    }
}
