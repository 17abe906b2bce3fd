package org.svarkit.cli;

import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.svarkit.api.MethodException;
import org.svarkit.api.Names;
import org.svarkit.api.SvarException;
import org.svarkit.runtime.BundleCache;

/** The command line. Exit status: 0 done, 2 refused or no answer, 1 our own fault. */
public final class Main {
    private static final List<Command> COMMANDS = List.of(
            new RunCommand(),
            new CheckCommand(),
            new DataCommand(),
            new InitCommand(),
            new ReportCommand(),
            new SchemaCommand(),
            new MethodsCommand(),
            new DescribeCommand(),
            new ShellCommand(),
            new ServeCommand(),
            new WorkbenchCommand(),
            new PluginCommand());

    private static final Set<String> WITHOUT_KERNELS =
            Set.of("check", "describe", "methods", "schema", "--help", "--version");

    private Main() {}

    public static void main(String[] arguments) {
        Preloading.begin();
        if (arguments.length > 0 && !WITHOUT_KERNELS.contains(arguments[0])) {
            VectorModule.load();
        }
        // Otherwise the class path is searched for a parser once for each component.
        System.getProperties()
                .putIfAbsent(
                        "javax.xml.parsers.SAXParserFactory",
                        "com.sun.org.apache.xerces.internal.jaxp.SAXParserFactoryImpl");
        Runtime.getRuntime().addShutdownHook(new Thread(BundleCache::discardAll));
        Console console = Console.system();
        int status = execute(List.of(arguments), console);
        if (console.out().checkError() && status == 0) {
            console.err().println("svar: the output could not be written in full. Check that its disk has room.");
            status = 2;
        }
        System.exit(status);
    }

    /** Runs one command and returns its exit status. */
    static int execute(List<String> words, Console console) {
        List<String> arguments =
                words.stream().filter(word -> !word.equals(Debugging.FLAG)).toList();
        Debugging.set(arguments.size() < words.size());
        try {
            if (arguments.isEmpty() || Set.of("help", "--help", "-h").contains(arguments.get(0))) {
                (arguments.isEmpty() ? console.err() : console.out()).print(usage());
                return arguments.isEmpty() ? 2 : 0;
            }
            if (arguments.get(0).equals("--version")) {
                console.out().println("SvarKit " + Main.class.getPackage().getImplementationVersion());
                return 0;
            }
            Command command = COMMANDS.get(Names.indexOf(
                    "",
                    "command",
                    arguments.get(0),
                    COMMANDS.stream().map(Command::name).toList()));
            if (arguments.contains("--help") || arguments.contains("-h")) {
                console.out().print(Arguments.help(command));
            } else {
                command.run(new Arguments(command, arguments.subList(1, arguments.size())), console);
            }
            return 0;
        } catch (MethodException failure) {
            return failure.provider().startsWith("org.svarkit.")
                    ? ourFault(failure, console)
                    : refused(failure, console);
        } catch (SvarException | CancellationException | InvalidPathException refusal) {
            return refused(refusal, console);
        } catch (RuntimeException | LinkageError failure) {
            return ourFault(failure, console);
        }
    }

    private static int refused(RuntimeException refusal, Console console) {
        console.err().println("svar: " + refusal.getMessage());
        if (Debugging.isOn()) {
            refusal.printStackTrace(console.err());
        }
        return 2;
    }

    private static int ourFault(Throwable failure, Console console) {
        console.err()
                .println("svar: this is a fault in SvarKit, not in your input. Please report it with the lines below.");
        failure.printStackTrace(console.err());
        return 1;
    }

    private static String usage() {
        return COMMANDS.stream()
                .map(command -> String.format(Locale.ROOT, "  %-10s %s%n", command.name(), command.summary()))
                .collect(
                        Collectors.joining(
                                "",
                                "Usage: svar COMMAND [OPTIONS]\n\n",
                                "\n'svar COMMAND --help' lists a command's options. Any command takes --debug, for a log and whole stack traces.\n"));
    }
}
