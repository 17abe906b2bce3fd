package org.svarkit.itests.scale;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Assumptions;
import org.svarkit.fixtures.Places;

/** A Spark master and two workers, each a process of its own on 127.0.0.1. */
public final class Standalone implements AutoCloseable {
    private final Path folder = Places.scratch();
    private final List<Process> processes = new ArrayList<>();
    private final int port = freePort();

    public Standalone() throws IOException, InterruptedException {
        try {
            start("master", "org.apache.spark.deploy.master.Master", "--port", Integer.toString(port));
            await(() -> log("master").contains("ALIVE"), () -> log("master"));
            for (String name : List.of("first", "second")) {
                start(
                        name,
                        "org.apache.spark.deploy.worker.Worker",
                        "--cores",
                        "1",
                        "--memory",
                        "1g",
                        "--work-dir",
                        folder.resolve(name).toString(),
                        url());
            }
            await(() -> log("master").split("Registering worker").length > 2, () -> log("first"));
        } catch (IOException | InterruptedException | AssertionError failure) {
            close();
            throw failure;
        }
    }

    /** Spark as Maven fetched it. A build with -Dquick has it only with -Dspark. */
    static Path home() {
        Assumptions.assumeTrue(Files.isDirectory(Places.installation().resolve("cluster")), "built without Spark");
        return Places.root().resolve("spark/target/home");
    }

    public static ProcessBuilder withSpark(ProcessBuilder command) {
        command.environment()
                .putAll(Map.of(
                        "SPARK_HOME", home().toString(), "SPARK_LOCAL_IP", "127.0.0.1", "SPARK_SCALA_VERSION", "2.13"));
        return command;
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    static void await(BooleanSupplier condition, Supplier<String> account) throws InterruptedException {
        for (long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(4);
                !condition.getAsBoolean();
                Thread.sleep(50)) {
            assertTrue(System.nanoTime() < deadline, account);
        }
    }

    public String url() {
        return "spark://127.0.0.1:" + port;
    }

    /** Kills the worker that owns an executor, and the executor with it. */
    void killWorkerOf(long executor) {
        Process worker = processes.stream()
                .filter(process -> process.descendants().anyMatch(child -> child.pid() == executor))
                .findFirst()
                .orElseThrow();
        kill(worker);
    }

    private void start(String name, String main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                home().resolve("jars") + "/*",
                main,
                "--host",
                "127.0.0.1",
                "--webui-port",
                "0"));
        command.addAll(List.of(arguments));
        processes.add(withSpark(new ProcessBuilder(command))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start());
    }

    private String log(String name) {
        return Places.read(folder.resolve(name + ".log"));
    }

    private static void kill(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void close() {
        processes.forEach(Standalone::kill);
    }
}
