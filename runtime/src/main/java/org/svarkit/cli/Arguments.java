package org.svarkit.cli;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;

/** The flags and operands of one command. */
final class Arguments {
    private final Command command;
    private final CommandLine line;

    Arguments(Command command, List<String> words) {
        this.command = command;
        Options options = new Options();
        command.flags()
                .forEach(flag ->
                        options.addOption(null, flag.name(), !flag.value().isEmpty(), flag.description()));
        try {
            line = DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .setStripLeadingAndTrailingQuotes(false)
                    .get()
                    .parse(options, words.toArray(String[]::new));
        } catch (UnrecognizedOptionException unknown) {
            throw new InputException(Names.unknown(
                    "flag",
                    unknown.getOption(),
                    command.flags().stream().map(flag -> "--" + flag.name()).toList()));
        } catch (ParseException malformed) {
            throw new InputException(malformed.getMessage() + ". See 'svar " + command.name() + " --help'.");
        }
    }

    static String help(Command command) {
        return command.flags().stream()
                .map(flag -> String.format(
                        Locale.ROOT, "  %-22s %s%n", "--" + flag.name() + " " + flag.value(), flag.description()))
                .collect(Collectors.joining(
                        "",
                        "Usage: svar " + command.name() + " " + command.operands() + "\n" + command.summary() + "\n\n",
                        ""));
    }

    /** @throws InputException if there are fewer or more */
    List<String> operands(int fewest, int most) {
        if (line.getArgList().size() < fewest || line.getArgList().size() > most) {
            throw new InputException("write 'svar " + (command.name() + " " + command.operands()).strip()
                    + "'. See 'svar " + command.name() + " --help'.");
        }
        return line.getArgList();
    }

    String operand() {
        return operands(1, 1).get(0);
    }

    boolean has(String flag) {
        return line.hasOption(flag);
    }

    List<String> values(String flag) {
        return has(flag) ? List.of(line.getOptionValues(flag)) : List.of();
    }

    /** The last one given. */
    Optional<String> value(String flag) {
        return values(flag).stream().reduce((earlier, later) -> later);
    }

    Optional<Long> number(String flag) {
        try {
            return value(flag).map(Long::valueOf);
        } catch (NumberFormatException notWhole) {
            throw new InputException(
                    "--" + flag, "give a whole number, not '" + value(flag).orElse("") + "'.");
        }
    }
}
