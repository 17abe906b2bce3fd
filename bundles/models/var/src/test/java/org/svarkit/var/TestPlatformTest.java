package org.svarkit.var;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Shell;
import org.svarkit.testkit.TestPlatform;

/** The runner of the test kit, with this bundle and those before it on the class path. */
class TestPlatformTest {
    @Test
    void runsAnAnalysisWithTheMethodsOnTheClassPath() {
        Dataset data =
                Dataset.of(Period.quarter(2000, 1), List.of("y"), Matrix.rowMajor(5, 1, new double[] {1, 2, 3, 5, 8}));

        Results results = TestPlatform.run("""
                {"format": 1, "model": {"method": "var", "variables": ["y"], "lags": 1, "deterministic": []}}
                """, data);

        // Σ y_t y_(t-1) / Σ y_(t-1)²
        assertArrayEquals(
                new double[] {63.0 / 39},
                results.array("model/lag_coefficients").toArray(),
                1e-12);
    }

    @Test
    void leavesOutAMethodWhoseReferenceIsMissing() {
        List<String> names =
                TestPlatform.runner().methods().stream().map(MethodInfo::method).toList();

        assertTrue(names.contains("csv"));
        assertFalse(names.contains("excel"), "it needs the decoder of the spreadsheets bundle");
    }

    @Test
    void namesAServiceThatIsMissing() {
        assertTrue(assertThrows(IllegalStateException.class, () -> TestPlatform.service(Shell.class))
                .getMessage()
                .contains("offers Shell"));
    }
}
