package org.svarkit.vecm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.vecm.fit.ErrorCorrectionForm;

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

    /** The fitted rows whose lags straddle a break, which dummies take out (Johansen, Mosconi and Nielsen 2000). */
    static int[] straddling(LinearModel model, int[] starts) {
        return Arrays.stream(model.regression().rows())
                .filter(row ->
                        Arrays.stream(starts).skip(1).anyMatch(start -> row >= start && row < start + model.lags()))
                .toArray();
    }

    /** The regression for some of a model's variables as it was estimated, with this case in place of its constant and trend. */
    ReducedRank regression(LinearModel model, int[] variables, int[] starts) {
        Sample sample = model.sample();
        int lags = model.lags();
        if (lags == 0) {
            throw new InputException("this output needs a model with at least one lag.");
        }
        int dates = sample.fittedRows();
        int count = variables.length;
        Matrix values = Stacks.columns(sample.values(), variables);
        int first = sample.initialRows();
        Matrix.Element change = (row, j) -> values.get(row, j) - values.get(row - 1, j);
        Regression estimated = model.regression();
        return ReducedRank.of(
                estimated.weighted(Stacks.beside(
                        freeTerms(model, starts),
                        Cube.of(dates, lags - 1, count, (t, lag, j) -> change.at(first + t - 1 - lag, j))
                                .unfolded())),
                estimated.weighted(Stacks.beside(values.block(first - 1, 0, dates, count), restricted(dates, starts))),
                estimated.weighted(Matrix.of(dates, count, (t, j) -> change.at(first + t, j))),
                estimated.observations());
    }

    /** [fitted date, term]: this case's unrestricted terms, the model's other ones, and the dummies after breaks. */
    private Matrix freeTerms(LinearModel model, int[] starts) {
        Sample sample = model.sample();
        int[] kept = IntStream.range(0, sample.terms().size())
                .filter(place -> {
                    Term term = sample.terms().get(place);
                    return term.series().isPresent()
                            || !(term.excludesDate()
                                    || List.of("constant", "trend").contains(term.name()));
                })
                .toArray();
        int[] dummies = straddling(model, starts);
        return Stacks.beside(
                unrestricted(sample.fittedRows(), starts),
                Stacks.columns(sample.termValues(), kept),
                Matrix.of(sample.fittedRows(), dummies.length, (t, j) -> t == dummies[j] ? 1 : 0));
    }

    /** The estimate of this case at a rank, as a VAR in levels that excludes and scales the same dates as the model. */
    LinearModel underRank(LinearModel model, int rank, int[] starts) {
        Sample sample = model.sample();
        int size = model.size();
        Matrix free = freeTerms(model, starts);
        Matrix given = Stacks.beside(free, restricted(sample.fittedRows(), starts));
        List<Term> terms = new ArrayList<>();
        IntStream.range(0, given.columns())
                .mapToObj(j -> Term.deterministic("term " + j, row -> given.get(row - sample.initialRows(), j)))
                .forEach(terms::add);
        ReducedRank data = regression(model, IntStream.range(0, size).toArray(), starts);
        LinearModel fitted = ErrorCorrectionForm.vecm(
                        size,
                        model.lags(),
                        terms.size(),
                        IntStream.range(free.columns(), terms.size()).boxed().toList())
                .model(
                        new Sample(sample.variables(), sample.dates(), sample.values(), sample.initialRows(), terms),
                        data.given(data.canonical().leading(rank)),
                        rank + data.others().columns());
        // The dummy of an excluded date repeats what happened there.
        List<Term> dummies = sample.terms().stream().filter(Term::excludesDate).toList();
        terms.addAll(dummies);
        Sample excluding = new Sample(sample.variables(), sample.dates(), sample.values(), sample.initialRows(), terms);
        Matrix events = Algebra.crossProduct(
                fitted.rawResiduals(),
                excluding.termValues().block(0, given.columns(), sample.fittedRows(), dummies.size()));
        LinearModel generator = new LinearModel(
                excluding,
                fitted.slopes(),
                Stacks.beside(fitted.termCoefficients(), events),
                new LinearModel.Covariance(
                        fitted.covariance(), data.observations(), fitted.regressors() + dummies.size()));
        return model.facet(ErrorScales.class)
                .map(scales -> generator.with(ErrorScales.class, scales))
                .orElse(generator);
    }
}
