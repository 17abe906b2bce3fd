package org.svarkit.report.chart;

import java.util.List;

/** Colours that readers with colour blindness can tell apart: Okabe and Ito's, four of Paul Tol's, and viridis. */
final class Palette {
    static final String ESTIMATE = "#0b4f8a";
    static final String INK = "#1c2430";
    static final String MUTED = "#5b6675";
    static final String GRID = "#e6e9ee";
    static final String AXIS = "#aab2bd";
    static final String OTHER = "#c4c9d0";
    static final List<String> CATEGORIES = List.of(
            "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288", "#882255",
            "#999933", "#117733");

    private static final int[] VIRIDIS = {0x440154, 0x414487, 0x2a788e, 0x22a884, 0x7ad151, 0xd8e219};

    private Palette() {}

    /** From light for the widest band to darker for the narrowest. */
    static String band(int index, int count) {
        return mix(0xd3e4f3, 0x5f9fd0, (double) index / count);
    }

    /** From dark at 0 to light at 1. */
    static String ordered(double share) {
        double position = share * (VIRIDIS.length - 1);
        int below = Math.min(VIRIDIS.length - 2, (int) position);
        return mix(VIRIDIS[below], VIRIDIS[below + 1], position - below);
    }

    private static String mix(int from, int to, double share) {
        int rgb = 1;
        for (int shift = 16; shift >= 0; shift -= 8) {
            rgb = rgb << 8 | (int) Math.round((from >> shift & 255) * (1 - share) + (to >> shift & 255) * share);
        }
        return "#" + Integer.toHexString(rgb).substring(1);
    }
}
