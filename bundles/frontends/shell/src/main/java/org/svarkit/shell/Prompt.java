package org.svarkit.shell;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.felix.gogo.runtime.EOFError;
import org.apache.felix.gogo.runtime.Parser;
import org.apache.felix.gogo.runtime.SyntaxError;
import org.apache.felix.service.command.Converter;
import org.apache.felix.service.command.Job;
import org.jline.builtins.Completers;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.svarkit.api.SvarException;
import org.svarkit.api.result.Results;

/** The interactive loop, with line editing, history and completion. An error or Ctrl-C ends a command, never the shell. */
final class Prompt {
    private final Terminal terminal;
    private final Interpreter interpreter;
    private final Workspace space;
    private final LineReader reader;

    Prompt(Terminal terminal, Interpreter interpreter, Workspace space, Path history) {
        this.terminal = terminal;
        this.interpreter = interpreter;
        this.space = space;
        this.reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(new DefaultParser().escapeChars(new char[0]))
                .completer(this::complete)
                .variable(LineReader.HISTORY_FILE, history)
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .build();
    }

    /** Whether the text ends inside a bracket or a quote, or in a backslash. */
    static boolean isUnfinished(String text) {
        try {
            new Parser(text).program();
            return text.endsWith("\\");
        } catch (SyntaxError malformed) {
            return malformed instanceof EOFError;
        }
    }

    void run() {
        terminal.handle(Terminal.Signal.INT, signal -> {
            Job job = interpreter.session().foregroundJob();
            if (!space.cancel() && job != null) {
                job.interrupt();
            }
        });
        print("SvarKit shell. 'help' lists the commands, Tab completes, and Ctrl-D leaves.");
        while (true) {
            try {
                // A run has printed its own summary.
                interpreter
                        .execute(read())
                        .filter(value -> !(value instanceof Results))
                        .ifPresent(value -> print(interpreter.session().format(value, Converter.INSPECT)));
            } catch (EndOfFileException | Interpreter.Exit leaving) {
                return;
            } catch (UserInterruptException lineAbandoned) {
                terminal.flush();
            } catch (SvarException | CancellationException refusal) {
                print(String.valueOf(refusal.getMessage()));
                if (Boolean.getBoolean("svarkit.debug")) {
                    refusal.printStackTrace(terminal.writer());
                }
            } catch (Interpreter.OwnFault fault) {
                print("This is a fault in SvarKit, not in your input. Please report it with the lines below.");
                fault.printStackTrace(terminal.writer());
            }
        }
    }

    private String read() {
        String text = reader.readLine("svar> ");
        while (isUnfinished(text)) {
            text += "\n" + reader.readLine("  ... ");
        }
        return text;
    }

    private void complete(LineReader lines, ParsedLine line, List<Candidate> candidates) {
        List<String> before = line.words().subList(0, line.wordIndex());
        // Inside "[a" or "a,b" only the last name is completed.
        String typed = line.word()
                .substring(0, Math.max(line.word().lastIndexOf('['), line.word().lastIndexOf(',')) + 1);
        new Completion(space, interpreter.commands())
                .candidates(before, line.word().substring(typed.length()))
                .forEach(word -> candidates.add(new Candidate(typed + word, word, null, null, null, null, true)));
        if (Completion.wantsFile(before)) {
            new Completers.FilesCompleter(interpreter.session().currentDir()).complete(lines, line, candidates);
        }
    }

    private void print(CharSequence text) {
        terminal.writer().println(text);
        terminal.flush();
    }
}
