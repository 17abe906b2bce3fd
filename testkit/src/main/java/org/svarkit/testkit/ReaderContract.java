package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.MethodException;
import org.svarkit.api.SvarException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Reading;
import org.svarkit.api.run.RunRequest;

/** What users rely on in a reader of data files. It runs the reader on the {@link TestPlatform}. */
public abstract class ReaderContract {
    private static final int DAMAGED_FILES = 200;

    /** For a test class to extend. */
    protected ReaderContract() {}

    /** The reader's name. */
    protected abstract String method();

    /** Writes data in the reader's format into a folder, and returns the file. */
    protected abstract Path write(Dataset data, Path folder) throws IOException;

    /** Eight quarters of two series, of which one lacks a value. */
    protected Dataset data() {
        return Dataset.of(
                Period.quarter(1999, 3),
                List.of("gdp", "rate"),
                Matrix.of(8, 2, (t, j) -> t == 3 && j == 1 ? Double.NaN : 1.25 * t - 3 * j));
    }

    /** The data of a file, as an analysis would get them. */
    protected final Reading read(Path file) {
        return TestPlatform.runner().inspect(RunRequest.of(Analysis.EMPTY.with("data.file", file)));
    }

    /** Names, dates, values and gaps come back, without the reader being named. */
    @Test
    public final void recognisesItsFileAndReadsWhatWasWritten(@TempDir Path folder) throws IOException {
        Reading reading = read(write(data(), folder));
        assertEquals(List.of(method()), reading.methods());
        assertEquals(data().names(), reading.data().names());
        assertEquals(data().dates(), reading.data().dates());
        for (Series series : data().series()) {
            assertArrayEquals(
                    series.toArray(), reading.data().get(series.name()).toArray(), series.name());
        }
    }

    /** A reader that claims any file would take those of all others. */
    @Test
    public final void leavesACsvFileToOthers(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("other.csv"), "date,x\n2000Q1,1\n2000Q2,2\n");
        try {
            assertFalse(read(file).methods().contains(method()), "recognise only your own format");
        } catch (InputException refusal) {
            assertFalse(
                    refusal.getMessage().contains("line "), "recognise only your own format: " + refusal.getMessage());
        }
    }

    /** A file that is cut short or has a wrong byte is read or refused, but never a crash. */
    @Test
    public final void doesNotCrashOnADamagedFile(@TempDir Path folder) throws IOException {
        Path file = write(data(), folder);
        byte[] whole = Files.readAllBytes(file);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < DAMAGED_FILES; trial++) {
            byte[] damaged = Arrays.copyOf(whole, trial % 2 == 0 ? whole.length : 1 + random.nextInt(whole.length));
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
            Files.write(file, damaged);
            try {
                read(file);
            } catch (SvarException refusal) {
                assertFalse(
                        refusal instanceof MethodException,
                        "refuse with an InputException, not: " + refusal.getMessage());
            }
        }
    }
}
