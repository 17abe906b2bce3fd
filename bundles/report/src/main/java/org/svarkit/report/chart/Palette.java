package org.svarkit.report.chart;

import java.util.List;

/** Colours. The categories are Okabe and Ito's, which readers with colour blindness can tell apart. */
final class Palette {
    static final String ESTIMATE = "#0b4f8a";
    static final String DATA = "#1c2430";
    private static final List<String> CATEGORIES =
            List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#999999");

    private Palette() {}

    static String category(int index) {
        return CATEGORIES.get(index % CATEGORIES.size());
    }

    /** From light for the widest band to darker for the narrowest. */
    static String band(int index, int count) {
        return "hsl(207,62%," + (88 - 28 * index / count) + "%)";
    }
}
