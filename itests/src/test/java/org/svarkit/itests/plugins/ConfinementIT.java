package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Root;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;

/** A host's limits on the files and the time of a run. */
class ConfinementIT {

    private static final Analysis VAR = Product.analysis("""
  {"model": {"method": "bvar", "variables": ["unemp", "tbilrate"], "lags": 1}, "inference": {"method": "posterior", "draws": 20}, "outputs": [{"method": "forecast"}]}""");

    private final Path outside = Places.scratch();
    private final Path inside = outside.resolve("inside");

    @BeforeEach
    void files() throws IOException {
        String data = Places.read(Places.example("us-macro.csv"));
        Places.write(inside.resolve("own.csv"), data);
        Places.write(outside.resolve("other.csv"), data);
        Files.createSymbolicLink(inside.resolve("link.csv"), outside.resolve("other.csv"));
        Files.createSymbolicLink(inside.resolve("up"), outside);
        Files.createSymbolicLink(inside.resolve("alias.csv"), inside.resolve("own.csv"));
    }

    private Results run(Analysis analysis, boolean isWritable) {
        return Product.runner()
                .run(RunRequest.of(analysis).withFolders(List.of(inside)).withRoot(new Root(inside, isWritable)));
    }

    private String refusal(Analysis analysis) {
        return assertThrows(InputException.class, () -> run(analysis, true)).getMessage();
    }

    @Test
    void aFileOutsideIsRefusedInTheSameWordsWhetherItExistsOrNot() throws IOException {
        assertEquals(202, run(VAR.with("data.file", "alias.csv"), false).number("model/observations"));
        List<Analysis> attempts = Stream.of(
                        "../other.csv",
                        "link.csv",
                        "up/other.csv",
                        outside.resolve("other.csv").toString())
                .map(name -> VAR.with("data.file", name))
                .toList();
        List<String> present = attempts.stream().map(this::refusal).toList();
        Files.delete(outside.resolve("other.csv"));
        assertEquals(present, attempts.stream().map(this::refusal).toList());
    }

    @Test
    void theCellsOfASweepAreConfinedToo() {
        assertTrue(refusal(VAR.with("data.file", "own.csv")
                        .with("sweep", Map.of("data.file", List.of("link.csv", "../other.csv"))))
                .contains("this run may use"));
    }

    @Test
    void drawsAreSavedOnlyInsideAndOnlyIfThatIsAllowed() {
        Analysis own = VAR.with("data.file", "own.csv");
        Stream.of("../saved.draws", "up/saved.draws", "link.csv")
                .forEach(name ->
                        assertTrue(refusal(own.with("inference.save", name)).contains("outside the folder")));
        Product.assertRefused(() -> run(own.with("inference.save", "saved.draws"), false), "may write no files");
        run(own.with("inference.save", "saved.draws"), true);
        assertTrue(Files.exists(inside.resolve("saved.draws")) && Files.notExists(outside.resolve("saved.draws")));
    }

    @Test
    void themesFontsAndOverlaysAreConfinedTooAlsoInASweepAndInStoredResults() throws IOException {
        Analysis own = VAR.with("data.file", "own.csv");
        Product.runner().export(run(own, true), outside.resolve("earlier"));
        Places.write(outside.resolve("theme.json"), "{}");
        Places.write(inside.resolve("own-theme.json"), "{\"base\": \"journal\"}");
        Object overlay = Product.runner()
                .parseValue(
                        "[{\"name\": \"fan\", \"array\": \"forecast\", \"overlays\": [{\"results\": \"up/earlier\"}]}]");
        for (Analysis attempt : List.of(
                own.with("theme", "../theme.json"),
                own.with("theme", Map.of("font_file", "link.csv")),
                own.with("figures", overlay))) {
            assertTrue(refusal(attempt).contains("this run may use"), refusal(attempt));
        }
        // The export would look for a name that is still relative in the working directory.
        Results swept =
                run(own.with("theme", "own-theme.json").with("sweep", Map.of("model.lags", List.of(1, 2))), true);
        Product.runner().export(swept, inside.resolve("out"));
        Launch.svar(
                        "report",
                        inside.resolve("out"),
                        "--root",
                        inside,
                        "--set",
                        "theme=" + outside.resolve("theme.json"))
                .assertRefused("this run may use");
    }

    @Test
    void aRunPastItsTimeSaysSo() {
        RunRequest request = Product.request(
                        VAR.with("data.file", "us-macro.csv").with("inference.draws", 2_000_000))
                .withTimeout(Duration.ofMillis(200));
        Product.assertRefused(() -> Product.runner().run(request), "timeout", "0.2 seconds");
    }
}
