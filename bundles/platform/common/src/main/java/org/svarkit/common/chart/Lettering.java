package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.List;

/** A style of text. It measures by the widths of Helvetica, which Arial and Liberation Sans share, so no font is loaded. */
public record Lettering(double size, boolean bold, String colour) {
    /** In thousandths of the size, from the space to the tilde. */
    private static final int[] WIDTHS = {
        278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556,
        556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667,
        556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556,
        556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722,
        500, 500, 500, 334, 260, 334, 584
    };

    /** Other letters are taken to be wide. */
    public double width(String text) {
        int sum = 0;
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            sum += letter >= ' ' && letter <= '~'
                    ? WIDTHS[letter - ' ']
                    : letter == '−' ? 584 : letter > 0x2000 ? 1000 : Character.isUpperCase(letter) ? 780 : 620;
        }
        return sum * size * (bold ? 1.1 : 1) / 1000;
    }

    /** Broken at spaces, and within a word only if it is longer than a line. */
    List<String> wrapped(String text, double room) {
        List<String> lines = new ArrayList<>();
        String rest = text.replace('\n', ' ').strip();
        while (!rest.isEmpty()) {
            int end = 0;
            double used = 0;
            while (end < rest.length()) {
                int next = rest.offsetByCodePoints(end, 1);
                used += width(rest.substring(end, next));
                if (used > room && end > 0) {
                    break;
                }
                end = next;
            }
            int space = end == rest.length() ? -1 : rest.lastIndexOf(' ', end);
            end = space > 0 ? space : end;
            lines.add(rest.substring(0, end));
            rest = rest.substring(end).strip();
        }
        return lines;
    }

    /** Cut in the middle, since long names tend to differ at their ends. */
    String fitted(String text, double room) {
        String shown = text;
        for (int kept = Math.min(text.length() - 1, (int) room); kept > 0 && width(shown) > room; kept--) {
            shown = text.substring(0, kept - kept / 3) + "…" + text.substring(text.length() - kept / 3);
        }
        return shown;
    }
}
