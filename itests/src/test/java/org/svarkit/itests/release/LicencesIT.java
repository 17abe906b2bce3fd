package org.svarkit.itests.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.svarkit.fixtures.Places;

class LicencesIT {
    /** Each allows shipping the library, with its notices, in a product under Apache-2.0. */
    private static final String PERMISSIVE = "(Apache-2.0|MIT|0BSD|BSD-[23]-Clause).*";

    @Test
    void everyLibraryThatShipsIsListedWithALicenceThatAllowsIt() throws IOException {
        Set<String> shipped = new TreeSet<>();
        for (Path jar : Jars.all()) {
            shipped.add(Jars.name(jar));
            try (ZipFile zip = new ZipFile(jar.toFile())) {
                zip.stream()
                        .map(ZipEntry::getName)
                        .filter(name -> name.endsWith(".jar"))
                        .forEach(name -> shipped.add(Jars.name(Path.of(name))));
            }
        }
        // These bundles of ours hold the classes of libraries.
        shipped.removeIf(
                name -> name.startsWith("svarkit-") && !name.matches("svarkit-(ejml|workbench|data|service|http)"));

        Path folder = Places.installation().resolve("licenses");
        Set<String> listed = new TreeSet<>();
        Places.read(folder.resolve("README.md"))
                .lines()
                .filter(line -> line.startsWith("|") && line.contains("`"))
                .map(line -> line.split("\\s*\\|\\s*"))
                .forEach(cells -> {
                    listed.addAll(quoted(cells[2]));
                    assertTrue(cells[3].matches(PERMISSIVE), cells[3]);
                    quoted(cells[3]).forEach(text -> assertTrue(Files.exists(folder.resolve(text)), text));
                });
        assertEquals(shipped, listed);
    }

    private static List<String> quoted(String cell) {
        return Pattern.compile("`([^`]+)`")
                .matcher(cell)
                .results()
                .map(found -> found.group(1))
                .toList();
    }
}
