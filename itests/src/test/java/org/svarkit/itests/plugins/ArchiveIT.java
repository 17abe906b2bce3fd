package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Archives;
import org.svarkit.itests.harness.Launch;

/** The archives, unpacked as a user would. */
class ArchiveIT {

    @Test
    void theZipHasBothLaunchersTheExamplesAndTheLicences() throws IOException {
        try (var zip = new java.util.zip.ZipFile(Archives.find(".zip").toFile())) {
            List<String> names = zip.stream()
                    .map(entry -> entry.getName().replaceFirst("^svarkit-[^/]+/", ""))
                    .toList();
            assertTrue(
                    names.containsAll(List.of(
                            "bin/svar",
                            "bin/svar.cmd",
                            "examples/monetary.json",
                            "LICENSE",
                            "licenses/jline.txt",
                            "sdk/template/pom.xml")),
                    names::toString);
            for (String jar :
                    List.of("api-.*-sources", "api-.*-javadoc", "numerics-.*-sources", "numerics-.*-javadoc")) {
                assertTrue(names.stream().anyMatch(name -> name.matches("sdk/doc/svarkit-" + jar + ".jar")), jar);
            }
        }
    }

    @Test
    void theTarRunsFromAReadOnlyPathWithSpacesOnEveryJdkHere() throws IOException {
        Path folder = Places.scratch();
        Path unpacked = Archives.unpack(folder.resolve("Program Files 100%/Svar Kit"));
        Launch.of(Launch.command("chmod", "-R", "a-w", unpacked)).assertDone();
        Path ownJdk = Path.of(System.getProperty("java.home"));
        Set<Path> jdks = new TreeSet<>();
        try (Stream<Path> siblings = Files.list(ownJdk.getParent())) {
            for (Path jdk : siblings.filter(path -> Files.exists(path.resolve("jmods/jdk.incubator.vector.jmod"))
                            || Files.exists(path.resolve("bin/jwebserver")))
                    .toList()) {
                jdks.add(jdk.toRealPath());
            }
        }
        jdks.add(ownJdk.toRealPath());
        try {
            for (Path jdk : jdks) {
                ProcessBuilder command = Launch.command(
                        unpacked.resolve("bin/svar"),
                        "run",
                        unpacked.resolve("examples/monetary.json"),
                        "--out",
                        folder.resolve("my results"));
                command.environment()
                        .putAll(Map.of(
                                "JAVA_HOME",
                                jdk.toString(),
                                "JAVA_OPTS",
                                "-Xmx512m -Dsvarkit.vector=true",
                                "SVARKIT_HOME",
                                folder.resolve("my home").toString()));
                assertEquals("", Launch.of(command).assertDone().err(), jdk.toString());
                assertEquals(
                        2000, StoredResults.in(folder.resolve("my results")).number("inference/draws"));
            }
        } finally {
            Launch.of(Launch.command("chmod", "-R", "u+w", unpacked));
        }
    }
}
