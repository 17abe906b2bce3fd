package org.svarkit.statistical.distributions;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class SimulatedEqualityTest {
    /** With one degree of freedom the root is χ²(2). With two, P(root > x) = exp(−x) + √(πx/2)·exp(−x/2)·erf(√(x/2)), which is 5% at 8.59. */
    @Test
    void theLargestRootHasItsKnownQuantiles() {
        assertEquals(0.05, SimulatedEquality.ofWald(-2 * Math.log(0.05), 2).pValue(), 0.006);
        assertEquals(0.05, SimulatedEquality.ofWald(8.59, 3).pValue(), 0.006);
    }
}
