package org.svarkit.itests.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.SvarException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.testkit.oracles.Excuses;
import org.svarkit.testkit.oracles.ResultNumbers;
import org.svarkit.testkit.oracles.Tolerance;

/** The results and saved draws of every method of a release open whole, and its analyses give what they gave. */
class RecordedMethodsIT {
    private static final String RECORDS = "org.svarkit.itests.release.MethodsRecord#all";

    /** Optimisers stop at about this precision. */
    private static final Tolerance SAME = Tolerance.relative(1e-6);

    /** @param key the case, a colon, and the path of the result */
    private record Change(String key, String how, boolean isLoss) {}

    @ParameterizedTest
    @MethodSource(RECORDS)
    void theResultsOpenWholeAndTheirAnalysesAreStillValid(MethodsRecord record) throws IOException {
        for (Path stored : cases(record)) {
            Results loaded = Product.runner().load(stored);
            Path again = Places.scratch();
            Product.runner().export(loaded, again);
            assertEquals(
                    StoredResults.in(stored).json(), StoredResults.in(again).json(), stored.toString());
            Product.runner().check(RunRequest.of(loaded.analysis()).withFolders(List.of(stored)));
        }
    }

    @ParameterizedTest
    @MethodSource(RECORDS)
    void theAnalysesKeepTheirKeysAndGiveTheirNumbersUnlessListedAsCorrected(MethodsRecord record) throws IOException {
        Excuses corrected = Excuses.read(record.corrections());
        List<String> faults = new ArrayList<>();
        cases(record).stream()
                .flatMap(RecordedMethodsIT::changes)
                .filter(change -> change.isLoss() || !corrected.cover(change.key()))
                .forEach(change -> faults.add(change.key() + " " + change.how()));
        corrected.unused().forEach(pattern -> faults.add(pattern + " is listed, but has not changed"));
        assertTrue(
                faults.isEmpty(),
                () -> "Results differ from " + record + ". List a correction, with its reason, in "
                        + record.corrections().getFileName() + ".\n" + String.join("\n", faults) + "\n");
    }

    private static List<Path> cases(MethodsRecord record) throws IOException {
        try (Stream<Path> files = Files.list(record.unpack())) {
            List<Path> cases = files.filter(Files::isDirectory).sorted().toList();
            assertTrue(cases.size() > 200);
            return cases;
        }
    }

    private static Stream<Change> changes(Path stored) {
        String name = stored.getFileName() + ": ";
        Results then = Product.runner().load(stored);
        Results now;
        try {
            now = Product.runner()
                    .run(RunRequest.of(Product.runner().read(Path.of(stored + ".json")))
                            .withFolders(List.of(stored.getParent())));
        } catch (SvarException refusal) {
            return Stream.of(new Change(name, "is refused: " + refusal.getMessage(), true));
        }
        List<Change> changes = new ArrayList<>();
        Map<String, Object> leaves = ResultNumbers.leaves(now.findings());
        ResultNumbers.leaves(then.findings()).forEach((path, leaf) -> {
            if (!leaves.containsKey(path)) {
                changes.add(new Change(name + path, "is gone", true));
            } else if (leaf instanceof String word && !word.contains(" ") && !word.equals(leaves.get(path))) {
                // The wording of sentences is not kept.
                changes.add(new Change(name + path, "was " + word + ", and is " + leaves.get(path), false));
            }
        });
        ResultNumbers fresh = ResultNumbers.of(now);
        ResultNumbers.of(then).all().stream()
                .filter(old -> !old.isWidth())
                .forEach(old ->
                        SAME.whole(old, fresh).ifPresent(how -> changes.add(new Change(name + old.key(), how, false))));
        return changes.stream();
    }
}
