package org.svarkit.api.draws;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Writes a tree of values, each after a letter for its type. */
final class WireWriter {
    private static final int CHUNK = 4096;
    private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    private final DataOutputStream out;

    /** An array's values, which are written as a {@code double[]} without a copy of them all. */
    private record Cells(LabelledArray array) {}

    WireWriter(OutputStream target) {
        out = new DataOutputStream(target);
    }

    /** Counts the bytes first: a buffer that grows would hold a long chain three times over. */
    static byte[] bytes(Object value) {
        try {
            WireWriter counter = new WireWriter(OutputStream.nullOutputStream());
            counter.write(value);
            if (counter.out.size() > LONGEST_ARRAY) {
                throw new InputException(
                        "The draws of one chain, or all that go to a cluster, take more than 2 GiB. Use fewer draws with more thinning.");
            }
            ByteBuffer bytes = ByteBuffer.allocate(counter.out.size());
            new WireWriter(into(bytes)).write(value);
            return bytes.array();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static OutputStream into(ByteBuffer buffer) {
        return new OutputStream() {
            @Override
            public void write(int one) {
                buffer.put((byte) one);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                buffer.put(bytes, offset, length);
            }
        };
    }

    void write(Object value) throws IOException {
        if (value instanceof String text) {
            write('s', text.getBytes(StandardCharsets.UTF_8));
        } else if (value instanceof byte[] bytes) {
            write('b', bytes);
        } else if (value instanceof double[] numbers) {
            writeNumbers(numbers.length, (from, to) -> Arrays.copyOfRange(numbers, from, to));
        } else if (value instanceof Cells cells) {
            writeNumbers(cells.array().size(), cells.array()::cells);
        } else if (value instanceof int[] numbers) {
            ByteBuffer buffer = ByteBuffer.allocate(Integer.BYTES * numbers.length);
            buffer.asIntBuffer().put(numbers);
            write('I', buffer.array());
        } else if (value instanceof Double number) {
            write('d', Double.doubleToRawLongBits(number));
        } else if (value instanceof Number number) {
            write(number instanceof Long ? 'l' : 'i', number.longValue());
        } else if (value instanceof Boolean truth) {
            write('t', truth ? 1 : 0);
        } else {
            writeComposite(value);
        }
    }

    private void writeComposite(Object value) throws IOException {
        if (value instanceof List<?> list) {
            write('L', list);
        } else if (value instanceof Map<?, ?> map) {
            write('M', pairs(map));
        } else if (value instanceof Findings findings) {
            write('F', pairs(findings.entries()));
        } else if (value instanceof Axis axis) {
            write('X', List.of(axis.name(), axis.labels()));
        } else if (value instanceof Band band) {
            write(
                    'B',
                    List.of(
                            band.level(),
                            IntStream.range(0, band.size())
                                    .mapToDouble(band::lower)
                                    .toArray(),
                            IntStream.range(0, band.size())
                                    .mapToDouble(band::upper)
                                    .toArray()));
        } else if (value instanceof LabelledArray array) {
            LabelledArray.Display display = array.display();
            write(
                    'A',
                    List.of(
                            new Cells(array),
                            array.axes(),
                            array.bands(),
                            display.chart().name(),
                            display.title(),
                            display.overlay().stream().toList(),
                            array.isUncertain()));
        } else if (value instanceof Period date) {
            write('P', List.of(date.frequency().name(), date.ordinal()));
        } else if (value instanceof Dataset data) {
            write(
                    'T',
                    List.of(
                            data.dates().toList(),
                            data.names(),
                            data.series().stream().map(Series::toArray).toList(),
                            data.series().stream().mapToInt(Series::differences).toArray(),
                            data.sample()
                                    .map(sample -> List.of(sample.first(), sample.last()))
                                    .orElse(List.of())));
        } else {
            throw new IllegalArgumentException("a " + value.getClass().getName() + " cannot be sent");
        }
    }

    private static List<Object> pairs(Map<?, ?> map) {
        return map.entrySet().stream()
                .<Object>flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                .toList();
    }

    private void writeNumbers(int count, BiFunction<Integer, Integer, double[]> range) throws IOException {
        write('D', (long) Double.BYTES * count);
        ByteBuffer buffer = ByteBuffer.allocate(Double.BYTES * Math.min(CHUNK, count));
        for (int from = 0; from < count; from += CHUNK) {
            double[] chunk = range.apply(from, Math.min(count, from + CHUNK));
            buffer.asDoubleBuffer().put(chunk);
            out.write(buffer.array(), 0, Double.BYTES * chunk.length);
        }
    }

    private void write(char type, long number) throws IOException {
        out.writeByte(type);
        out.writeLong(number);
    }

    private void write(char type, byte[] bytes) throws IOException {
        write(type, bytes.length);
        out.write(bytes);
    }

    private void write(char type, List<?> parts) throws IOException {
        write(type, parts.size());
        for (Object part : parts) {
            write(part);
        }
    }
}
