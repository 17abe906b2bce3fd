package org.svarkit.data;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.data.table.Limits;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.Row;
import org.svarkit.data.table.RowSource;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.table.Tables;
import org.svarkit.data.text.DelimitedRows;
import org.svarkit.data.text.TextFile;

/** Reads JMulTi's text files: a comment, the first date in angle brackets, the names, and the numbers. */
@Component(service = DataReader.class, property = Method.NAME + "=jmulti")
public final class JmultiDataReader implements DataReader<NoOptions> {
    private static final int LONGEST = 64 << 20;
    private static final Pattern START = Pattern.compile("\\s*<\\s*(\\d{1,4})\\s*(?:([QqMm.])\\s*(\\d\\d?))?\\s*>");

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Reads a JMulTi data file.",
                "Lütkepohl and Krätzig (2004)",
                "{\"method\": \"jmulti\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1)
                .replaceFirst("^[ïþÿ»¿]+", "")
                .replace("\0", "")
                .stripLeading();
        return START.matcher(withoutComments(text)).lookingAt()
                        || (text.startsWith("/*")
                                && fileName.toLowerCase(Locale.ROOT).endsWith(".dat"))
                ? Recognition.LIKELY
                : Recognition.NO;
    }

    @Override
    public Dataset read(Path file, NoOptions options, RunContext context) throws IOException {
        if (Files.size(file) > LONGEST) {
            throw new InputException("it is larger than 64 MiB, the limit for a JMulTi file. Save it as CSV.");
        }
        String text = withoutComments(TextFile.of(file, Optional.empty()).head(LONGEST));
        Matcher start = START.matcher(text);
        Period first = start.lookingAt() ? first(start) : Period.row(1);
        String table = start.lookingAt() ? start.group().replaceAll("[^\r\n]", "") + text.substring(start.end()) : text;
        RowSource rows = new RowSource() {
            @Override
            public void scan(Predicate<Row> visitor) {
                Iterator<String> lines = table.lines().iterator();
                boolean more = true;
                for (int line = 1; more && lines.hasNext(); line++) {
                    more = Row.of(line, DelimitedRows.split(lines.next(), ' ', Limits.MOST_SERIES + 1))
                            .map(visitor::test)
                            .orElse(true);
                }
            }

            @Override
            public char delimiter() {
                return ' ';
            }
        };
        return Tables.read(rows, TableOptions.withDateColumn("none"), Notes.of(file, context))
                .startingIn(first);
    }

    private static Period first(Matcher start) {
        int year = Integer.parseInt(start.group(1));
        if (start.group(2) == null) {
            return year < 1000 ? Period.row(year) : Period.year(year);
        }
        int season = Integer.parseInt(start.group(3));
        boolean monthly = start.group(2).equalsIgnoreCase("M")
                || (start.group(2).equals(".") && start.group(3).length() == 2);
        if (season < 1 || season > (monthly ? 12 : 4)) {
            throw new InputException(
                    Notes.quoted(start.group().strip()) + " is not a date. Write it as <1960 Q1> or <1960 M1>.");
        }
        return monthly ? Period.month(year, season) : Period.quarter(year, season);
    }

    /** Keeps the line breaks, so that line numbers stay right. */
    private static String withoutComments(String text) {
        StringBuilder plain = new StringBuilder();
        int from = 0;
        for (int open = text.indexOf("/*"); open >= 0; open = text.indexOf("/*", from)) {
            int close = text.indexOf("*/", open + 2);
            if (close < 0) {
                break;
            }
            plain.append(text, from, open).append(text.substring(open, close).replaceAll("[^\r\n]", ""));
            from = close + 2;
        }
        return plain.append(text, from, text.length()).toString();
    }
}
