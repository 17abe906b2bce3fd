package org.svarkit.engine.draws;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.result.ArrayDraws;

/** The draws of one array, kept beyond their run: in memory, or in a temporary file that goes when they are no longer used. */
public final class SpooledDraws implements ArrayDraws {

    private static final long MOST_IN_MEMORY = 1 << 22;

    private final int count;
    private final int cells;
    private final FileChannel file;

    private record InMemory(List<double[]> rows) implements ArrayDraws {
        @Override
        public int count() {
            return rows.size();
        }

        @Override
        public double[] draw(int index) {
            return rows.get(index).clone();
        }
    }

    private SpooledDraws(int count, int cells, IntFunction<double[]> rows) throws IOException {
        this.count = count;
        this.cells = cells;
        file = FileChannel.open(
                Files.createTempFile("svarkit-", ".draws"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        ByteBuffer bytes = ByteBuffer.allocate(cells * Double.BYTES);
        for (int draw = 0; draw < count; draw++) {
            bytes.clear().asDoubleBuffer().put(rows.apply(draw));
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
        }
    }

    public static ArrayDraws of(Draws draws, FittedAnalysis.Statistic statistic) {
        int cells = statistic.estimate().size();
        IntFunction<double[]> rows =
                draw -> Arrays.copyOfRange(draws.row(draw), statistic.offset(), statistic.offset() + cells);
        if ((long) cells * draws.count() <= MOST_IN_MEMORY) {
            return new InMemory(IntStream.range(0, draws.count()).mapToObj(rows).toList());
        }
        try {
            return new SpooledDraws(draws.count(), cells, rows);
        } catch (IOException failure) {
            throw new NoSolutionException("The draws of '" + statistic.path()
                    + "' cannot be kept in the temporary folder (" + failure + "). Free some space there.");
        }
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double[] draw(int index) {
        ByteBuffer bytes = ByteBuffer.allocate(cells * Double.BYTES);
        long start = (long) Objects.checkIndex(index, count) * bytes.capacity();
        try {
            while (bytes.hasRemaining()) {
                if (file.read(bytes, start + bytes.position()) < 0) {
                    throw new EOFException();
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        double[] values = new double[cells];
        bytes.flip().asDoubleBuffer().get(values);
        return values;
    }
}
