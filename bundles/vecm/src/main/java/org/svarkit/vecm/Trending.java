package org.svarkit.vecm;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.ReducedRank;

/** Johansen's five cases of deterministic terms, each nested in the next. */
public enum Trending {
    NONE,
    RESTRICTED_CONSTANT,
    CONSTANT,
    RESTRICTED_TREND,
    TREND;

    /** The case of a VECM. A VAR in levels has an unrestricted constant, or a restricted trend, which rules out quadratic ones. */
    static Trending of(LinearModel model) {
        List<String> terms = model.sample().terms().stream()
                .filter(term -> term.series().isEmpty())
                .map(Term::name)
                .toList();
        Optional<Boolean> restricted =
                model.facet(Specification.class).map(vecm -> !vecm.restricted().isEmpty());
        if (terms.contains("trend")) {
            return restricted.orElse(true) ? RESTRICTED_TREND : TREND;
        }
        return !terms.contains("constant") ? NONE : restricted.orElse(false) ? RESTRICTED_CONSTANT : CONSTANT;
    }

    /** [date, term] of the terms that enter only the relations. Regimes start at the given rows, the first at 0. */
    Matrix restricted(int dates, int[] starts) {
        return this == RESTRICTED_CONSTANT
                ? byRegime(dates, starts, false)
                : this == RESTRICTED_TREND ? byRegime(dates, starts, true) : Matrix.zeros(dates, 0);
    }

    /** As {@link #restricted}, for the other terms. */
    Matrix unrestricted(int dates, int[] starts) {
        Matrix constants = compareTo(CONSTANT) >= 0 ? byRegime(dates, starts, false) : Matrix.zeros(dates, 0);
        return this == TREND ? Stacks.beside(constants, byRegime(dates, starts, true)) : constants;
    }

    private static Matrix byRegime(int dates, int[] starts, boolean trend) {
        return Matrix.of(dates, starts.length, (t, j) -> t < starts[j] ? 0 : trend ? t - starts[j] + 1 : 1);
    }

    /**
     * The regression for some of a model's variables, with this case in place of the model's constant and trend. After a
     * break, dummies take out the observations whose lags straddle it (Johansen, Mosconi and Nielsen 2000).
     */
    ReducedRank regression(LinearModel model, int[] variables, int[] starts) {
        Sample sample = model.sample();
        int lags = model.lags();
        if (lags == 0) {
            throw new InputException("this output needs a model with at least one lag.");
        }
        int dates = sample.fittedRows();
        int count = variables.length;
        int[] kept = IntStream.range(0, sample.terms().size())
                .filter(term -> sample.terms().get(term).series().isPresent()
                        || !List.of("constant", "trend")
                                .contains(sample.terms().get(term).name()))
                .toArray();
        Matrix values = Stacks.columns(sample.values(), variables);
        int first = sample.initialRows();
        Matrix.Element change = (row, j) -> values.get(row, j) - values.get(row - 1, j);
        return ReducedRank.of(
                Stacks.beside(
                        unrestricted(dates, starts),
                        Stacks.columns(sample.termValues(), kept),
                        Matrix.of(
                                dates,
                                (starts.length - 1) * lags,
                                (t, j) -> t == starts[1 + j / lags] + j % lags ? 1 : 0),
                        Matrix.of(
                                dates, count * (lags - 1), (t, j) -> change.at(first + t - 1 - j / count, j % count))),
                Stacks.beside(values.block(first - 1, 0, dates, count), restricted(dates, starts)),
                Matrix.of(dates, count, (t, j) -> change.at(first + t, j)),
                dates);
    }
}
