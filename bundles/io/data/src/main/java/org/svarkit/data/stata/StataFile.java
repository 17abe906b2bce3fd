package org.svarkit.data.stata;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.InputException;
import org.svarkit.data.table.Declared;
import org.svarkit.data.table.Headings;
import org.svarkit.data.table.Limits;
import org.svarkit.data.table.Row;
import org.svarkit.data.table.RowSource;

/** The rows of a Stata file in the formats 113 to 115 and 117 to 119. Line 1 has the names, line n + 1 observation n. */
public final class StataFile implements RowSource {
    private static final int LARGEST = 200 << 20;
    private static final int LONG_STRING = 32768;
    private static final int DOUBLE = 65526;
    private static final int FLOAT = 65527;
    private static final int LONG = 65528;
    private static final int INT = 65529;
    private static final int BYTE = 65530;

    private final ByteBuffer bytes;
    private final List<Integer> types = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<String> formats = new ArrayList<>();
    private final List<String> labelSets = new ArrayList<>();
    private final Map<String, String> labels = new HashMap<>();
    /** The file's own characteristics, in which tsset and xtset leave their variables. */
    private final Map<String, String> settings = new HashMap<>();

    private final Map<Long, String> longStrings = new HashMap<>();
    private final Map<Double, String> unitNames = new HashMap<>();
    private int labelsAt;
    /** The variable whose values are replaced by {@link #unitNames}, or -1. */
    private int panel = -1;

    private Optional<String> unit = Optional.empty();
    private int release;
    private long observations;

    private StataFile(byte[] contents) {
        bytes = ByteBuffer.wrap(contents);
    }

    public static StataFile open(Path file) throws IOException {
        if (Files.size(file) > LARGEST) {
            throw new InputException(
                    "it is larger than 200 MiB, the limit for a Stata file. Keep fewer variables, or save it as CSV.");
        }
        StataFile stata = new StataFile(Files.readAllBytes(file));
        try {
            if (stata.bytes.get(0) == '<') {
                stata.readTaggedHeader();
            } else {
                stata.readOldHeader();
            }
            if (stata.observations < 0
                    || stata.observations
                                    * stata.types.stream()
                                            .mapToLong(StataFile::width)
                                            .sum()
                            > stata.bytes.remaining()) {
                throw new BufferUnderflowException();
            }
            stata.findUnits();
            return stata;
        } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException damaged) {
            throw new InputException("it is damaged or cut short, or not a Stata file. Save it again from Stata.");
        }
    }

    private void readOldHeader() {
        release = supported(bytes.get(), 113, 115);
        bytes.order(bytes.get() == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        skip(2);
        int count = Short.toUnsignedInt(bytes.getShort());
        observations = bytes.getInt();
        Limits.requireTable(observations, count);
        skip(81 + 18);
        for (int j = 0; j < count; j++) {
            int type = Byte.toUnsignedInt(bytes.get());
            types.add(type > 250 ? BYTE - (type - 251) : type);
        }
        IntStream.range(0, count).forEach(j -> names.add(text(33)));
        skip(2 * (count + 1));
        IntStream.range(0, count).forEach(j -> formats.add(text(release == 113 ? 12 : 49)));
        IntStream.range(0, count).forEach(j -> labelSets.add(text(33)));
        names.forEach(name -> labels.put(name, text(81)));
        // Expansion fields end with one of type 0 and length 0.
        for (int type = -1; type != 0; ) {
            type = bytes.get();
            if (type == 1) {
                readCharacteristic();
            } else {
                skip(bytes.getInt());
            }
        }
        labelsAt = (int) Math.min(
                bytes.limit(),
                bytes.position()
                        + observations
                                * types.stream().mapToLong(StataFile::width).sum());
    }

    private int nameWidth() {
        return release < 118 ? 33 : 129;
    }

    private void readCharacteristic() {
        int length = bytes.getInt();
        String owner = text(nameWidth());
        String name = text(nameWidth());
        String value = text(length - 2 * nameWidth());
        if (owner.equals("_dta")) {
            settings.put(name, value);
        }
    }

    /** A cell of type strL holds the variable and the observation under which its text is stored. */
    private void readLongStrings() {
        while (takes("GSO")) {
            long variable = bytes.getInt();
            long observation = release == 117 ? bytes.getInt() : bytes.getLong();
            skip(1);
            int bits = release == 117 ? 32 : release == 118 ? 16 : 24;
            longStrings.put(
                    bytes.order() == ByteOrder.LITTLE_ENDIAN
                            ? variable | observation << bits
                            : variable << (64 - bits) | observation,
                    text(bytes.getInt()));
        }
    }

    private void readValueLabels(String wanted) {
        int start = bytes.position();
        bytes.position(labelsAt);
        while (release < 117 ? bytes.hasRemaining() : takes("<lbl>")) {
            int length = bytes.getInt();
            String name = text(nameWidth());
            skip(3);
            int table = bytes.position();
            skip(length);
            int end = bytes.position();
            int count = name.equals(wanted) ? bytes.getInt(table) : 0;
            for (int i = 0; i < count; i++) {
                bytes.position(table + 8 + 8 * count + bytes.getInt(table + 8 + 4 * i));
                unitNames.put((double) bytes.getInt(table + 8 + 4 * (count + i)), text(end - bytes.position()));
            }
            bytes.position(end);
            takes("</lbl>");
        }
        bytes.position(start);
    }

    /** A panel's units are named by a variable of text that matches them one to one, or else by their labels or numbers. */
    private void findUnits() {
        int id = names.indexOf(settings.getOrDefault("_TSpanel", settings.getOrDefault("iis", "")));
        if (id < 0) {
            return;
        }
        Map<Object, Row> firsts = new HashMap<>();
        Set<Integer> texts = IntStream.range(0, types.size())
                .filter(j -> types.get(j) < DOUBLE)
                .boxed()
                .collect(Collectors.toCollection(TreeSet::new));
        scan(row -> {
            if (row.line() > 1) {
                Row first = firsts.computeIfAbsent(row.cells().get(id), key -> row);
                texts.removeIf(j -> !first.cells().get(j).equals(row.cells().get(j)));
            }
            return true;
        });
        texts.removeIf(j -> firsts.values().stream()
                        .map(row -> row.cells().get(j))
                        .distinct()
                        .count()
                < firsts.size());
        unit = Optional.of(names.get(texts.stream()
                        .min(Comparator.comparing(j -> !Headings.isKey(names.get(j))))
                        .orElse(id)))
                .filter(name -> firsts.size() > 1);
        if (texts.isEmpty()
                && unit.isPresent()
                && !labelSets.isEmpty()
                && !labelSets.get(id).isEmpty()) {
            readValueLabels(labelSets.get(id));
            panel = Set.copyOf(unitNames.values()).size() == unitNames.size() ? id : -1;
        }
    }

    /** The first variable that counts the days of a business calendar. */
    public Optional<String> businessDates() {
        return IntStream.range(0, names.size())
                .filter(j -> StataDates.unit(formats.get(j)).equals("b"))
                .mapToObj(names::get)
                .findFirst();
    }

    @Override
    public Declared declared() {
        Optional<String> time = Optional.ofNullable(settings.getOrDefault("_TStvar", settings.get("tis")))
                .filter(names::contains)
                .or(() -> IntStream.range(0, names.size())
                        .filter(j -> StataDates.unit(formats.get(j)).equals("y"))
                        .mapToObj(names::get)
                        .findFirst());
        boolean dated =
                formats.stream().anyMatch(format -> StataDates.unit(format).matches("[cCdwmqhy]"));
        Optional<String> steps = businessDates()
                .or(() -> time.filter(name ->
                        StataDates.unit(formats.get(names.indexOf(name))).equals("g")))
                .filter(name -> !dated);
        return new Declared(
                true,
                steps.or(() -> time),
                unit,
                steps.isPresent() ? Declared.DayCount.STEPS : Declared.DayCount.STATA,
                labels);
    }

    private void readTaggedHeader() {
        expect("<stata_dta><header><release>");
        release = supported(Integer.parseInt(text(3)), 117, 119);
        expect("</release><byteorder>");
        bytes.order(text(3).equals("MSF") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        expect("</byteorder><K>");
        int count = release == 119 ? bytes.getInt() : Short.toUnsignedInt(bytes.getShort());
        expect("</K><N>");
        observations = release == 117 ? bytes.getInt() : bytes.getLong();
        Limits.requireTable(observations, count);
        expect("</N><label>");
        skip(release == 117 ? Byte.toUnsignedInt(bytes.get()) : Short.toUnsignedInt(bytes.getShort()));
        expect("</label><timestamp>");
        skip(bytes.get());
        expect("</timestamp></header><map>");
        int[] offsets = IntStream.range(0, 14).map(i -> (int) bytes.getLong()).toArray();
        expect("</map><variable_types>");
        IntStream.range(0, count).forEach(j -> types.add(Short.toUnsignedInt(bytes.getShort())));
        expect("</variable_types><varnames>");
        IntStream.range(0, count).forEach(j -> names.add(text(release == 117 ? 33 : 129)));
        bytes.position(offsets[5]);
        expect("<formats>");
        IntStream.range(0, count).forEach(j -> formats.add(text(release == 117 ? 49 : 57)));
        if (takes("</formats><value_label_names>")) {
            IntStream.range(0, count).forEach(j -> labelSets.add(text(nameWidth())));
            expect("</value_label_names><variable_labels>");
            names.forEach(name -> labels.put(name, text(release == 117 ? 81 : 321)));
            expect("</variable_labels><characteristics>");
            while (takes("<ch>")) {
                readCharacteristic();
                expect("</ch>");
            }
        }
        bytes.position(offsets[10]);
        if (takes("<strls>")) {
            readLongStrings();
        }
        bytes.position(offsets[11]);
        takes("<value_labels>");
        labelsAt = bytes.position();
        bytes.position(offsets[9]);
        expect("<data>");
    }

    private static int supported(int release, int first, int last) {
        if (release < first || release > last) {
            throw new InputException("it has Stata's format " + release
                    + ", and only 113 to 115 and 117 to 119 are read. Save it with Stata 8 or later, or as CSV.");
        }
        return release;
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        int start = bytes.position();
        List<String> units = formats.stream().map(StataDates::unit).toList();
        boolean more = Row.of(1, names).map(visitor::test).orElse(false);
        for (int i = 0; more && i < observations; i++) {
            Cancellation.count(names.size());

            List<Object> cells = new ArrayList<>(names.size());
            for (int j = 0; j < names.size(); j++) {
                Object cell = cell(types.get(j), units.get(j));
                cells.add(j == panel && unitNames.containsKey(cell) ? unitNames.get(cell) : cell);
            }
            more = Row.of(i + 2, cells).map(visitor::test).orElse(true);
        }
        bytes.position(start);
    }

    /** Each numeric type keeps its highest values for the missing ones, from . to .z. */
    private Object cell(int type, String timeUnit) {
        if (type == LONG_STRING) {
            return longStrings.getOrDefault(bytes.getLong(), "");
        } else if (type < DOUBLE || type > BYTE) {
            return text(width(type));
        }
        double value = switch (type) {
            case BYTE -> bytes.get();
            case INT -> bytes.getShort();
            case LONG -> bytes.getInt();
            case FLOAT -> bytes.getFloat();
            default -> bytes.getDouble();
        };
        double firstMissing = switch (type) {
            case BYTE -> 101;
            case INT -> 32741;
            case LONG -> 2147483621;
            case FLOAT -> 0x1p127;
            default -> 0x1p1023;
        };
        return value < firstMissing ? StataDates.cell(value, timeUnit) : ".";
    }

    private static int width(int type) {
        return switch (type) {
            case BYTE -> 1;
            case INT -> 2;
            case LONG, FLOAT -> 4;
            case DOUBLE, LONG_STRING -> 8;
            default -> type;
        };
    }

    private String text(int width) {
        int from = bytes.position();
        skip(width);
        int length = 0;
        while (length < width && bytes.get(from + length) != 0) {
            length++;
        }
        return new String(
                bytes.array(), from, length, release >= 118 ? StandardCharsets.UTF_8 : StandardCharsets.ISO_8859_1);
    }

    /** Passes over these tags if they come next. */
    private boolean takes(String tags) {
        int start = bytes.position();
        boolean found =
                bytes.remaining() >= tags.length() && text(tags.length()).equals(tags);
        bytes.position(found ? bytes.position() : start);
        return found;
    }

    private void expect(String tags) {
        if (!takes(tags)) {
            throw new IllegalArgumentException(tags);
        }
    }

    private void skip(int count) {
        bytes.position(bytes.position() + Objects.checkIndex(count, bytes.remaining() + 1));
    }
}
