package org.svarkit.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;

/** Runs a little of the usual commands, so that the launcher can have the JVM archive the classes that they load. */
final class Rehearsal {
    private Rehearsal() {}

    /** @param arguments the folder of the examples, and one to write to */
    public static void main(String[] arguments) {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
        Console console = new Console(nowhere, nowhere, true);
        Path examples = Path.of(arguments[0]);
        Preloading.begin();
        VectorModule.load();
        Main.execute(List.of("methods"), console);
        Main.execute(List.of("describe", "var"), console);
        Main.execute(List.of("check", examples.resolve("monetary.json").toString()), console);
        for (String example : List.of("monetary", "signs", "bayesian")) {
            Main.execute(run(examples.resolve(example + ".json"), arguments[1]), console);
        }
        // With plugins, and for the service, the framework loads classes of its own.
        System.clearProperty("svarkit.index");
        Main.execute(run(examples.resolve("monetary.json"), arguments[1]), console);
        System.exit(0);
    }

    private static List<String> run(Path analysis, String folder) {
        return List.of("run", analysis.toString(), "--set", "inference.draws=64", "--out", folder);
    }
}
