package org.svarkit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.runtime.Installation;

/** Writes a plugin's Maven project from the template. Our jars are in no public repository, so it gets its own. */
record PluginProject(Installation installation, String name, String kind) {
    static final Command.Flag KIND = new Command.Flag(
            "kind",
            "KIND",
            "For new: identification, estimator, prior, inference, output or reader. Default: identification.");

    private static final List<String> LIBRARIES = List.of(
            "svarkit-api",
            "svarkit-numerics",
            "svarkit-ejml",
            "svarkit-testkit",
            "svarkit-engine",
            "svarkit-expressions",
            "svarkit-restrictions",
            "svarkit-var",
            "svarkit-zeros",
            "svarkit-responses",
            "svarkit-bootstrap",
            "svarkit-bayes",
            "svarkit-posterior");
    private static final List<String> KINDS =
            List.of("identification", "estimator", "prior", "inference", "output", "reader");

    /** The jars that lie beside a library in {@code sdk/doc}, if it is one that plugins call. */
    private static final List<String> CLASSIFIERS = List.of("sources", "javadoc");

    PluginProject {
        Names.indexOf("--kind", "kind", kind, KINDS);
        if (!name.matches("[a-z][a-z0-9]*(-[a-z0-9]+){0,9}")) {
            throw new InputException(
                    "'" + name + "' cannot name a method. Use lower-case words joined by hyphens, as in my-scheme.");
        }
    }

    void write(Path folder) throws IOException {
        if (Files.exists(folder)) {
            throw new InputException(folder + " exists already. Choose another name, or move it away.");
        }
        String className =
                Arrays.stream(name.split("-")).map(PluginProject::capitalised).collect(Collectors.joining())
                        + capitalised(kind);
        // The suffix keeps a name such as "native" from being a Java keyword.
        String packageName = "example." + name.replace("-", "") + "plugin";
        Map<String, String> words = Map.of(
                "@method@",
                name,
                "@class@",
                className,
                "@package@",
                packageName,
                "@use@",
                use(),
                "@version@",
                writeRepository(folder.resolve("repository")));
        String sources = "/java/" + packageName.replace('.', '/') + "/" + className;
        Map<String, String> files = new HashMap<>(Map.of(
                "pom.xml",
                "pom.xml",
                "README.md",
                "README.md",
                capitalised(kind) + ".java",
                "src/main" + sources + ".java",
                capitalised(kind) + "Test.java",
                "src/test" + sources + "Test.java"));
        String exemptions = capitalised(kind) + "Exemptions.txt";
        if (Files.exists(installation.folder().resolve("sdk/template").resolve(exemptions))) {
            files.put(exemptions, "src/main/resources/" + PluginTest.OWN_EXEMPTIONS);
        }
        for (Map.Entry<String, String> file : files.entrySet()) {
            String text = Files.readString(
                    installation.folder().resolve("sdk/template").resolve(file.getKey()));
            for (Map.Entry<String, String> word : words.entrySet()) {
                text = text.replace(word.getKey(), word.getValue());
            }
            Path target = folder.resolve(file.getValue());
            Files.createDirectories(target.getParent());
            Files.writeString(target, text);
        }
    }

    private static String capitalised(String word) {
        return Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }

    private String use() {
        String step = "{\"method\": \"" + name + "\"}";
        return switch (kind) {
            case "reader" -> "It reads any `data.file` whose first line is `# " + name + "`.";
            case "estimator" -> "Name it in an analysis file as the `method` of the `model`.";
            case "prior" -> "Use it in the model `bvar` as `\"prior\": " + step + "`.";
            case "output" -> "Use it in an analysis file as `\"outputs\": [" + step + "]`.";
            default -> "Use it in an analysis file as `\"" + kind + "\": " + step + "`.";
        };
    }

    /** Returns the jars' version. It ends in their checksum, since Maven never looks twice at a version it has cached. */
    private String writeRepository(Path repository) throws IOException {
        List<Path> jars = Stream.of("lib", "bundles", "sdk")
                .flatMap(folder -> installation.jars(folder).stream())
                .toList();
        Map<String, byte[]> contents = new LinkedHashMap<>();
        CRC32 checksum = new CRC32();
        for (String library : LIBRARIES) {
            byte[] bytes = Files.readAllBytes(jars.stream()
                    .filter(jar -> jar.getFileName().toString().startsWith(library + "-"))
                    .findFirst()
                    .orElseThrow());
            contents.put(library, bytes);
            checksum.update(bytes);
        }
        String version =
                Main.class.getPackage().getImplementationVersion() + "-" + Long.toHexString(checksum.getValue());
        for (Map.Entry<String, byte[]> library : contents.entrySet()) {
            Path folder =
                    Files.createDirectories(repository.resolve("org/svarkit/" + library.getKey() + "/" + version));
            Files.write(folder.resolve(library.getKey() + "-" + version + ".jar"), library.getValue());
            for (String classifier : CLASSIFIERS) {
                Path jar = installation
                        .folder()
                        .resolve("sdk/doc/" + library.getKey() + "-"
                                + Main.class.getPackage().getImplementationVersion() + "-" + classifier + ".jar");
                if (Files.exists(jar)) {
                    Files.copy(jar, folder.resolve(library.getKey() + "-" + version + "-" + classifier + ".jar"));
                }
            }
            Files.writeString(
                    folder.resolve(library.getKey() + "-" + version + ".pom"),
                    "<project><modelVersion>4.0.0</modelVersion><groupId>org.svarkit</groupId><artifactId>"
                            + library.getKey() + "</artifactId><version>" + version + "</version></project>\n");
        }
        return version;
    }
}
