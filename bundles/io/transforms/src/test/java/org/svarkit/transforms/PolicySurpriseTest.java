package org.svarkit.transforms;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** Jarociński and Karadi's split of rate surprises. */
class PolicySurpriseTest {
    @ParameterizedTest
    @CsvSource({"fed, 0.1191435354", "ecb, 0.0639093603"})
    void theMedianRotationGivesTheAuthorsSeries(String bank, double ratio) {
        Dataset data = Product.sharedData("jarocinski-karadi.csv");
        double[] ours =
                Runs.formula(data, "policy_surprise(%s_rate, %s_stocks, ratio = %s)".formatted(bank, bank, ratio));
        int[] known = IntStream.range(0, ours.length)
                .filter(t -> !Double.isNaN(ours[t]))
                .toArray();
        assertTrue(known.length > 300);
        Arrays.stream(known)
                .forEach(t -> assertEquals(data.get(bank + "_mp_median").get(t), ours[t], 2e-8));
    }

    @Test
    void announcementsAreSplitBeforeTheyAreSummed() {
        Path file = DataFile.of("""
  date,rate,stocks
  2001-01-03,-3,4
  2001-01-31,2,2
  2001-03-20,1,-6
  2001-04-18,0,0
  """).path();
        Dataset data = Product.runner().data(RunRequest.of(Product.analysis("""
  {"data": {"frequency": "monthly", "aggregate": "sum", "file": [{"path": "%s",
   "series": {"median": "policy_surprise(rate, stocks)", "simple": "policy_surprise(rate, stocks, split = simple)"}}]}}""".formatted(
                        file.toString().replace('\\', '/')))));
        // k = √(14/56).
        assertArrayEquals(new double[] {-2, 0, 2, 0}, data.get("median").toArray(), 1e-12);
        assertArrayEquals(new double[] {-3, 0, 1, 0}, data.get("simple").toArray(), 1e-12);
    }
}
