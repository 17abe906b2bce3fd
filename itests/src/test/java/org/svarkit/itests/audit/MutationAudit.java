package org.svarkit.itests.audit;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.audit.Trial.Outcome;

/** Tries each of itests/mutants.json alone against its row's tests, and then the tests that failed against the true product. */
public final class MutationAudit {
    private MutationAudit() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> wanted = List.of(arguments);
        List<Mutant> mutants = Arrays.stream(
                        new Gson().fromJson(Places.read(Places.root().resolve("itests/mutants.json")), Mutant[].class))
                .filter(mutant -> wanted.isEmpty()
                        || wanted.contains(mutant.row())
                        || wanted.contains(mutant.row().substring(0, 2)))
                .toList();
        List<String> catchers = new ArrayList<>();
        List<Path> classes = new ArrayList<>();
        for (Mutant mutant : mutants) {
            Trial trial = trial(mutant);
            String verdict = switch (trial.outcome()) {
                case FAILED -> "caught";
                case PASSED -> "SURVIVED";
                case BROKEN -> "UNDECIDED";
            };
            System.out.printf("%-5s %-9s %s %s%n", mutant.row(), verdict, trial.test(), trial.message());
            if (trial.outcome() == Outcome.FAILED) {
                catchers.add(trial.test());
                classes.addAll(mutant.unitClasses(Places.installation()));
            }
        }
        Trial control = Trial.of(
                Places.installation(), classes, catchers.stream().distinct().toList(), Places.scratch());
        System.out.printf(
                "%d of %d mutants were caught. Without a mutant, those tests: %s %s %s%n",
                catchers.size(), mutants.size(), control.outcome(), control.test(), control.message());
        System.exit(
                !mutants.isEmpty() && catchers.size() == mutants.size() && control.outcome() == Outcome.PASSED ? 0 : 1);
    }

    private static Trial trial(Mutant mutant) throws IOException, InterruptedException {
        Path folder = Places.scratch();
        try {
            Path product = mutant.install(folder);
            return Trial.of(product, mutant.unitClasses(product), mutant.tests(), folder);
        } catch (IOException stale) {
            return new Trial(Outcome.BROKEN, "", stale.getMessage());
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
