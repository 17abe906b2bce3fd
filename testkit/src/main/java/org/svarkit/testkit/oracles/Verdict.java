package org.svarkit.testkit.oracles;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one check found. */
final class Verdict {
    private final String check;
    private final Excuses exemptions;
    private final Map<String, String> faults = new LinkedHashMap<>();
    private List<Case> evidence = List.of();
    private boolean judged;

    Verdict(String check, Excuses exemptions) {
        this.check = check;
        this.exemptions = exemptions;
    }

    /** A crash is a fault. */
    static Verdict of(Check check, Excuses exemptions) {
        Verdict verdict = new Verdict(check.name(), exemptions);
        try {
            check.body().accept(verdict);
        } catch (RuntimeException crash) {
            Throwable cause = crash.getCause() == null ? crash : crash.getCause();
            verdict.faults.put(
                    "crash",
                    crash + " at "
                            + Stream.of(cause.getStackTrace())
                                    .filter(frame -> !frame.getClassName().startsWith("java"))
                                    .limit(2)
                                    .toList());
        }
        return verdict;
    }

    /** Notes that there were numbers to judge. There are none where the product refuses the analysis. */
    void judging(List<Case> analyses) {
        judged = true;
        if (faults.isEmpty()) {
            evidence = analyses;
        }
    }

    /** Judges with little effort, and only if that finds a fault with much, which then decides. */
    void confirming(int little, int much, BiConsumer<Integer, Verdict> judge) {
        judge.accept(little, this);
        if (!faults.isEmpty()) {
            faults.clear();
            judge.accept(much, this);
        }
    }

    boolean isExempt(String key) {
        return exemptions.cover(check + ": " + key);
    }

    void fault(String key, String how) {
        if (!isExempt(key)) {
            faults.putIfAbsent(key, how);
        }
    }

    boolean isJudged() {
        return judged;
    }

    Map<String, String> faults() {
        return faults;
    }

    /** Writes the analyses that show the faults, for {@code svar run}. */
    void writeEvidence(Path folder) {
        Path own = folder.resolve(check.replaceAll("[^\\w/-]+", "_"));
        for (int i = 0; i < evidence.size(); i++) {
            evidence.get(i).write(own, String.valueOf((char) ('a' + i)));
        }
    }

    @Override
    public String toString() {
        return faults.entrySet().stream()
                .map(fault -> check + ": " + fault.getKey() + "  " + fault.getValue())
                .collect(Collectors.joining("\n"));
    }
}
