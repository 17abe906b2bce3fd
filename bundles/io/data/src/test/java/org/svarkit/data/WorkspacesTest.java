package org.svarkit.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Product.assertRefused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

/** Files of MATLAB and R. */
class WorkspacesTest {

    /** Written by R 4.2: a compiled function f that stops, a monthly ts z and a panel d, packed by xz. */
    private static final String WORKSPACE = """
/Td6WFoAAAFpIt42AgAhARwAAAAQz1jM4ARMAY9dACkRB1RoEeRuUsqgM8UkXrtrnNeLUzcP1dKbshUqBwT4yAjz5XAUMlzi7JITN8fCjA8Rbc
gy3ip36egmUoy6OiEMx6PDC8ErRrzqY3ZRs90KY0gWieH14Al3JX1wzAMGW8xDf9G9EQbXFbFiql1C2vvbq+yBhQhVGeNzDmleJ/1X5xbyJ326
LQ1OIahajyreGXoEQW+7B+STo0U59GoYfP7XZ4TY+gog3+Fawd6H9w5Tdeix4ao9oM00rXTMmMjKvTVLOqWI5qHhWxWrsCvplx6wZ9SRdResBv
BiYToTA2WLGcD7NieZmwA1j6Kc/oquQ9IjE5hdT2kZO+XxW6ma2SwUx//ywdp8JsaisOWxkahp40+qBI15+EXpZLxSN1oYBBLJGPsGk1QM+RnN
GZW9DAxOOe4rNgQhBZRggoPdRfy55fZaPEMzKQ0FbiZ4UaHMq70ts3PjpxV8Boq2P5UYylO1/9YDv+Kshd7ISxbKhiqlonsy97B0b298Av7xw1
HpWqNYJ3AnSqR2+nM0LcGBAAAA5b0QdQABpwPNCAAAOOjYCj4wDYsCAAAAAAFZWg==""";

    /** Written by R 4.2: 1,500 months of ones from 1800, packed by bzip2. */
    private static final String ONES = """
QlpoOTFBWSZTWdQmN38AEcd/sv4xSABAQgBAwQAGQCgETAAABQAYAARAASAAkoZJAAAMQNPKCKKT1MmENGQYgKXfQVFTDdfWSCoqW3XzUx50Kk
AVTGBpAIKpXDg8ZTkwe4SSkSCCqQIZ0BijklKEYLaSCQSQtmHfnTK5Xhg192YeV4t/AqKk/xdyRThQkNQmN38=""";

    private static DataFile decoded(String name, String text) {
        return DataFile.of(name, Base64.getMimeDecoder().decode(text));
    }

    @Test
    void whatRWroteIsRead() {
        DataFile file = decoded("all.RData", WORKSPACE);
        Dataset series = file.read("\"sheet\": \"z\"");
        assertEquals("1990-11 to 1991-02", series.dates().toString());
        assertArrayEquals(new double[] {1.5, Double.NaN, 3, 4}, series.get("u").toArray());
        assertEquals(List.of("sheet-assumed"), file.warnings());
        assertEquals(5, file.read().get("DE").at(Period.quarter(2001, 2)));
        assertEquals(
                "1800-01 to 1924-12", decoded("ones.rds", ONES).read().dates().toString());
    }

    /** Each seed draws a quarterly series, which is written by the rules of R Internals and by MFL. */
    @Test
    void anySeriesComesBackToTheLastBit() throws IOException {
        for (int seed = 0; seed < 20; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            int year = random.nextInt(1900, 2030);
            double[] values = random.doubles(random.nextInt(4, 60))
                    .map(u -> u < 0.1 ? Double.NaN : Math.tan(3 * u))
                    .toArray();
            Dataset expected = Dataset.of(
                    Timeline.from(Period.quarter(year, 1), values.length),
                    List.of(new Series("x", Timeline.from(Period.quarter(year, 1), values.length), values)));

            ByteBuffer r = ByteBuffer.allocate(1000)
                    .put("X\n".getBytes(StandardCharsets.US_ASCII))
                    .putInt(2)
                    .putLong(0)
                    .putInt(14 | 1 << 9)
                    .putInt(values.length);
            Arrays.stream(values).forEach(r::putDouble);
            r.putInt(2 | 1 << 10).putInt(1).putInt(9).putInt(3).put("tsp".getBytes(StandardCharsets.US_ASCII));
            r.putInt(14)
                    .putInt(3)
                    .putDouble(year)
                    .putDouble(year + (values.length - 1) / 4.0)
                    .putDouble(4)
                    .putInt(254);
            assertEquals(expected, DataFile.of("x.rds", r.array()).read());
            assertRefused(
                    DataFile.of("x.rds", Arrays.copyOf(r.array(), random.nextInt(1, r.position())))::read, "cut short");

            Matrix x = Mat5.newMatrix(values.length, 1);
            Matrix dates = Mat5.newMatrix(1, values.length);
            for (int t = 0; t < values.length; t++) {
                x.setDouble(t, values[t]);
                // MATLAB's datenum(2000, 1, 1) is 730486.
                dates.setDouble(
                        t,
                        730_486
                                + ChronoUnit.DAYS.between(
                                        LocalDate.of(2000, 1, 1),
                                        LocalDate.of(year, 1, 1).plusMonths(3L * t)));
            }
            Path file = Places.scratch().resolve("x.mat");
            Mat5.writeToFile(Mat5.newMatFile().addArray("x", x).addArray("dates", dates), file.toFile());
            assertEquals(expected, new DataFile(file).read());
        }
    }

    @Test
    void versionsThatAreNotReadAreNamed() {
        assertRefused(
                DataFile.of("a.mat", "MATLAB 7.3 MAT-file, Platform".getBytes(StandardCharsets.US_ASCII))::read,
                "version 7.3",
                "-v7");
        assertRefused(DataFile.of("a.mat", new byte[40])::read, "version 4", "-v7");
        assertRefused(DataFile.of("a.rds", "A\n3\n".getBytes(StandardCharsets.US_ASCII))::read, "ascii = TRUE");
    }
}
