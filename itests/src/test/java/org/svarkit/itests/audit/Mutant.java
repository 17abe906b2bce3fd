package org.svarkit.itests.audit;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.svarkit.fixtures.Places;

/**
 * One formula, broken on purpose.
 *
 * @param row its id in docs/coverage.md
 * @param source a file of a bundle, below org/svarkit
 * @param right text that stands there once
 */
record Mutant(String row, String source, String right, String wrong) {

    /** The tests that docs/coverage.md names for the row. */
    List<String> tests() {
        return Places.read(Places.root().resolve("docs/coverage.md"))
                .lines()
                .filter(line -> line.startsWith("| " + row + " |"))
                .flatMap(line -> Pattern.compile("`(\\w+(IT|Test)(#\\w+)?)`")
                        .matcher(line)
                        .results())
                .map(match -> match.group(1))
                .toList();
    }

    /** Compiles a changed copy of the source into a copy of the product, which it returns. The checkout is only read. */
    Path install(Path folder) throws IOException {
        Path bundle = bundle();
        String text = Places.read(bundle.resolve(path()));
        if (text.split(Pattern.quote(right), -1).length != 2) {
            throw new IOException(source + " must have this exactly once: " + right);
        }
        Path classes = compile(Places.write(folder.resolve(source), text.replace(right, wrong)), folder);
        Path product = folder.resolve("svarkit");
        copy(Places.installation(), product);
        for (Path jar : jars(product)) {
            try (FileSystem contents = FileSystems.newFileSystem(jar)) {
                copy(classes, contents.getPath("/"));
            }
        }
        return product;
    }

    /** What the bundles' tests need on the class path. Those that run an analysis are given the changed product. */
    List<Path> unitClasses(Path product) throws IOException {
        try (Stream<Path> bundles = Files.walk(Places.root().resolve("bundles"), 2)) {
            return Stream.concat(
                            jars(product).stream(),
                            bundles.map(bundle -> bundle.resolve("target/quick/test-classes"))
                                    .filter(Files::isDirectory))
                    .toList();
        }
    }

    /** Those that hold the source's class. Each bundle that uses a class of {@code common} has a copy of it. */
    private List<Path> jars(Path product) throws IOException {
        List<Path> holders = new ArrayList<>();
        for (Path jar : files(product.resolve("bundles"))) {
            try (FileSystem contents = FileSystems.newFileSystem(jar)) {
                if (Files.exists(contents.getPath("org/svarkit/" + source.replace(".java", ".class")))) {
                    holders.add(jar);
                }
            }
        }
        if (holders.isEmpty()) {
            throw new IOException("no bundle of the product has " + source);
        }
        return holders;
    }

    private String path() {
        return "src/main/java/org/svarkit/" + source;
    }

    private Path bundle() throws IOException {
        try (Stream<Path> bundles = Files.walk(Places.root().resolve("bundles"), 2)) {
            return bundles.filter(bundle -> Files.exists(bundle.resolve(path())))
                    .findFirst()
                    .orElseThrow(() -> new IOException("no bundle has " + source));
        }
    }

    private static Path compile(Path file, Path folder) throws IOException {
        Path classes = Files.createDirectory(folder.resolve("classes"));
        String libraries = Stream.concat(
                        files(Places.installation()).stream()
                                .map(Path::toString)
                                .filter(name -> name.endsWith(".jar")),
                        Stream.of(System.getProperty("java.class.path")))
                .collect(Collectors.joining(File.pathSeparator));
        String[] arguments = {
            "-proc:none",
            "-encoding",
            "UTF-8",
            "--release",
            "17",
            "-cp",
            libraries,
            "-d",
            classes.toString(),
            file.toString()
        };
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments) != 0) {
            throw new IOException("it does not compile");
        }
        return classes;
    }

    private static void copy(Path from, Path to) throws IOException {
        for (Path file : files(from)) {
            Path target = to.resolve(from.relativize(file).toString());
            Files.createDirectories(target.getParent());
            Files.copy(file, target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }
}
