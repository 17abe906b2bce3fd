package org.svarkit.itests.release;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;

/** What was written against a release, or stored with it, still works. */
class CompatibilityIT {
    private static final String RELEASES = "org.svarkit.itests.release.Release#all";
    private static final String RESPONSES = "outputs/responses/estimate";

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theJavaApiOnlyGrowsAndItsVersionsSaySo(Release release) throws Exception {
        for (Map.Entry<String, String> jar : Release.PUBLIC_JARS.entrySet()) {
            assertEquals(List.of(), faults(Jars.named(jar.getKey()), release.jar(jar.getKey()), jar.getValue()));
        }
    }

    @Test
    void theBaselineSeesAMethodThatIsGoneAndAVersionThatWasNotRaised() throws Exception {
        Path two = library("public void kept() {} public void gone() {}");
        Path one = library("public void kept() {}");
        assertTrue(faults(one, two, "").toString().contains("gone()"));
        assertTrue(faults(two, one, "").toString().contains("@Version(\"1.1.0\")"));
    }

    private static Path library(String members) {
        return new PluginJar("library", "1.0.0")
                .header("Export-Package", "library;version=1.0.0")
                .source("Library", "package library; public final class Library { " + members + " }")
                .build();
    }

    /** @param unbundled the public package of a jar that has no OSGi headers, and so no version to raise; or empty */
    private static List<String> faults(Path now, Path released, String unbundled) throws Exception {
        try (Jar newer = new Jar(now.toFile());
                Jar older = new Jar(released.toFile());
                Processor reporter = new Processor()) {
            if (!unbundled.isEmpty()) {
                for (Jar jar : List.of(newer, older)) {
                    jar.getManifest().getMainAttributes().putValue("Export-Package", unbundled + ";version=1.0.0");
                }
            }
            Set<Baseline.Info> packages = new Baseline(reporter, new DiffPluginImpl()).baseline(newer, older, null);
            assertFalse(packages.isEmpty(), now.toString());
            List<String> faults = new ArrayList<>();
            for (Baseline.Info one : packages) {
                List<String> breaks = breaks(one.packageDiff, "").toList();
                faults.addAll(breaks);
                if (breaks.isEmpty() && one.mismatch && unbundled.isEmpty()) {
                    faults.add(one.packageName + " has grown, and needs @Version(\"" + one.suggestedVersion + "\")");
                }
            }
            return faults;
        }
    }

    /** No new major version excuses these. */
    private static Stream<String> breaks(Diff diff, String parent) {
        String name = parent + " " + diff.getName();
        if (diff.getDelta() != Delta.MAJOR) {
            return diff.getDelta() == Delta.REMOVED && parent.isEmpty() ? Stream.of(name + " is gone") : Stream.empty();
        }
        List<String> within = diff.getChildren().stream()
                .flatMap(child -> breaks(child, name))
                .toList();
        return within.isEmpty()
                ? diff.getChildren().stream()
                        .filter(child -> child.getDelta() == Delta.REMOVED || child.getDelta() == Delta.ADDED)
                        .map(child -> name + ": " + child.getName() + " " + child.getDelta())
                : within.stream();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void everyNameIsStillKnown(Release release) throws IOException {
        Set<String> gone = new TreeSet<>(Files.readAllLines(release.names()));
        assertTrue(gone.containsAll(List.of("estimator var lags.criterion = aic", "command run --out", "shell load")));
        gone.removeAll(PublicNames.ofThisVersion());
        assertEquals(Set.of(), gone);
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theAnalysisRunsWithItsInstalledPluginAndItsSavedDraws(Release release) {
        Path home = copy(release.home());
        Path out = Places.scratch();
        Launch.of(release.svar(home, "run", release.analysis(), "--out", out)).assertDone();
        LabelledArray then = Product.runner().load(copy(release.results())).array(RESPONSES);
        LabelledArray now = Product.runner().load(out).array(RESPONSES);
        assertArrayEquals(then.toArray(), now.toArray(), 1e-9);
        assertEquals(then.bands().get(1).upper(1), now.bands().get(1).upper(1), 1e-9);
    }

    /** To the reader, a changed sampler looks like other numbers in the file's first fingerprint. */
    @ParameterizedTest
    @MethodSource(RELEASES)
    void theSavedDrawsOutliveTheirSampler(Release release) throws IOException {
        Path folder = copy(release.folder());
        Path draws = folder.resolve(release.draws().getFileName());
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(draws));
        skipText(bytes.position(12));
        for (int reported = bytes.position(bytes.position() + 12).getInt(); reported > 0; reported--) {
            skipText(bytes);
            bytes.getDouble();
        }
        bytes.putDouble(bytes.position() + Integer.BYTES, 12_345);
        CRC32 checksum = new CRC32();
        checksum.update(bytes.array(), 0, bytes.limit() - Long.BYTES);
        Files.write(
                draws,
                bytes.putLong(bytes.limit() - Long.BYTES, checksum.getValue()).array());

        Path out = Places.scratch();
        Launch.of(release.svar(
                        copy(release.home()),
                        "run",
                        folder.resolve(release.analysis().getFileName()),
                        "--out",
                        out))
                .assertDone();
        Results now = Product.runner().load(out);
        assertTrue(Product.warnings(now).contains("draws-of-another-sampler"));
        assertArrayEquals(
                Product.runner().load(copy(release.results())).array(RESPONSES).toArray(),
                now.array(RESPONSES).toArray(),
                1e-9);
    }

    private static void skipText(ByteBuffer bytes) {
        int length = bytes.getChar();
        bytes.position(bytes.position() + length);
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theResultsOpenWholeAndTheirAnalysisIsStillValid(Release release) {
        Path results = copy(release.folder()).resolve(release.results().getFileName());
        Results loaded = Product.runner().load(results);
        Path again = Places.scratch();
        Product.runner().export(loaded, again);
        assertEquals(
                StoredResults.in(release.results()).json(),
                StoredResults.in(again).json());

        Launch.svar("report", results, "--export", "latex").assertDone();
        assertTrue(Places.read(results.resolve("report.html")).contains("Stored by a user"));
        Path asRun =
                Places.write(results.resolve("as-run.json"), Product.runner().format(loaded.analysis()));
        Launch.of(release.svar(copy(release.home()), "check", asRun)).assertDone();
    }

    private static Path copy(Path folder) {
        Path copy = Places.scratch().resolve("copy");
        Launch.of(Launch.command("cp", "-R", folder, copy)).assertDone();
        return copy;
    }
}
