package org.svarkit.diagnostics.breaks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.uncertainty.Reweightings;

/** Splits the fitted dates at breaks. */
final class BreakDates {
    private BreakDates() {}

    /** The fitted rows from {@code from} (inclusive) to {@code to} (exclusive). */
    record Span(int from, int to) {
        int length() {
            return to - from;
        }

        int[] rows() {
            return IntStream.range(from, to).toArray();
        }
    }

    /** @param gap the dates left out from each break on */
    static List<Span> of(Timeline fitted, List<Period> breaks, int gap) {
        List<Span> spans = new ArrayList<>();
        int from = 0;
        for (Period date : breaks) {
            int row = fitted.require("breaks", date);
            spans.add(new Span(from, row));
            from = row + gap;
        }
        spans.add(new Span(from, fitted.size()));
        if (spans.stream().anyMatch(span -> span.length() <= 0)) {
            throw new InputException(
                    "breaks",
                    "they leave a period empty. List them in order, inside the sample and further apart than 'gap'.");
        }
        return spans;
    }

    /** The tests here refit by least squares, whatever made the model. */
    static void warnIfNotLeastSquares(LinearModel model, RunContext context) {
        if (!Reweightings.isLeastSquares(model)) {
            context.warn(
                    "unrestricted-refit",
                    "This refits the unrestricted least-squares VAR with the model's lags and terms, without the model's own restrictions or prior. Read it as a result for that VAR, or use the model 'var'.");
        }
    }
}
