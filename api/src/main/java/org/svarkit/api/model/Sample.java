package org.svarkit.api.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;

/**
 * What a model is fitted to: its variables over a span of dates, and its given terms. The first {@code initialRows}
 * rows supply only lags; the others are the fitted rows, of which some may be excluded.
 */
public final class Sample {
    private final List<String> variables;
    private final List<String> observed;
    private final List<Integer> blocks;
    private final Timeline dates;
    private final int initialRows;
    private final List<Term> terms;
    private final Matrix termValues;
    private final Supplier<Matrix> source;
    private volatile @Nullable Matrix values;
    private final @Nullable Resample resample;

    /**
     * A sample whose first {@code initialRows} dates supply only lags. Put a constant first among the terms.
     *
     * @param values [date, variable], initial rows included
     */
    public Sample(List<String> variables, Timeline dates, Matrix values, int initialRows, List<Term> terms) {
        if (values.rows() != dates.size() || values.columns() != variables.size()) {
            throw new IllegalArgumentException("the values need a row for each date and a column for each variable");
        }
        this.variables = List.copyOf(variables);
        this.observed = this.variables;
        this.blocks = List.of();
        this.dates = dates;
        this.initialRows = Objects.checkIndex(initialRows, dates.size());
        this.terms = List.copyOf(terms);
        this.termValues = Matrix.of(
                dates.size() - initialRows,
                terms.size(),
                (t, j) -> terms.get(j).values().applyAsDouble(initialRows + t));
        this.source = () -> values;
        this.resample = null;
    }

    private Sample(Sample layout, List<String> observed, Supplier<Matrix> source, @Nullable Resample resample) {
        this(layout, observed, layout.blocks, source, resample);
    }

    private Sample(
            Sample layout,
            List<String> observed,
            List<Integer> blocks,
            Supplier<Matrix> source,
            @Nullable Resample resample) {
        this.blocks = blocks;
        this.variables = layout.variables;
        this.observed = observed;
        this.dates = layout.dates;
        this.initialRows = layout.initialRows;
        this.terms = layout.terms;
        this.termValues = layout.termValues;
        this.source = source;
        this.resample = resample;
    }

    /** The names of the variables, in model order. */
    public List<String> variables() {
        return variables;
    }

    /** The series whose responses can be named: the variables, and then any series that load on them. */
    public List<String> observed() {
        return observed;
    }

    /** For a model with {@link Loadings}: lets restrictions and outputs name these series too. */
    public Sample observing(List<String> series) {
        return new Sample(
                this,
                Stream.concat(variables.stream(), series.stream()).distinct().toList(),
                this::values,
                resample);
    }

    /**
     * The sizes of the leading groups of variables that depend on no later ones, neither in the lags nor on impact. Priors and
     * restrictions follow them. Empty for most models.
     */
    public List<Integer> exogenousBlocks() {
        return blocks;
    }

    /** The same sample with these {@link #exogenousBlocks}. */
    public Sample withExogenousBlocks(List<Integer> sizes) {
        return new Sample(this, observed, List.copyOf(sizes), this::values, resample);
    }

    /** All dates, initial rows included. */
    public Timeline dates() {
        return dates;
    }

    /** The dates after the initial rows, one for each raw residual. */
    public Timeline fittedDates() {
        return dates.slice(initialRows, dates.size());
    }

    /** [date, variable], initial rows included. */
    public Matrix values() {
        Matrix known = values;
        if (known == null) {
            known = fitting(source.get());
            values = known;
        }
        return known;
    }

    private Matrix fitting(Matrix candidate) {
        if (candidate.rows() != dates.size() || candidate.columns() != variables.size()) {
            throw new IllegalArgumentException("the new values differ in shape from the sample");
        }
        return candidate;
    }

    /** [initial row, variable]. */
    public Matrix initialValues() {
        return values().block(0, 0, initialRows, variables.size());
    }

    /** How many first dates supply only lags; at least the lag order. */
    public int initialRows() {
        return initialRows;
    }

    /** The number of dates after the initial rows, excluded ones too: the length of a dated path, and not a test's T. */
    public int fittedRows() {
        return dates.size() - initialRows;
    }

    /** T: the fitted rows that are not {@link #excluded}. */
    public int includedObservations() {
        return fittedRows() - excluded();
    }

    /** @deprecated it counts excluded dates. Use {@link #includedObservations} for T, and {@link #fittedRows} for a length. */
    @Deprecated
    public int observations() {
        return fittedRows();
    }

    /** The given regressors. In a regression they come first, before all variables at lag 1, at lag 2 and so on. */
    public List<Term> terms() {
        return terms;
    }

    /** [fitted date, term]. */
    public Matrix termValues() {
        return termValues;
    }

    /** How many of the fitted rows a term of their own takes out of the likelihood. Their residuals are zero. */
    public int excluded() {
        return (int) terms.stream().filter(Term::excludesDate).count();
    }

    /** The fitted rows that are not {@link #excluded}. */
    public int[] includedRows() {
        int[] dummies = IntStream.range(0, terms.size())
                .filter(j -> terms.get(j).excludesDate())
                .toArray();
        if (dummies.length == 0) {
            int[] all = new int[fittedRows()];
            for (int t = 0; t < all.length; t++) {
                all[t] = t;
            }
            return all;
        }
        return IntStream.range(0, fittedRows())
                .filter(t -> Arrays.stream(dummies).allMatch(j -> termValues.get(t, j) == 0))
                .toArray();
    }

    /** Whether the first term is {@link Term#CONSTANT}. */
    public boolean hasConstant() {
        return !terms.isEmpty() && terms.get(0).equals(Term.CONSTANT);
    }

    /** Whether there is no term but a constant and the dummies of excluded dates. */
    public boolean hasConstantMean() {
        return terms.size() - excluded() == (hasConstant() ? 1 : 0);
    }

    /** The names of the exogenous series, each once. */
    public List<String> exogenous() {
        return terms.stream().flatMap(term -> term.series().stream()).distinct().toList();
    }

    /** The same dates and terms with other values of the variables. */
    public Sample withValues(Matrix newValues) {
        return new Sample(this, observed, given(newValues), null);
    }

    /** As {@link #withValues}, for values that were estimated from a replicate; external series are drawn as they were there. */
    public Sample estimatedFrom(Sample replicate, Matrix newValues) {
        return new Sample(this, observed, given(newValues), replicate.resample);
    }

    /** As {@link #withValues}, for values that were simulated from this resample. */
    public Sample replicate(Matrix newValues, Resample from) {
        return replicate(given(newValues), from);
    }

    /** For values that are made only if someone asks, which most outputs of a draw never do. */
    public Sample replicate(Supplier<Matrix> newValues, Resample from) {
        return new Sample(this, observed, newValues, from);
    }

    private Supplier<Matrix> given(Matrix newValues) {
        Matrix checked = fitting(newValues);
        return () -> checked;
    }

    /**
     * An external series, such as an instrument, with one value beside each residual (NaN where it has none). In a
     * bootstrap replicate the values are drawn together with the residuals.
     */
    public double[] beside(Series side) {
        double[] aligned = side.on(fittedDates()).toArray();
        return resample == null ? aligned : resample.side().apply(aligned);
    }
}
