package org.svarkit.cli;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Plugins;
import org.svarkit.api.run.Step;
import org.svarkit.runtime.SvarKit;

/** {@code svar plugin test}. The oracles are in the test kit, which no other command loads. */
final class PluginTest {
    static final Command.Flag STEP = new Command.Flag(
            "step", "JSON", "For test: a method with its options, in place of its example. May be repeated.");
    static final Command.Flag EXEMPTIONS = new Command.Flag(
            "exemptions", "FILE", "For test: checks that do not apply, under their reasons, beside the jar's own.");
    static final Command.Flag OUT =
            new Command.Flag("out", "DIR", "For test: the folder for the analyses that show a fault. Default: faults.");

    static final String OWN_EXEMPTIONS = "META-INF/svarkit/exemptions.txt";

    private PluginTest() {}

    static void run(SvarKit kit, Path jar, Arguments arguments, Console console) throws IOException {
        Plugins.Plugin plugin = kit.plugins().install(jar);
        if (plugin.methods().isEmpty()) {
            throw new InputException(plugin + " offers no method to test.");
        }
        List<Step> steps = arguments.values(STEP.name()).stream()
                .map(json -> new Step(kit.runner().parse(json).keys()))
                .toList();
        steps.forEach(step ->
                Names.indexOf("--step", "method", String.valueOf(step.keys().get("method")), plugin.methods()));
        Optional<String> file = arguments.value(EXEMPTIONS.name());
        String excused = ownExemptions(jar) + "\n\n" + (file.isPresent() ? Files.readString(Path.of(file.get())) : "");
        Path evidence = Path.of(arguments.value(OUT.name()).orElse("faults"));
        List<URL> testKit = new ArrayList<>();
        for (Path library : kit.installation().jars("sdk")) {
            testKit.add(library.toUri().toURL());
        }
        Consumer<String> report = console.out()::println;
        try (URLClassLoader loader =
                new URLClassLoader(testKit.toArray(URL[]::new), PluginTest.class.getClassLoader())) {
            long faults = (Long) loader.loadClass("org.svarkit.testkit.oracles.PluginOracles")
                    .getMethod(
                            "run",
                            AnalysisRunner.class,
                            String.class,
                            List.class,
                            String.class,
                            Path.class,
                            Consumer.class)
                    .invoke(null, kit.runner(), plugin.symbolicName(), steps, excused, evidence, report);
            if (faults > 0) {
                throw new InputException(plugin + " fails " + faults + (faults == 1 ? " check." : " checks.")
                        + (Files.isDirectory(evidence) ? " The analyses that show it are in " + evidence + "." : ""));
            }
        } catch (InvocationTargetException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failed);
        } catch (ReflectiveOperationException missing) {
            throw new IllegalStateException("the installation is damaged: it has no test kit", missing);
        }
        console.out().println("No fault found in " + plugin + ".");
    }

    private static String ownExemptions(Path plugin) throws IOException {
        try (JarFile jar = new JarFile(plugin.toFile())) {
            JarEntry entry = jar.getJarEntry(OWN_EXEMPTIONS);
            return entry == null ? "" : new String(jar.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
