package org.svarkit.itests.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;
import org.svarkit.runtime.SvarKit;

/** Writes the {@link Release} of the built product. A record is never written over. */
public final class RecordRelease {
    private static final String DATA = "data.csv";
    private static final String ANALYSIS = """
            {
              "format": 1,
              "title": "Stored by a user",
              "data": {"file": "data.csv", "sample": ["1960Q1", "1979Q4"], "series": {"growth": "400 * dlog(realgdp)"}},
              "model": {"method": "bvar", "variables": ["growth", "unemp"], "lags": 1, "prior": "independent"},
              "identification": {"method": "released-scheme", "shocks": ["output", "labour"]},
              "inference": {"method": "posterior", "draws": 400, "load": "posterior.draws"},
              "outputs": [{"method": "responses", "horizon": 4}]
            }
            """;

    private RecordRelease() {}

    public static void main(String[] arguments) throws IOException {
        String version = Launch.svar("--version").assertDone().out().replaceAll("[^\\d.]", "");
        Release release = Release.named(version);
        if (Files.exists(release.folder())) {
            throw new IllegalStateException(version + " is recorded already. Raise the version first.");
        }
        Files.createDirectories(release.folder().resolve("jars"));
        try {
            for (String name : Release.PUBLIC_JARS.keySet()) {
                Files.copy(Jars.named(name), release.jar(name));
            }
            Files.write(release.names(), PublicNames.ofThisVersion());
            installPlugin(release);
            runAnalysis(release);
            RecordMethods.write(version);
        } finally {
            Product.stop();
        }
    }

    private static void installPlugin(Release release) {
        Path work = Places.scratch();
        Launch.of(Launch.launcher("plugin", "new", Release.SCHEME).directory(work.toFile()))
                .assertDone();
        Path project = work.resolve(Release.SCHEME);
        Launch.of(Launch.command("mvn", "-B", "-DskipTests", "package").directory(project.toFile()))
                .assertDone();
        Launch.of(release.svar(
                        release.home(), "plugin", "install", project.resolve("target/" + Release.SCHEME + ".jar")))
                .assertDone();
        // The note of where the plugin came from has an absolute path, which would hold nowhere else.
        Path source = release.home().resolve("plugins/" + Release.SCHEME + ".source");
        Places.write(source, Places.read(source).replaceAll("(?m)^source=.*", "source=" + Release.SCHEME + ".jar"));
    }

    private static void runAnalysis(Release release) throws IOException {
        Files.copy(Places.example("us-macro.csv"), release.folder().resolve(DATA));
        Places.write(release.analysis(), ANALYSIS);
        try (SvarKit kit = SvarKit.start()) {
            kit.plugins().load(release.home().resolve("plugins"));
            AnalysisRunner runner = kit.runner();
            Analysis loading = runner.read(release.analysis());
            String draws = release.draws().getFileName().toString();
            Results results =
                    runner.run(RunRequest.of(loading.without("inference.load").with("inference.save", draws))
                            .withFolders(List.of(release.folder())));
            // The analysis as run has absolute paths, which would hold nowhere else.
            Analysis portable =
                    results.analysis().with("data.file", "../" + DATA).without("inference.save");
            runner.export(
                    new Results(portable, results.provenance(), results.warnings(), results.findings()),
                    release.results());
        }
    }
}
