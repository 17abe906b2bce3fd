package org.svarkit.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** Files as their publishers give them, against clean copies made by other programs and against cells of the files. */
class PublishedFilesTest {

    @Test
    void stataHoldsTheExampleInSinglePrecision() {
        Dataset stata = DataFile.published("macrodata.dta").read();
        Dataset text = new DataFile(Places.example("us-macro.csv")).read();

        assertEquals(text.dates(), stata.dates());
        for (String name : List.of("realgdp", "cpi", "tbilrate")) {
            assertArrayEquals(
                    Arrays.stream(text.get(name).toArray())
                            .map(value -> (float) value)
                            .toArray(),
                    stata.get(name).toArray(),
                    name);
        }
    }

    @Test
    void fredCodesFollowTheirDefinitions() {
        Dataset data = DataFile.of(
                        "sasdate,a,b,c,d,e,f,g\nTransform:,1,2,3,4,5,6,7\n11/1/1959,1,1,1,1,1,1,1\n12/1/1959,2,2,2,2,2,2,2\n1/1/1960,8,8,8,8,8,8,8\n")
                .read("\"transform\": true");

        assertArrayEquals(
                new double[] {8, 6, 5, Math.log(8), Math.log(4), Math.log(2), 2},
                data.series().stream().mapToDouble(series -> series.get(2)).toArray(),
                1e-15);
        assertEquals(
                Math.log(3427.667 / 3352.129),
                DataFile.published("fred-qd-2024Q4.csv")
                        .read("\"transform\": true")
                        .get("GDPC1")
                        .get(1),
                1e-14);
    }

    /** Kilian and Lütkepohl's quarterly funds rate is the mean of their monthly one. */
    @Test
    void filesOfTwoFrequenciesAreJoined() {
        Dataset data = Product.runner()
                .data(RunRequest.of(Analysis.EMPTY
                        .with(
                                "data.file",
                                List.of(
                                        Places.shared("data/kl-us-macro.csv"),
                                        Map.of(
                                                "path",
                                                Places.shared("data/kl-fedfunds-monthly.csv"),
                                                "reader",
                                                Map.of("names", List.of("monthly")))))
                        .with("data.frequency", "quarterly")));

        assertArrayEquals(data.get("i").toArray(), data.get("monthly").toArray(), 1e-12);
    }
}
