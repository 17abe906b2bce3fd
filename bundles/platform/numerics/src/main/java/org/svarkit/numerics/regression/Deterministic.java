package org.svarkit.numerics.regression;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.Term;

/** The deterministic terms that a model may have, in the order in which they are reported. */
public enum Deterministic {
    /** The intercept. */
    CONSTANT,
    /** 1 at the first date of the sample. */
    TREND,
    /** The square of the trend. */
    QUADRATIC,
    /** The cube of the trend. */
    CUBIC,
    /** Centred dummies by the calendar, the last season omitted. */
    SEASONAL;

    /** The regressors for a sample with these dates. */
    public List<Term> terms(Timeline dates) {
        return switch (this) {
            case CONSTANT -> List.of(Term.CONSTANT);
            case TREND -> List.of(Term.deterministic("trend", row -> row + 1));
            case QUADRATIC -> List.of(Term.deterministic("quadratic", row -> Math.pow(row + 1.0, 2)));
            case CUBIC -> List.of(Term.deterministic("cubic", row -> Math.pow(row + 1.0, 3)));
            case SEASONAL -> seasons(dates);
        };
    }

    private static List<Term> seasons(Timeline dates) {
        int seasons = dates.frequency().seasons();
        if (seasons == 1) {
            throw new InputException(
                    "deterministic",
                    "seasonal terms need quarterly or monthly data, and these are " + dates.frequency()
                            + ". Drop 'seasonal', or date undated rows with data.start.");
        }
        int first = dates.first().season();
        return IntStream.range(0, seasons - 1)
                .mapToObj(season -> Term.deterministic(
                        "season " + (season + 1),
                        row -> (Math.floorMod(first + row, seasons) == season ? 1 : 0) - 1.0 / seasons))
                .toList();
    }
}
