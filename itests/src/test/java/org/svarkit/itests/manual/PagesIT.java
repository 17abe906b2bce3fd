package org.svarkit.itests.manual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** The manual is current and hangs together. */
class PagesIT {

    @Test
    void theReferenceOfMethodsIsCurrent() {
        assertTrue(MethodsPage.text().equals(Places.read(MethodsPage.file())), "run itests/methods-page");
    }

    @Test
    void everyLinkLeadsToAFileAndHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Page page : Page.all()) {
            for (String link : page.inProse("]\\(([^):\\s]+)\\)")) {
                String[] parts = link.split("#", -1);
                Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
                if (!Files.exists(target)
                        || (parts.length > 1 && !anchors(target).contains(parts[1]))) {
                    broken.add(page + ": " + link);
                }
            }
        }
        assertEquals(List.of(), broken);
    }

    private static List<String> anchors(Path file) {
        return new Page(file)
                .inProse("(?m)^#+ (.*)$").stream()
                        .map(heading -> heading.toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\p{L}\\d _-]", "")
                                .replace(' ', '-'))
                        .toList();
    }

    @Test
    void theReadmeLinksEveryPageAndTheExamplesReadmeEveryExample() throws IOException {
        String readme = Places.read(Places.root().resolve("README.md"));
        Page.all().stream().skip(1).forEach(page -> assertTrue(readme.contains("(docs/" + page + ")"), page.name()));
        List<String> listed = new Page(Places.example("README.md")).inlineCode();
        try (Stream<Path> files = Files.list(Places.example(""))) {
            files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".json"))
                    .forEach(name -> assertTrue(listed.contains(name), name));
        }
    }

    @Test
    void theGuideNamesOnlyMethodsThatExist() {
        List<String> methods =
                Product.runner().methods().stream().map(MethodInfo::method).toList();
        new Page(Places.root().resolve("docs/choosing.md"))
                .inlineCode().stream()
                        .filter(code -> !code.startsWith("\""))
                        .forEach(code -> assertTrue(methods.contains(code), code));
    }
}
