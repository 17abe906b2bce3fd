package org.svarkit.common.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Numbers as people read them. */
public final class Numbers {
    private Numbers() {}

    /** Rounded to significant digits, without trailing zeros. Whole digits are never rounded away below a billion. */
    public static String rounded(double value, int digits) {
        double size = Math.abs(value);
        if (!Double.isFinite(value) || value == 0) {
            return Double.isNaN(value) ? "" : value == 0 ? "0" : value > 0 ? "∞" : "-∞";
        } else if (size < 1e-5 || size >= 1e9) {
            return BigDecimal.valueOf(value)
                    .round(new MathContext(digits))
                    .stripTrailingZeros()
                    .toString()
                    .toLowerCase(Locale.ROOT);
        }
        // A report has tens of thousands of numbers, and BigDecimal's rounding is slow in a JVM that has just started.
        int decimals = Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size)));
        long whole = Math.round(size * Math.pow(10, decimals));
        for (; decimals > 0 && whole % 10 == 0; decimals--) {
            whole /= 10;
        }
        StringBuilder text = new StringBuilder().append(whole);
        while (text.length() <= decimals) {
            text.insert(0, '0');
        }
        if (decimals > 0) {
            text.insert(text.length() - decimals, '.');
        }
        return (value < 0 ? text.insert(0, '-') : text).toString();
    }

    /** A band's ends; two rays if the lower is above the upper. */
    public static String interval(double lower, double upper, int digits) {
        return interval(lower, upper, end -> rounded(end, digits));
    }

    public static String interval(double lower, double upper, DoubleFunction<String> text) {
        if (Double.isNaN(lower) || Double.isNaN(upper)) {
            return "";
        }
        return lower > upper
                ? "(-∞, " + text.apply(upper) + "] ∪ [" + text.apply(lower) + ", ∞)"
                : (Double.isInfinite(lower) ? "(" : "[") + text.apply(lower) + ", " + text.apply(upper)
                        + (Double.isInfinite(upper) ? ")" : "]");
    }

    /** A level as a percentage, without the sign: 0.68 is "68". */
    public static String percent(double level) {
        return BigDecimal.valueOf(level).movePointRight(2).stripTrailingZeros().toPlainString();
    }

    /** With this many decimals, and no sign on a zero. */
    public static String fixed(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString()
                : rounded(value, 1);
    }
}
