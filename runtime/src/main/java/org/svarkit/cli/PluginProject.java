package org.svarkit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.svarkit.api.InputException;
import org.svarkit.runtime.Installation;

/** Writes a plugin's Maven project from the template. Our jars are in no public repository, so it gets its own. */
record PluginProject(Installation installation, String name) {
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
            "svarkit-bootstrap");

    PluginProject {
        if (!name.matches("[a-z][a-z0-9]*(-[a-z0-9]+){0,9}")) {
            throw new InputException(
                    "'" + name + "' cannot name a method. Use lower-case words joined by hyphens, as in my-scheme.");
        }
    }

    void write(Path folder) throws IOException {
        if (Files.exists(folder)) {
            throw new InputException(folder + " exists already. Choose another name, or move it away.");
        }
        String className = Arrays.stream(name.split("-"))
                        .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                        .collect(Collectors.joining())
                + "Identification";
        // The suffix keeps a name such as "native" from being a Java keyword.
        String packageName = "example." + name.replace("-", "") + "plugin";
        Map<String, String> words = Map.of(
                "@method@",
                name,
                "@class@",
                className,
                "@package@",
                packageName,
                "@version@",
                writeRepository(folder.resolve("repository")));
        String sources = "/java/" + packageName.replace('.', '/') + "/" + className;
        Map<String, String> files = Map.of(
                "pom.xml",
                "pom.xml",
                "README.md",
                "README.md",
                "Scheme.java",
                "src/main" + sources + ".java",
                "SchemeTest.java",
                "src/test" + sources + "Test.java");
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
            Files.writeString(
                    folder.resolve(library.getKey() + "-" + version + ".pom"),
                    "<project><modelVersion>4.0.0</modelVersion><groupId>org.svarkit</groupId><artifactId>"
                            + library.getKey() + "</artifactId><version>" + version + "</version></project>\n");
        }
        return version;
    }
}
