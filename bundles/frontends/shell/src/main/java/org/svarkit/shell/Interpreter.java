package org.svarkit.shell;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.apache.felix.gogo.runtime.CommandNotFoundException;
import org.apache.felix.gogo.runtime.SyntaxError;
import org.apache.felix.service.command.CommandSession;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.SvarException;

/** Hands text to Gogo, and turns what goes wrong into the user's terms. */
record Interpreter(CommandSession session, List<GogoCommand> commands) {
    private static final Pattern QUOTED_OR_COMMENT =
            Pattern.compile("'[^']*+'|\"[^\"]*+\"|%\\([^)]*+\\)|(?:#|//)\\s.*");

    /** Unquoted, Gogo would take "> 0" for a redirection and write a file named 0. */
    private static final Pattern BARE_INEQUALITY = Pattern.compile("[<>]=?\\s*-?[\\d.]+(\\s|]|$)");

    /** Gogo would assign the word "run" itself. */
    private static final Pattern BARE_RUN = Pattern.compile("^\\s*(\\w+)\\s*=\\s*(?:svar:)?run\\s*$");

    /** Gogo would read the name 1d as Java's literal of the number 1. */
    private static final Pattern NUMBER_LIKE_NAME =
            Pattern.compile(QUOTED_OR_COMMENT.pattern() + "|(?<![^\\s\\[=])(\\d+[dDfF])(?![^\\s\\]);])");

    /** Unquoted, Gogo takes * for file names, and what stands in brackets for a command. */
    private static final Pattern BARE_FORMULA = Pattern.compile(
            "\\b(series|set|data|model|identification|inference|output)\\s.*(\\w\\(|[*^?]|\\s[-+/]\\s)");

    /** Ends the shell. */
    static final class Exit extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    Optional<Object> execute(String text) {
        try {
            return evaluate(text);
        } catch (InputException refusal) {
            if (BARE_FORMULA
                            .matcher(QUOTED_OR_COMMENT.matcher(text).replaceAll(""))
                            .find()
                    && refusal.key().isEmpty()) {
                throw new InputException(
                        "put a formula or restriction in quotes, as in: series growth '100 * dlog(gdp)'. Outside them, * and brackets mean something to the shell.");
            }
            throw refusal;
        }
    }

    private Optional<Object> evaluate(String text) {
        if (BARE_INEQUALITY
                .matcher(QUOTED_OR_COMMENT.matcher(text).replaceAll(""))
                .find()) {
            throw new InputException("put a restriction in quotes: outside them, < and > redirect to a file.");
        }
        String quoted = NUMBER_LIKE_NAME.matcher(text).replaceAll(word -> word.group(1) == null ? "$0" : "'$1'");
        try {
            return Optional.ofNullable(
                    session.execute(BARE_RUN.matcher(quoted).replaceFirst("svar:run; $1 = (svar:results)")));
        } catch (SvarException | CancellationException | Exit known) {
            throw known;
        } catch (InterruptedException stopped) {
            throw new CancellationException("The command was stopped.");
        } catch (CommandNotFoundException unknown) {
            throw new InputException(Names.unknown(
                    "command",
                    unknown.getCommand(),
                    commands.stream().map(GogoCommand::name).toList()));
        } catch (OwnFault fault) {
            throw fault;
        } catch (Exception refusedByGogo) {
            throw new InputException(
                    refusedByGogo instanceof SyntaxError
                            ? "the command is malformed: " + refusedByGogo.getMessage() + "."
                            : String.valueOf(refusedByGogo.getMessage()).startsWith("no matches found")
                                    ? refusedByGogo.getMessage() + ". If these are no file names, put them in quotes."
                                    : refusedByGogo.toString());
        }
    }

    /** A crash in one of our commands, as opposed to a misuse of one of Gogo's. */
    static final class OwnFault extends RuntimeException {
        private static final long serialVersionUID = 1;

        OwnFault(RuntimeException cause) {
            super(cause);
        }
    }
}
