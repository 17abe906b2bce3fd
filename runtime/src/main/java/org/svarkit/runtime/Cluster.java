package org.svarkit.runtime;

import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.method.DrawExecutor;
import org.svarkit.api.method.NoOptions;

/** An executor that runs on Apache Spark. Spark is the user's own, and is loaded only here. */
public interface Cluster extends DrawExecutor<NoOptions>, AutoCloseable {
    /** The name of the executor, for {@code RunRequest.withExecutor}. */
    String METHOD = "spark";

    /** Ends the Spark application. */
    @Override
    void close();

    /**
     * Offers the executor {@code spark} in this runtime. It connects when it first has work.
     *
     * @param master such as {@code spark://host:7077} or {@code local[2]}
     * @throws InputException if no Spark can be found
     */
    static Cluster attach(SvarKit kit, String master) {
        List<Path> jars = new ArrayList<>(kit.installation().jars("cluster"));
        ClassLoader parent = Cluster.class.getClassLoader();
        // Under spark-submit, Spark is there already.
        if (parent.getResource("org/apache/spark/SparkContext.class") == null) {
            jars.addAll(new Installation(sparkHome()).jars("jars"));
            parent = new OwnClassesOnly();
        }
        try {
            URL[] urls = new URL[jars.size()];
            for (int i = 0; i < urls.length; i++) {
                urls[i] = jars.get(i).toUri().toURL();
            }
            Cluster cluster = new URLClassLoader(urls, parent)
                    .loadClass("org.svarkit.spark.SparkCluster")
                    .asSubclass(Cluster.class)
                    .getConstructor(SvarKit.class, String.class)
                    .newInstance(kit, master);
            kit.register(DrawExecutor.class, METHOD, cluster);
            return cluster;
        } catch (ReflectiveOperationException | MalformedURLException | LinkageError unusable) {
            throw new InputException(
                    "--master", "this Spark cannot be used (" + unusable + "). SvarKit needs Spark 4.");
        }
    }

    private static Path sparkHome() {
        List<Path> submitters = Arrays.stream(
                        System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .map(folder -> Path.of(folder, "spark-submit"))
                .filter(Files::exists)
                .flatMap(script -> {
                    try {
                        return Stream.of(
                                script.toRealPath().resolveSibling("..").normalize());
                    } catch (IOException broken) {
                        return Stream.empty();
                    }
                })
                .toList();
        return Stream.concat(
                        Stream.ofNullable(System.getenv("SPARK_HOME")).map(Path::of),
                        submitters.stream().flatMap(Cluster::withPythonPackages))
                .filter(home -> Files.isDirectory(home.resolve("jars")))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "--master",
                        "no Spark was found. Set SPARK_HOME to a Spark 4 with its folder 'jars'"
                                + (submitters.isEmpty()
                                        ? ", or put spark-submit on the PATH."
                                        : "; the spark-submit on the PATH has none beside it.")));
    }

    /** A folder itself, and where pip puts Spark if the folder is a Python environment. */
    private static Stream<Path> withPythonPackages(Path prefix) {
        File[] pythons = prefix.resolve("lib").toFile().listFiles((folder, name) -> name.startsWith("python"));
        return Stream.concat(
                Stream.of(prefix, prefix.resolve("Lib/site-packages/pyspark")),
                Stream.ofNullable(pythons)
                        .flatMap(Arrays::stream)
                        .sorted()
                        .flatMap(python -> Stream.of("site-packages/pyspark", "dist-packages/pyspark")
                                .map(python.toPath()::resolve)));
    }
}
