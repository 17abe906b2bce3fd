package org.svarkit.data.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.svarkit.api.InputException;
import org.svarkit.data.table.Cells;
import org.svarkit.data.table.Limits;
import org.svarkit.data.table.Row;
import org.svarkit.data.table.RowSource;
import org.svarkit.data.table.Stamp;

/** The rows of a text file whose cells are separated by one character, or by runs of blanks. */
public record DelimitedRows(TextFile file, char delimiter) implements RowSource {
    private static final int SAMPLE_CHARACTERS = 1 << 20;
    private static final int SAMPLE_LINES = 120;
    private static final int SAMPLE_CELLS = 40;
    private static final Pattern DECLARED = Pattern.compile("\"?sep=([^\"\r\n])\"?[\r\n]");

    /** Finds the delimiter unless it is given. */
    public static DelimitedRows of(TextFile file, Optional<String> given) throws IOException {
        String head = file.head(SAMPLE_CHARACTERS);
        Matcher declared = DECLARED.matcher(head);
        return new DelimitedRows(
                file,
                given.isPresent()
                        ? named(given.get())
                        : declared.lookingAt() ? declared.group(1).charAt(0) : detect(head));
    }

    private static char named(String name) {
        String text = Map.of("tab", "\t", "space", " ", "comma", ",", "semicolon", ";")
                .getOrDefault(name, name);
        if (text.length() != 1 || "\"\r\n\0".contains(text)) {
            throw new InputException("'" + name + "' cannot separate cells. Give one character, or tab or space.");
        }
        return text.charAt(0);
    }

    /** The first candidate that sets numbers or dates apart on most of the lines where any does. Commas come last, as numbers hold them too. */
    private static char detect(String head) {
        List<String> lines =
                head.lines().filter(line -> !line.isBlank()).limit(SAMPLE_LINES).toList();
        String candidates = "\t;| ,";
        long[] scores = candidates
                .chars()
                .mapToLong(candidate -> lines.stream()
                        .filter(line -> separates((char) candidate, line))
                        .count())
                .toArray();
        long best = Arrays.stream(scores).max().orElseThrow();
        for (int i = 0; i < scores.length; i++) {
            if (2 * scores[i] > best) {
                return candidates.charAt(i);
            }
        }
        return ',';
    }

    private static boolean separates(char delimiter, String line) {
        if (line.indexOf(delimiter) < 0 || (delimiter == '\t' && line.strip().indexOf('\t') < 0)) {
            return false;
        }
        List<String> cells =
                split(line, delimiter, SAMPLE_CELLS).stream().map(String::strip).toList();
        long values = cells.stream()
                .filter(cell -> !cell.isEmpty()
                        && (Cells.isNumber(cell) || Stamp.isDate(cell) || (delimiter == ' ' && Cells.isMissing(cell))))
                .count();
        boolean beforeComma = delimiter != ',' && cells.stream().anyMatch(cell -> cell.endsWith(","));
        // Blanks also stand inside names and dates, so they must leave numbers alone after the first cell or two.
        return cells.size() > 1
                && values > 0
                && !beforeComma
                && (delimiter != ' '
                        || (values >= cells.size() - 1
                                && (values == cells.size() || !line.contains(","))
                                && !Stamp.isDate(line.split(",", 2)[0])));
    }

    /** Splits one line outside double quotes, which are dropped. */
    public static List<String> split(String line, char delimiter, int most) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        boolean started = delimiter != ' ';
        for (int i = 0; i < line.length() && cells.size() < most; i++) {
            char letter = line.charAt(i);
            if (!quoted && (letter == delimiter || (delimiter == ' ' && letter == '\t'))) {
                if (started) {
                    cells.add(cell.toString());
                }
                cell.setLength(0);
                started = delimiter != ' ';
            } else {
                quoted ^= letter == '"';
                started = true;
                if (letter != '"') {
                    cell.append(letter);
                }
            }
        }
        if (started && cells.size() < most) {
            cells.add(cell.toString());
        }
        return cells;
    }

    @Override
    public void scan(Predicate<Row> visitor) throws IOException {
        boolean blanks = delimiter == ' ';
        // With a separator that never occurs, the library yields whole lines, and bounds their length.
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(blanks ? '\0' : delimiter)
                .quoteCharacter(blanks ? '\1' : '"')
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(!blanks && delimiter != '\t' && hasSpacedQuotes())
                .build(CsvRecordHandler.of(handler -> handler.maxFields(Limits.MOST_SERIES + 1)), file.open())) {
            for (CsvRecord record : reader) {
                int line = (int) record.getStartingLineNumber();
                List<String> cells =
                        blanks ? split(record.getField(0), ' ', Limits.MOST_SERIES + 2) : record.getFields();
                requireClosedQuotes(line, cells);
                if (!(line == 1
                                && DECLARED.matcher(String.join(String.valueOf(delimiter), cells) + "\n")
                                        .matches())
                        && !Row.of(line, cells).map(visitor::test).orElse(true)) {
                    return;
                }
            }
        } catch (CsvParseException malformed) {
            Throwable cause = malformed.getCause() == null ? malformed : malformed.getCause();
            throw new InputException("it is not a well-formed table (" + malformed.getMessage()
                    + (cause == malformed
                            ? ""
                            : "; "
                                    + String.valueOf(cause.getMessage())
                                            .lines()
                                            .findFirst()
                                            .orElse(""))
                    + "). Check its quotes; a line may have up to 100,000 cells and 16 million characters.");
        } catch (UncheckedIOException unreadable) {
            throw unreadable.getCause();
        }
    }

    private boolean hasSpacedQuotes() throws IOException {
        String head = file.head(1);
        return head.contains(delimiter + " \"") || head.contains("\" " + delimiter);
    }

    /** A quote that is never closed swallows the rest of the table into one cell, which would pass for a footnote. */
    private void requireClosedQuotes(int line, List<String> cells) {
        for (String cell : cells) {
            if (cell.length() > 4
                    && cell.indexOf('\n') >= 0
                    && cell.lines()
                            .skip(1)
                            .anyMatch(swallowed ->
                                    separates(delimiter, swallowed) && !Character.isLetter(swallowed.charAt(0)))) {
                throw new InputException("line " + line
                        + " opens a quote that is not closed before the next rows of numbers. Close or remove it.");
            }
        }
    }
}
