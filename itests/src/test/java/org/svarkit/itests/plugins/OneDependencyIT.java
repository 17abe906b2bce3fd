package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.runtime.Installation;
import org.svarkit.runtime.SvarKit;

/** A host whose only dependency is {@code svarkit-embedded}, as one jar. The command {@code itests/embedding} builds it with Maven. */
public final class OneDependencyIT {
    private static final String HOST = """
        import java.nio.file.Path; import java.util.*; import org.svarkit.api.Matrix; import org.svarkit.api.data.*; import org.svarkit.api.run.*;
        public class Host {
            public static void main(String[] plugins) {
                var random = new Random(1);
                var request = RunRequest.of(Analysis.EMPTY.model(Step.of("var").with("variables", List.of("x")).with("lags", 1)).identification(Step.of("scaled")))
                        .withData(Dataset.of(Period.of("1990Q1"), List.of("x"), Matrix.of(80, 1, (t, i) -> random.nextGaussian())));
                try (var kit = org.svarkit.runtime.SvarKit.start()) {
                    for (String jar : plugins) {
                        kit.plugins().install(Path.of(jar));
                        var results = kit.runner().run(request);
                        System.out.print(Math.round(results.array("identification/impact").value(0) / Math.sqrt(results.array("model/covariance").value(0))) + " ");
                    }
                }
            }
        }""";
    private static final String POM = """
        <project><modelVersion>4.0.0</modelVersion><groupId>example</groupId><artifactId>host</artifactId><version>1</version>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <repositories><repository><id>svarkit</id><url>%s</url></repository></repositories>
        <dependencies><dependency><groupId>org.svarkit</groupId><artifactId>svarkit-embedded</artifactId><version>%s</version></dependency></dependencies>
        <build><plugins><plugin><artifactId>maven-compiler-plugin</artifactId><version>3.16.0</version></plugin>
        <plugin><artifactId>maven-shade-plugin</artifactId><version>3.6.0</version>
        <executions><execution><phase>package</phase><goals><goal>shade</goal></goals></execution></executions></plugin></plugins></build></project>""";

    /** Deploys the checkout to a folder, and builds the host against that alone, outside the checkout. */
    public static void main(String[] arguments) throws IOException {
        Path outside = Files.createTempDirectory("svarkit-host");
        Path repository = outside.resolve("repository");
        Launch.of(Launch.command(
                                "mvn",
                                "-B",
                                "-q",
                                "deploy",
                                "-Dquick",
                                "-Dmaven.test.skip",
                                "-Dmaven.install.skip",
                                "-pl",
                                "embedded",
                                "-am",
                                "-DaltDeploymentRepository=host::" + repository.toUri())
                        .directory(Places.root().toFile()))
                .assertDone();
        Path project = outside.resolve("host");
        Places.write(project.resolve("pom.xml"), POM.formatted(repository.toUri(), version()));
        Places.write(project.resolve("src/main/java/Host.java"), HOST);
        Launch.of(Launch.command("mvn", "-B", "-q", "package", "-Dmaven.repo.local=" + outside.resolve("local"))
                        .directory(project.toFile()))
                .assertDone();
        assertSwapsPlugins(project.resolve("target/host-1.jar"), "Host");
        Launch.of(Launch.command("rm", "-r", outside)).assertDone();
        System.out.println("A shaded host with one dependency ran, and swapped a plugin.");
    }

    private static String version() {
        return SvarKit.class.getPackage().getImplementationVersion();
    }

    @Test
    void aShadedHostStartsSwapsAPluginAndLeavesNoFiles() throws IOException {
        Path built = Places.root()
                .resolve("embedded")
                .resolve(Places.root()
                        .resolve("distribution")
                        .relativize(Places.installation().getParent()));
        Path embedded = built.resolve("svarkit-embedded-" + version() + ".jar");
        Assumptions.assumeTrue(Files.exists(embedded), "this build has not made svarkit-embedded");
        Path shaded = Places.scratch().resolve("host.jar");
        Set<String> names = new HashSet<>();
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(shaded)))) {
            out.setLevel(0);
            for (Path jar : Stream.concat(
                            Stream.of(embedded),
                            new Installation(Places.installation())
                                    .jars("lib").stream()
                                            .filter(lib -> !lib.toString().contains("commons-cli")))
                    .toList()) {
                try (ZipFile zip = new ZipFile(jar.toFile())) {
                    for (ZipEntry entry :
                            zip.stream().filter(one -> names.add(one.getName())).toList()) {
                        out.putNextEntry(new ZipEntry(entry.getName()));
                        zip.getInputStream(entry).transferTo(out);
                    }
                }
            }
        }
        assertSwapsPlugins(shaded, Places.write(shaded.resolveSibling("Host.java"), HOST));
    }

    private static void assertSwapsPlugins(Path jar, Object mainClass) throws IOException {
        Path temporary = Places.scratch();
        Launch launch = Launch.of(Launch.command(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                jar,
                mainClass,
                PluginJar.scheme("1.0.0", "2").build(),
                PluginJar.scheme("2.0.0", "3").build()));
        assertEquals(new Launch(0, "2 3 ", ""), launch);
        try (Stream<Path> left = Files.list(temporary)) {
            assertEquals(List.of(), left.toList());
        }
    }
}
