package org.svarkit.data.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.Cancellation;

/**
 * A row of a table that is not empty.
 *
 * @param cells each a {@code String} without outer spaces, or a {@code Double} that the file stores as a number
 */
public record Row(int line, List<?> cells) {
    /** Strips the cells. Empty if the row holds nothing. */
    public static Optional<Row> of(int line, List<?> raw) {
        Cancellation.count(10L * raw.size());
        List<Object> cells = new ArrayList<>(raw.size());
        int width = 0;
        for (Object cell : raw) {
            Object clean = cell instanceof String text ? strip(text) : cell;
            cells.add(clean);
            width = "".equals(clean) ? width : cells.size();
        }
        return width == 0 ? Optional.empty() : Optional.of(new Row(line, cells));
    }

    Object cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    String text(int column) {
        Object cell = cell(column);
        return cell instanceof Double number && Double.isFinite(number)
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : cell.toString();
    }

    /** Up to the last cell that is not empty. */
    int width() {
        int width = cells.size();
        while (width > 0 && "".equals(cells.get(width - 1))) {
            width--;
        }
        return width;
    }

    /** Excel's errors, such as #DIV/0!, are not comments. */
    boolean isComment() {
        return cell(0) instanceof String first
                && first.startsWith("#")
                && !Cells.isMissing(first)
                && !first.matches("#[A-Z/0]+[!?]");
    }

    private static String strip(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isBlank(text.charAt(from))) {
            from++;
        }
        while (from < to && isBlank(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** Beside white space: no-break and zero-width spaces, and a stray byte-order mark. */
    private static boolean isBlank(char letter) {
        return letter <= ' '
                || (letter > '~' && (Character.isSpaceChar(letter) || letter == '\u200B' || letter == '\uFEFF'));
    }
}
