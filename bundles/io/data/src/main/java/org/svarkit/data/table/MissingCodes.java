package org.svarkit.data.table;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;

/** Warns of numbers that look like a code for a missing value. */
final class MissingCodes {

    private static final Pattern CODE =
            Pattern.compile("-?(9{2,}(\\.9+)?|9{3,}8|8{3,}|7{3,}|214748364[78]|3276[78]|1234567(890?)?)");
    private static final double HUGE = 1e20;
    private static final int FEWEST_OTHERS = 5;

    private MissingCodes() {}

    /** Codes so usual that they get a warning wherever they stand. The VAR Toolbox writes 123456789. */
    static boolean isUsual(double value) {
        return value == -999
                || value == -9999
                || value == -99999
                || value == -99.99
                || value == -999.99
                || Math.abs(value) == 123_456_789;
    }

    /** Others, such as 999, may well be values. They count if they lie beyond the rest by more than its whole range. */
    static void reportOutlying(Dataset data, Notes notes) {
        Set<Double> reported = new HashSet<>();
        for (Series series : data.series()) {
            DoubleSummaryStatistics all = values(series).summaryStatistics();
            for (double end : all.getCount() == 0 ? new double[0] : new double[] {all.getMin(), all.getMax()}) {
                String text = BigDecimal.valueOf(end).stripTrailingZeros().toPlainString();
                if (isUsual(end)
                        || !(Math.abs(end) >= HUGE || CODE.matcher(text).matches())) {
                    continue;
                }
                DoubleSummaryStatistics rest =
                        values(series).filter(value -> value != end).summaryStatistics();
                double range = rest.getMax() - rest.getMin();
                double beyond = Math.max(end - rest.getMax(), rest.getMin() - end);
                if (rest.getCount() >= FEWEST_OTHERS && beyond > range && reported.add(end)) {
                    warn(
                            "series " + Notes.quoted(series.name()),
                            Math.abs(end) >= HUGE ? Double.toString(end) : text,
                            notes);
                }
            }
        }
    }

    private static DoubleStream values(Series series) {
        return IntStream.range(0, series.size()).mapToDouble(series::get).filter(Double::isFinite);
    }

    static void warn(String place, String code, Notes notes) {
        notes.warn(
                "missing-code",
                place + ": " + code + " was read as a number. If it stands for a missing value, set "
                        + Notes.option("missing", "[\"" + code + "\"]") + ".");
    }
}
