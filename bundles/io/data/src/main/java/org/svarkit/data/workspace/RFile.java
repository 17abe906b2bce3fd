package org.svarkit.data.workspace;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.tools.bzip2.CBZip2InputStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.data.table.Headings;
import org.svarkit.data.table.Stamp;
import org.tukaani.xz.XZInputStream;

/** The data frames, time series, matrices and vectors in a file of R's saveRDS or save, also inside lists. */
public final class RFile {

    private static final Map<Double, Frequency> FREQUENCIES = Map.of(
            1.0, Frequency.ANNUAL, 2.0, Frequency.HALF_YEARLY, 4.0, Frequency.QUARTERLY, 12.0, Frequency.MONTHLY);
    private static final int XZ_MEMORY_KIB = 128 << 10;
    private static final int MOST_DAYS = 1_000_000;

    private final List<Frame> frames = new ArrayList<>();

    private RFile() {}

    public static List<Frame> frames(Path file) throws IOException {
        RFile found = new RFile();
        try {
            ByteBuffer bytes = ByteBuffer.wrap(unpacked(file));
            boolean workspace = bytes.get(0) == 'R';
            byte format = bytes.get(workspace ? 5 : 0);
            if (format == 'A') {
                throw new InputException(
                        "it was saved with ascii = TRUE, which is not read. Save it again in R with saveRDS(x, \"data.rds\").");
            }
            RValue saved = RStream.parse(bytes.position(workspace ? 7 : 2)
                    .order(format == 'B' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN));
            (workspace ? saved.byName() : Map.of("x", saved)).forEach(found::add);
        } catch (InputException refusal) {
            throw refusal;
        } catch (IOException | RuntimeException | StackOverflowError damaged) {
            throw new InputException(
                    "it is damaged or cut short, packed by zstd, or no file of R. Save it again in R with saveRDS(x, \"data.rds\").");
        }
        if (found.frames.isEmpty()) {
            throw new InputException(
                    "it has no data frame, time series, matrix or vector of numbers. Save one in R with saveRDS(as.data.frame(x), \"data.rds\").");
        }
        return found.frames;
    }

    private static byte[] unpacked(Path file) throws IOException {
        byte[] bytes = Unpacking.all(Files.newInputStream(file), Unpacking.MOST_BYTES);
        InputStream packed = new ByteArrayInputStream(bytes);
        if (bytes[0] == 'B' && bytes[1] == 'Z') {
            packed.skipNBytes(2);
            // Unbuffered, this stream answers a request for no bytes as if it had ended.
            return Unpacking.all(new BufferedInputStream(new CBZip2InputStream(packed, true)), Unpacking.MOST_BYTES);
        }
        return bytes[0] == 0x1F
                ? Unpacking.all(new GZIPInputStream(packed), Unpacking.MOST_BYTES)
                : bytes[0] == (byte) 0xFD
                        ? Unpacking.all(new XZInputStream(packed, XZ_MEMORY_KIB), Unpacking.MOST_BYTES)
                        : bytes;
    }

    private void add(String name, RValue value) {
        List<Frame.Column> columns = new ArrayList<>();
        if (value.inherits("data.frame")) {
            List<String> names = value.attribute("names").texts();
            IntStream.range(0, value.items().size())
                    .forEach(j -> columns.addAll(columns(names.get(j), value.item(j), true)));
            value.items().stream()
                    .flatMap(item -> dates(item).stream())
                    .findFirst()
                    .or(() -> datedRows(value.attribute("row.names")))
                    .filter(dates -> columns.stream().noneMatch(column -> Headings.isDate(column.heading())))
                    .ifPresent(dates -> columns.add(0, dates));
        } else if (value.numbers().length > 1
                && !name.startsWith(".")
                && value.attribute("dim").numbers().length <= 2) {
            dates(value)
                    .or(() -> datedRows(value.attribute("dimnames").item(0)))
                    .or(() -> datedRows(value.attribute("names")))
                    .ifPresent(columns::add);
            columns.addAll(columns(name, value, false));
        } else {
            value.byName().forEach((part, item) -> add(name + "$" + part, item));
        }
        if (!columns.isEmpty() && columns.get(0).size() > 0) {
            columns.forEach(
                    column -> Objects.checkIndex(column.size() - columns.get(0).size(), 1));
            frames.add(new Frame(List.of(name), columns));
        }
    }

    private static List<Frame.Column> columns(String name, RValue value, boolean inFrame) {
        double[] numbers = value.numbers();
        double[] shape = value.attribute("dim").numbers();
        if (shape.length == 2 && numbers.length > 0) {
            int rows = (int) shape[0];
            List<String> headings = value.attribute("dimnames").item(1).texts();
            return IntStream.range(0, numbers.length / rows)
                    .mapToObj(j -> Frame.Column.of(
                            j < headings.size()
                                    ? (inFrame ? name + "." : "") + headings.get(j)
                                    : numbers.length == rows ? name : name + "_" + (j + 1),
                            row -> numbers[j * rows + row],
                            rows))
                    .toList();
        }
        return numbers.length + value.texts().size() == 0 ? List.of() : List.of(vector(name, value, value));
    }

    /** @param typed the object whose class and time zone say what the numbers mean */
    private static Frame.Column vector(String name, RValue value, RValue typed) {
        double[] numbers = value.numbers();
        List<String> levels = typed.attribute("levels").texts();
        DoubleFunction<String> text;
        if (numbers.length == 0) {
            return new Frame.Column(name, value.texts()::get, value.texts().size());
        } else if (typed.inherits("factor")) {
            text = code -> code >= 1 && code <= levels.size() ? levels.get((int) code - 1) : "";
        } else if (typed.inherits("yearmon") || typed.inherits("yearqtr")) {
            text = time -> period(typed.inherits("yearmon") ? Frequency.MONTHLY : Frequency.QUARTERLY, time)
                    .toString();
        } else if (typed.inherits("Date") || typed.inherits("yearmonth") || typed.inherits("yearquarter")) {
            text = days -> Math.abs(days) > MOST_DAYS
                    ? "?"
                    : LocalDate.ofEpochDay((long) Math.floor(days)).toString();
        } else if (typed.inherits("POSIXct")) {
            text = seconds -> day(seconds, typed);
        } else if (typed.inherits("integer64")) {
            return Frame.Column.of(
                    name,
                    row -> Double.doubleToRawLongBits(numbers[row]) == Long.MIN_VALUE
                            ? Double.NaN
                            : Double.doubleToRawLongBits(numbers[row]),
                    numbers.length);
        } else {
            return Frame.Column.of(name, row -> numbers[row], numbers.length);
        }
        return new Frame.Column(
                name, row -> Double.isNaN(numbers[row]) ? "." : text.apply(numbers[row]), numbers.length);
    }

    /** Without a time zone, the writer's is unknown; a time on the hour is then taken for its midnight, and goes to the nearest day. */
    private static String day(double seconds, RValue typed) {
        Optional<ZoneId> zone = typed.attribute("tzone").texts().stream()
                .filter(ZoneId.getAvailableZoneIds()::contains)
                .findFirst()
                .map(ZoneId::of);
        long shift = zone.isEmpty() && seconds % 1800 == 0 ? 12 * 3600 : 0;
        return Math.abs(seconds) > MOST_DAYS * 86_400.0
                ? "?"
                : LocalDate.ofInstant(
                                Instant.ofEpochSecond((long) Math.floor(seconds) + shift), zone.orElse(ZoneOffset.UTC))
                        .toString();
    }

    /** Those of a ts, zoo or xts object. A ts that starts in "year" 1 has none, nor has one of weeks or days. */
    private static Optional<Frame.Column> dates(RValue series) {
        double[] span = series.attribute("tsp").numbers();
        RValue index = series.attribute("index");
        if (span.length == 3 && span[0] >= 1000 && FREQUENCIES.containsKey(span[2])) {
            Period first = period(Objects.requireNonNull(FREQUENCIES.get(span[2])), span[0]);
            return Optional.of(new Frame.Column(
                    "date", row -> first.plus(row).toString(), (int) Math.round((span[1] - span[0]) * span[2]) + 1));
        } else if (series.inherits("xts")) {
            // Its index is in seconds, whatever class it shows.
            RValue zone = index.attributes().getOrDefault("tzone", series.attribute(".indexTZ"));
            return Optional.of(vector(
                    "date",
                    index,
                    RValue.NULL.with(Map.of("class", RValue.ofTexts(List.of("POSIXct")), "tzone", zone))));
        }
        return series.inherits("zoo") ? Optional.of(vector("date", index, index)) : Optional.empty();
    }

    private static Optional<Frame.Column> datedRows(RValue names) {
        List<String> texts = names.texts();
        return Optional.of(new Frame.Column("date", texts::get, texts.size()))
                .filter(column -> !texts.isEmpty()
                        && (Stamp.isDate(texts.get(0)) || texts.stream().allMatch(text -> text.matches("[12]\\d{3}"))));
    }

    private static Period period(Frequency frequency, double years) {
        return new Period(frequency, (int) Math.floor(years * frequency.seasons() + 1e-3));
    }
}
