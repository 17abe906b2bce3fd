package org.svarkit.data.table;

import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Series;

/** The transformation codes of FRED-MD and FRED-QD (McCracken and Ng 2016, appendix). */
final class FredCodes {
    private FredCodes() {}

    static InputException absent() {
        return new InputException(
                "it has no row 'Transform:' of transformation codes. Remove the reader's option \"transform\".");
    }

    /** 1 x; 2 Δx; 3 Δ²x; 4 log x; 5 Δ log x; 6 Δ² log x; 7 Δ(x / x₋₁ − 1). */
    static Series apply(Series series, Row codes, int column, Notes notes) {
        if (!codes.text(column).matches("[1-7]([.,]0*)?")) {
            notes.warn(
                    "transform-unknown",
                    "line " + codes.line() + ", series " + Notes.quoted(series.name()) + ": the code "
                            + Notes.quoted(codes.text(column))
                            + " is not one of 1 to 7, so the series was left as it is. Correct the code, or transform it by a formula.");
            return series;
        }
        return apply(series, codes.text(column).charAt(0) - '0', notes);
    }

    static Series apply(Series series, int code, Notes notes) {
        Series result = code <= 3
                ? series
                : Series.of(
                        series.name(),
                        series.dates(),
                        row -> code == 7 ? series.get(row) / series.get(row - 1) - 1 : Math.log(series.get(row)));
        int undefined = IntStream.range(1, series.size())
                .filter(row -> code == 7 ? series.get(row - 1) == 0 : code > 3 && series.get(row) <= 0)
                .findFirst()
                .orElse(-1);
        if (undefined >= 0) {
            notes.warn(
                    "transform-undefined",
                    "code " + code + " is not defined for " + Notes.quoted(series.name()) + " in "
                            + series.dates().get(undefined)
                            + ", so it has no value there. Choose a sample without those dates, or transform it by a formula.");
        }
        for (int differences = code == 7 ? 1 : (code - 1) % 3; differences > 0; differences--) {
            Series level = result;
            result = Series.of(series.name(), series.dates(), row -> level.get(row) - level.get(row - 1));
        }
        Series transformed = result;
        return Series.of(
                        series.name(),
                        series.dates(),
                        row -> Double.isFinite(transformed.get(row)) ? transformed.get(row) : Double.NaN)
                .differenced(code == 7 ? 2 : (code - 1) % 3);
    }
}
