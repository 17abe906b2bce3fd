package org.svarkit.shell;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.apache.felix.gogo.jline.Builtin;
import org.apache.felix.gogo.jline.Converters;
import org.apache.felix.gogo.jline.Posix;
import org.apache.felix.gogo.jline.Procedural;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;
import org.apache.felix.service.command.Function;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.SvarException;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.Plugins;
import org.svarkit.api.run.Shell;

/** Offers the commands of the scope {@code svar} to Gogo, also to a host's own Gogo, and opens sessions on them. */
@Component(service = Shell.class, immediate = true)
public final class GogoShell implements Shell {
    private static final String TERMINAL = ".terminal";

    private final BundleContext context;
    private final CommandProcessor processor;
    private final AnalysisRunner runner;
    private final Plugins plugins;
    private final List<GogoCommand> commands = new ArrayList<>();
    private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

    @Activate
    public GogoShell(
            BundleContext context,
            @Reference CommandProcessor processor,
            @Reference AnalysisRunner runner,
            @Reference Plugins plugins) {
        this.context = context;
        this.processor = processor;
        this.runner = runner;
        this.plugins = plugins;
        Stream.of(AnalysisCommands.all(), ResultCommands.all(), PlatformCommands.all())
                .forEach(commands::addAll);
        commands.add(new GogoCommand("help [COMMAND]", "Lists these commands, or explains one.", (space, words) -> {
            Optional<String> topic = words.optional(Object.class).map(Object::toString);
            ShellHelp help = new ShellHelp(space, commands);
            return GogoCommand.printing(() -> topic.map(help::on).orElseGet(help::overview));
        }));
        commands.add(new GogoCommand("exit", "Leaves the shell.", (space, words) -> () -> {
            throw new Interpreter.Exit();
        }));
        commands.forEach(command ->
                offer("svar", (Function) (session, arguments) -> execute(command, session, arguments), command.name()));
        if (context.getProperty(Plugins.ALLOWED) != null) {
            // Felix's own would install a jar that then cannot start, and not say why.
            commands.stream()
                    .filter(command -> Set.of("install", "update").contains(command.name()))
                    .forEach(command -> offer(
                            "felix",
                            (Function) (session, arguments) -> execute(command, session, arguments),
                            command.name()));
        }
    }

    private Workspace workspace(CommandSession session, Monitor monitor) {
        return new Workspace(session, runner, plugins, new Installing(context, plugins), monitor);
    }

    @Deactivate
    void withdraw() {
        registrations.forEach(ServiceRegistration::unregister);
    }

    @Override
    public void interact(Path historyFile, Monitor monitor) {
        try (Terminal terminal = TerminalBuilder.builder()
                        .name("svar")
                        .system(true)
                        .dumb(true)
                        .nativeSignals(true)
                        .build();
                CommandSession session = open(terminal)) {
            new Prompt(terminal, new Interpreter(session, commands), workspace(session, monitor), historyFile).run();
        } catch (IOException failure) {
            throw new InputException("The terminal cannot be opened (" + failure + "). Give the commands as a script.");
        }
    }

    @Override
    public void run(Path script, Monitor monitor) {
        run(script, List.of(), monitor);
    }

    @Override
    public void run(Path script, List<String> arguments, Monitor monitor) {
        try (Terminal terminal = new org.jline.terminal.impl.DumbTerminal(
                        InputStream.nullInputStream(), new FileOutputStream(FileDescriptor.out));
                CommandSession session = open(terminal)) {
            workspace(session, monitor);
            session.put("args", new ArrayList<Object>(arguments));
            runLines(
                    script,
                    Files.readString(script).replace("\uFEFF", "").lines().toList(),
                    new Interpreter(session, commands));
        } catch (IOException unreadable) {
            throw new InputException(script.toString(), "the script cannot be read (" + unreadable + ").");
        }
    }

    /** One statement at a time, so that an error can name its line. */
    private static void runLines(Path script, List<String> lines, Interpreter interpreter) {
        for (int first = 0, end = 1; first < lines.size(); end++) {
            String statement = String.join("\n", lines.subList(first, end));
            if (end == lines.size() || !Prompt.isUnfinished(statement)) {
                try {
                    interpreter
                            .execute(statement)
                            .filter(value ->
                                    value instanceof Number && statement.strip().matches("(svar:)?value .*"))
                            .ifPresent(System.out::println);
                } catch (InputException | NoSolutionException refusal) {
                    throw new InputException(script + ", line " + (first + 1), refusal.getMessage());
                } catch (Interpreter.Exit leaving) {
                    return;
                }
                first = end;
            }
        }
    }

    /** Gogo's general commands are offered here, because starting their own bundle would open a second shell. */
    private CommandSession open(Terminal terminal) {
        offer("gogo", new Builtin(), "format", "new", "type");
        offer("gogo", new Procedural(), "each", "if", "not", "try", "until", "while", "break", "continue");
        offer(
                "gogo",
                new Posix(processor),
                "cat",
                "cd",
                "echo",
                "grep",
                "head",
                "ls",
                "pwd",
                "sleep",
                "sort",
                "tail",
                "wc");
        registrations.add(context.registerService(Converter.class, new Converters(context), null));
        CommandSession session = processor.createSession(terminal.input(), terminal.output(), terminal.output());
        session.put(TERMINAL, terminal);
        session.put("SCOPE", "svar:gogo:*");
        session.currentDir(Path.of("").toAbsolutePath());
        return session;
    }

    private void offer(String scope, Object target, String... functions) {
        registrations.add(context.registerService(
                Object.class,
                target,
                FrameworkUtil.asDictionary(Map.of(
                        CommandProcessor.COMMAND_SCOPE,
                        scope,
                        CommandProcessor.COMMAND_FUNCTION,
                        functions,
                        Constants.SERVICE_RANKING,
                        scope.equals("felix") ? 1 : 0))));
    }

    private @Nullable Object execute(GogoCommand command, CommandSession session, List<Object> arguments) {
        try {
            Words words = new Words(command.usage(), arguments);
            GogoCommand.Action action = command.action()
                    .apply(Workspace.of(session).orElseGet(() -> workspace(session, Monitor.SILENT)), words);
            words.end();
            return action.run();
        } catch (SvarException | CancellationException | Interpreter.Exit | InvalidPathException known) {
            throw known;
        } catch (RuntimeException crash) {
            throw new Interpreter.OwnFault(crash);
        }
    }
}
