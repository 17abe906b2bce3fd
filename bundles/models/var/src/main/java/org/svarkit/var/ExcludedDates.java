package org.svarkit.var;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Either;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;

/** Leaves dates out of the likelihood by one dummy each, so that the series stay whole and still supply their lags. */
final class ExcludedDates {
    private ExcludedDates() {}

    /** @param spans each a date, or a first and a last date; it may reach beyond the fitted dates, as in a subsample */
    static Sample from(Sample sample, Timeline data, int lags, List<Either<Period, List<Period>>> spans) {
        int start = data.indexOf(sample.dates().first());
        SortedSet<Integer> rows = new TreeSet<>();
        for (Either<Period, List<Period>> span : spans) {
            int[] ends = span.map(date -> List.of(date, date), dates -> dates).stream()
                    .mapToInt(date -> data.require("exclude", date) - start)
                    .toArray();
            if (ends.length != 2 || ends[1] < ends[0]) {
                throw new InputException(
                        "exclude", "write a span as its first and last date, as in [[\"2020Q1\", \"2020Q4\"]].");
            }
            IntStream.rangeClosed(
                            Math.max(ends[0], sample.initialRows()),
                            Math.min(ends[1], sample.dates().size() - 1))
                    .forEach(rows::add);
        }
        List<Term> terms = new ArrayList<>(sample.terms());
        rows.forEach(left -> terms.add(Term.excluding(sample.dates().get(left), left)));
        if (sample.fittedRows() < terms.size() + sample.variables().size() * (lags + 1)) {
            throw new InputException(
                    "exclude",
                    "it leaves only " + (sample.fittedRows() - rows.size()) + " observations, too few for " + lags
                            + " lags. Exclude fewer dates, or use fewer lags.");
        }
        return new Sample(sample.variables(), sample.dates(), sample.values(), sample.initialRows(), terms);
    }
}
