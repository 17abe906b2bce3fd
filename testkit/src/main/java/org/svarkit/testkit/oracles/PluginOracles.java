package org.svarkit.testkit.oracles;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.MethodException;
import org.svarkit.api.SvarException;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Step;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** {@code svar plugin test}: the checks of every oracle that concern one plugin's methods. */
public final class PluginOracles {
    private final Cases cases;
    private final Excuses exemptions;
    private final Path evidence;
    private final Consumer<String> report;

    private PluginOracles(Cases cases, Excuses exemptions, Path evidence, Consumer<String> report) {
        this.cases = cases;
        this.exemptions = exemptions;
        this.evidence = evidence;
        this.report = report;
    }

    /**
     * Returns the number of faults.
     *
     * @param provider the plugin's symbolic name
     * @param steps in place of their methods' examples
     * @param excused the text of a file of {@link Excuses}
     * @param evidence the folder for the analyses that show a fault
     */
    public static long run(
            AnalysisRunner runner,
            String provider,
            List<Step> steps,
            String excused,
            Path evidence,
            Consumer<String> report) {
        Excuses exemptions;
        try {
            exemptions = new Excuses(Judged.resource("exemptions.txt") + "\n\n" + excused);
        } catch (IllegalArgumentException malformed) {
            throw new InputException("--exemptions", malformed.getMessage() + ".");
        }
        PluginOracles oracles = new PluginOracles(new Cases(runner, steps), exemptions, evidence, report);
        List<MethodInfo> own = runner.methods().stream()
                .filter(method -> method.provider().equals(provider))
                .toList();
        List<String> running = new ArrayList<>();
        long faults = 0;
        for (MethodInfo method : own) {
            Optional<Entry> entry = oracles.entry(method);
            Optional<String> fault = entry.flatMap(oracles::faultOfExample);
            if (entry.isEmpty()) {
                report.accept(method.method() + ": no oracle applies to the kind " + method.kind() + ".");
            } else if (fault.isPresent()) {
                report.accept(method.method() + ": " + fault.get());
                faults++;
            } else {
                running.add(method.method());
            }
        }
        return faults + (running.isEmpty() ? 0 : oracles.judge(running));
    }

    private Optional<Entry> entry(MethodInfo method) {
        if (method.kind().equals("prior")) {
            return Optional.of(cases.get("bvar (" + method.method() + ")"));
        }
        return Stream.of("model", "identification", "inference", "output")
                .flatMap(role -> cases.all(role).stream())
                .filter(entry -> entry.kind().equals(method.kind())
                        && method.method().equals(entry.step().keys().get("method")))
                .findFirst();
    }

    /** The oracles pass over what is refused, so a method that never runs would look clean. */
    private Optional<String> faultOfExample(Entry entry) {
        try {
            return WellFormed.fault(cases.solved(cases.home(entry)).run());
        } catch (MethodException crash) {
            return Optional.of(crash.getMessage());
        } catch (SvarException refusal) {
            return Optional.of("it does not run on the oracles' data: " + refusal.getMessage()
                    + "\nGive --step with options that suit them. Their series are "
                    + String.join(", ", SmallData.of(1).names()) + ".");
        }
    }

    private long judge(List<String> methods) {
        long faults = 0;
        for (Map.Entry<String, Function<Cases, List<Check>>> oracle : Oracles.ALL.entrySet()) {
            List<Check> checks = oracle.getValue().apply(cases).stream()
                    .filter(check -> methods.stream().anyMatch(check::concerns))
                    .toList();
            List<Verdict> verdicts = Oracles.inParallel(checks, check -> Verdict.of(check, exemptions));
            List<Verdict> faulty = verdicts.stream()
                    .filter(verdict -> !verdict.faults().isEmpty())
                    .toList();
            for (Verdict verdict : faulty) {
                report.accept(verdict.toString());
                verdict.writeEvidence(evidence);
            }
            report.accept(oracle.getKey() + ": "
                    + verdicts.stream().filter(Verdict::isJudged).count() + " checks, " + faulty.size()
                    + " with faults.");
            faults += faulty.size();
        }
        return faults;
    }
}
