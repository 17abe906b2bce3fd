package org.svarkit.data;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.data.table.Limits;
import org.svarkit.data.table.Row;
import org.svarkit.data.table.RowSource;

/** The rows of a Stata file in the formats 113 to 115 and 117 to 119. Line 1 has the names, line n + 1 observation n. */
final class StataFile implements RowSource {
    private static final int LARGEST = 200 << 20;
    private static final int LONG_STRING = 32768;
    private static final int DOUBLE = 65526;
    private static final int FLOAT = 65527;
    private static final int LONG = 65528;
    private static final int INT = 65529;
    private static final int BYTE = 65530;
    private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);

    private final ByteBuffer bytes;
    private final List<Integer> types = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<String> formats = new ArrayList<>();
    private int release;
    private long observations;

    private StataFile(byte[] contents) {
        bytes = ByteBuffer.wrap(contents);
    }

    static StataFile open(Path file) throws IOException {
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
        skip((33 + 81) * count);
        // Expansion fields end with one of type 0 and length 0.
        for (boolean more = true; more; ) {
            more = bytes.get() != 0;
            skip(bytes.getInt());
        }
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
        boolean more = Row.of(1, names).map(visitor::test).orElse(false);
        for (int i = 0; more && i < observations; i++) {
            List<Object> cells = new ArrayList<>(names.size());
            for (int j = 0; j < names.size(); j++) {
                cells.add(cell(types.get(j), formats.get(j)));
            }
            more = Row.of(i + 2, cells).map(visitor::test).orElse(true);
        }
        bytes.position(start);
    }

    /** Each numeric type keeps its highest values for the missing ones, from . to .z. */
    private Object cell(int type, String format) {
        if (type < DOUBLE || type > BYTE) {
            String text = text(width(type));
            return type == LONG_STRING ? "long text" : text;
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
        return value < firstMissing ? dated(value, format) : ".";
    }

    /** A date counts its periods from the start of 1960, and is marked by its display format. */
    private static Object dated(double value, String format) {
        String unit = format.startsWith("%-") ? format.substring(2) : format.substring(Math.min(1, format.length()));
        double days = unit.startsWith("tc") || unit.startsWith("tC") ? Math.floor(value / 86_400_000) : value;
        if (!(unit.startsWith("t") || unit.startsWith("d")) || Math.abs(days) > 1e6) {
            return value;
        } else if (unit.startsWith("tq")) {
            return Period.quarter(1960, 1).plus((int) value).toString();
        } else if (unit.startsWith("tm")) {
            return Period.month(1960, 1).plus((int) value).toString();
        } else if (unit.startsWith("tw")) {
            return EPOCH.plusYears(Math.floorDiv((int) value, 52))
                    .plusWeeks(Math.floorMod((int) value, 52))
                    .toString();
        }
        return unit.matches("(t[dcC]|d).*") ? EPOCH.plusDays((long) days).toString() : value;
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

    private void expect(String tags) {
        if (!text(tags.length()).equals(tags)) {
            throw new IllegalArgumentException(tags);
        }
    }

    private void skip(int count) {
        bytes.position(bytes.position() + Objects.checkIndex(count, bytes.remaining() + 1));
    }
}
