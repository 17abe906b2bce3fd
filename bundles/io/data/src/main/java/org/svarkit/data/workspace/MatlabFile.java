package org.svarkit.data.workspace;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.InflaterInputStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.data.table.Headings;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.Stamp;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** The variables of a MAT-file of level 5, through MFL. Those with the same number of rows form one table. */
public final class MatlabFile {

    private static final int HEADER = 128;
    private static final int COMPRESSED = 15;
    /** MATLAB's datenum of 1 January 1970. */
    private static final int EPOCH = 719_529;

    private static final int DAYS_AROUND = 150_000;

    private final Map<String, Matrix> matrices = new LinkedHashMap<>();
    private final Map<String, List<String>> texts = new LinkedHashMap<>();
    private final List<String> unread = new ArrayList<>();

    private MatlabFile() {}

    public static List<Frame> frames(Path file, Notes notes) throws IOException {
        byte[] bytes = Unpacking.all(Files.newInputStream(file), Unpacking.MOST_BYTES);
        String banner = new String(bytes, 0, Math.min(bytes.length, 24), StandardCharsets.ISO_8859_1);
        if (!banner.startsWith("MATLAB 5.0")) {
            throw new InputException(
                    (banner.startsWith("MATLAB 7.3")
                                    ? "it is a MAT-file of version 7.3 (HDF5)"
                                    : "it is a MAT-file of version 4, or in a format of Octave's own")
                            + ", which is not read. Load it in MATLAB or Octave, and save it again with save('data.mat', '-v7').");
        }
        MatlabFile variables = new MatlabFile();
        List<Frame> frames;
        try {
            requireSmall(bytes);
            Mat5.newReader(Sources.wrap(bytes))
                    .disableSubsystemProcessing()
                    .setBufferAllocator(new HeapBuffers())
                    .readMat()
                    .getEntries()
                    .forEach(entry -> variables.add(entry.getName(), entry.getValue()));
            frames = variables.frames();
        } catch (InputException refusal) {
            throw refusal;
        } catch (IOException | RuntimeException | StackOverflowError | OutOfMemoryError damaged) {
            // The library trusts the sizes in the file, and reports false ones in many ways.
            throw new InputException("it is damaged or cut short. Save it again with save('data.mat', '-v7').");
        }
        String objects = variables.unread.isEmpty()
                ? ""
                : " Tables, datetimes, strings and other objects, sparse, complex and three-dimensional arrays are not read: "
                        + Names.list(variables.unread)
                        + ". Convert them in MATLAB with table2array, datenum, cellstr or full.";
        if (frames.isEmpty()) {
            throw new InputException("it has no matrix or vector of numbers." + objects);
        }
        if (!objects.isEmpty()) {
            notes.warn("variables-left-out", "some variables were left out." + objects);
        }
        return frames;
    }

    private static void requireSmall(byte[] bytes) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(bytes)
                .order(bytes[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN)
                .position(HEADER);
        int left = Unpacking.MOST_BYTES;
        while (file.remaining() >= 8) {
            int type = file.getInt();
            int size = Objects.checkIndex(file.getInt(), file.remaining() + 1);
            if (type == COMPRESSED) {
                left -= Unpacking.all(
                                new InflaterInputStream(new ByteArrayInputStream(bytes, file.position(), size)), left)
                        .length;
            }
            file.position(file.position() + size);
        }
    }

    /** The library's own buffers lie outside the heap, and need an internal class of the JDK to be freed. */
    private static final class HeapBuffers implements BufferAllocator {

        @Override
        public ByteBuffer allocate(int size) {
            return ByteBuffer.allocate(Objects.checkIndex(size, Unpacking.MOST_BYTES));
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }

    private void add(String name, Array array) {
        boolean flat = array.getNumDimensions() == 2;
        if (array instanceof Matrix matrix && flat && !matrix.isComplex() && !(array instanceof Sparse)) {
            if (matrix.getNumElements() > 1) {
                // Reading the last number shows whether the dimensions are true.
                matrix.getDouble(Math.multiplyExact(matrix.getNumRows(), matrix.getNumCols()) - 1);
                matrices.put(name, matrix);
            }
        } else if (array instanceof Char letters && flat) {
            texts.put(
                    name,
                    IntStream.range(0, letters.getNumCols() == 0 ? 0 : letters.getNumRows())
                            .mapToObj(row -> letters.getRow(row).strip())
                            .toList());
        } else if (array instanceof Cell cell && flat && Math.min(cell.getNumRows(), cell.getNumCols()) <= 1) {
            List<Array> items = IntStream.range(0, cell.getNumElements())
                    .mapToObj(i -> cell.<Array>get(i))
                    .toList();
            if (items.stream().allMatch(item -> item instanceof Char || item.getNumElements() == 0)) {
                texts.put(
                        name,
                        items.stream()
                                .map(item -> item instanceof Char word && word.getNumElements() > 0
                                        ? word.getRow(0).strip()
                                        : "")
                                .toList());
            } else {
                IntStream.range(0, items.size()).forEach(i -> add(name + "_" + (i + 1), items.get(i)));
            }
        } else if (array instanceof Struct fields
                && fields.getNumElements() == 1
                && array.getType() == MatlabType.Structure) {
            fields.getFieldNames().forEach(field -> add(name + "." + field, fields.get(field)));
        } else if (!name.isEmpty()) {
            unread.add(name);
        }
    }

    /** A row vector is a series too. */
    private static int length(Matrix matrix) {
        return matrix.getNumRows() == 1 ? matrix.getNumCols() : matrix.getNumRows();
    }

    private List<Frame> frames() {
        Map<Integer, Frame> byLength = new LinkedHashMap<>();
        matrices.forEach((name, matrix) -> {
            int rows = length(matrix);
            int width = matrix.getNumElements() / rows;
            Frame frame = byLength.computeIfAbsent(rows, key -> new Frame(new ArrayList<>(), dateColumns(rows)));
            frame.names().add(name);
            List<String> headings = headings(name, width);
            for (int j = 0; j < width; j++) {
                int start = j * rows;
                frame.columns().add(column(headings.get(j), row -> matrix.getDouble(start + row), rows));
            }
        });
        return List.copyOf(byLength.values());
    }

    /** Texts as long as the table: its dates, or its units. */
    private List<Frame.Column> dateColumns(int rows) {
        List<Frame.Column> columns = new ArrayList<>();
        texts.forEach((name, words) -> {
            if (words.size() == rows
                    && (Stamp.isDate(words.get(0))
                            || Headings.isDate(name)
                            || Set.copyOf(words).size() < rows)) {
                columns.add(new Frame.Column(name, words::get, rows));
            }
        });
        return columns;
    }

    /** A list of names heads a matrix if it has one for each column, and either bears the matrix's name or fits no other matrix. */
    private List<String> headings(String matrix, int width) {
        if (width == 1) {
            return List.of(matrix);
        }
        boolean alone = matrices.values().stream()
                        .filter(other -> other.getNumElements() / length(other) == width)
                        .count()
                == 1;
        Predicate<String> own = name -> name.toLowerCase(Locale.ROOT)
                .matches(Pattern.quote(matrix.toLowerCase(Locale.ROOT)) + "_?(names?|labels?|vars?)");
        return texts.entrySet().stream()
                .filter(list -> list.getValue().size() == width
                        && !list.getValue().contains("")
                        && !Stamp.isDate(list.getValue().get(0)))
                .filter(list -> alone || own.test(list.getKey()))
                .min(Comparator.<Map.Entry<String, List<String>>, Boolean>comparing(list -> !own.test(list.getKey()))
                        .thenComparing(list -> String.join("", list.getValue()).length()))
                .map(Map.Entry::getValue)
                .orElseGet(() -> IntStream.rangeClosed(1, width)
                        .mapToObj(j -> matrix + "_" + j)
                        .toList());
    }

    private static Frame.Column column(String heading, IntToDoubleFunction values, int rows) {
        boolean days = heading.matches("(?i).*(date|time|day).*")
                && IntStream.range(0, rows).allMatch(row -> Math.abs(values.applyAsDouble(row) - EPOCH) < DAYS_AROUND);
        return days
                ? new Frame.Column(
                        heading,
                        row -> LocalDate.ofEpochDay((long) values.applyAsDouble(row) - EPOCH)
                                .toString(),
                        rows)
                : Frame.Column.of(heading, values, rows);
    }
}
