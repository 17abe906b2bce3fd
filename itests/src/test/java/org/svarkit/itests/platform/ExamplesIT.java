package org.svarkit.itests.platform;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** Every shipped example runs and is exported, and every method explains itself. */
class ExamplesIT {
    /** The examples that are there to show a warning. The others must raise none. */
    private static final Map<String, List<String>> SHOWN_WARNINGS =
            Map.of("instrument.json", List.of("weak-instrument"));

    static Stream<Path> examples() throws IOException {
        return Files.list(Places.example(""))
                .filter(file -> file.toString().endsWith(".json"))
                .sorted();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void runs(Path file) {
        Path folder = Places.scratch();
        Results results = Product.run(Product.runner().read(file));
        Product.runner().export(results, folder);

        assertFalse(results.findings().group("outputs").isEmpty());
        assertEquals(
                SHOWN_WARNINGS.getOrDefault(file.getFileName().toString(), List.of()),
                Product.warnings(results),
                results.warnings()::toString);
        assertEquals(results.analysis(), Product.runner().check(Product.request(results.analysis())));
        assertTrue(Places.read(folder.resolve("report.html")).contains("</html>"));
    }

    @Test
    void aStepWrittenAsItsNameTakesOptionsByPath() {
        assertEquals(
                Product.analysis("""
                        {"inference": {"method": "auto", "draws": 9}, "outputs": ["fit", {"method": "responses", "horizon": 3}]}"""),
                Product.analysis("{\"inference\": \"auto\", \"outputs\": [\"fit\", \"responses\"]}")
                        .with("inference.draws", 9)
                        .with("outputs.responses.horizon", 3));
    }

    @Test
    void everyMethodExplainsItself() {
        for (MethodInfo method : Product.runner().methods()) {
            assertTrue(method.method().matches("[a-z0-9]+(-[a-z0-9]+)*"), method.method());
            assertTrue(
                    method.summary().endsWith(".")
                            && !method.source().isBlank()
                            && !method.example().isBlank(),
                    method.method());
            if (method.example().startsWith("{\"method\"")) {
                Set<String> keys =
                        new HashSet<>(Product.analysis(method.example()).keys().keySet());
                method.options().forEach(option -> keys.remove(option.key()));
                assertEquals(Set.of("method"), keys, method.method());
            }
        }
    }
}
