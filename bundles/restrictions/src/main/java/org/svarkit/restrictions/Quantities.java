package org.svarkit.restrictions;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Restriction.Kind;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The values of the language's quantities for one reduced form. Keeps what it has computed, so it serves one thread. */
final class Quantities {
    private final LinearModel model;
    private final int size;
    private final Map<Series, double[]> aligned = new HashMap<>();
    /** Φ_h as [variable][residual][horizon], up to {@link #steps}. */
    private double[] multipliers = {};

    private int steps;
    private @Nullable Matrix longRun;
    private @Nullable Matrix lastImpact;
    private @Nullable Matrix lastEquations;

    Quantities(LinearModel model) {
        this.model = model;
        this.size = model.size();
    }

    /** The weights of a linear quantity on its shock's impact or, for a coefficient or a shock, on its equation. */
    double[] weights(Term.Quantity quantity) {
        int variable = quantity.variable();
        return switch (quantity.kind()) {
            case RESPONSE -> multiplier(variable, quantity.horizon(), quantity.horizon());
            case CUMULATED -> multiplier(variable, 0, quantity.horizon());
            case LONG_RUN -> longRun().row(variable);
            case STRUCTURAL -> Matrix.identity(size).row(variable);
            case SHOCK -> model.residuals().row(row(quantity, 0));
            default -> throw new IllegalStateException(quantity.kind() + " is not linear");
        };
    }

    static boolean isOnEquation(Term.Quantity quantity) {
        return quantity.kind() == Kind.STRUCTURAL || quantity.kind() == Kind.SHOCK;
    }

    /** The shocks that this impact implies, [fitted date, shock]. */
    Matrix.Element shocks(Matrix impact) {
        return (t, shock) ->
                Subspaces.dot(equations(impact).row(shock), model.residuals().row(t));
    }

    double value(Term.Quantity quantity, Matrix impact, Matrix.Element shocks) {
        int shock = quantity.shock();
        return switch (quantity.kind()) {
            case RESPONSE, CUMULATED, LONG_RUN -> Subspaces.dot(weights(quantity), impact.column(shock));
            case STRUCTURAL -> equations(impact).get(shock, quantity.variable());
            case SHOCK -> shocks.at(row(quantity, 0), shock);
            case SHARE -> share(quantity, impact);
            case CONTRIBUTION -> contribution(quantity, shock, impact, shocks);
            case DOMINANT, OVERWHELMING -> lead(quantity, impact, shocks);
            case CORRELATION -> correlation(quantity, shocks);
        };
    }

    /** One variable's row of Φ_first + … + Φ_last. */
    private double[] multiplier(int variable, int first, int last) {
        if (last >= steps) {
            steps = 2 * last + 1;
            multipliers = Paths.responses(model.slopes(), Matrix.identity(size), steps - 1);
        }
        double[] row = new double[size];
        for (int j = 0; j < size; j++) {
            for (int h = first; h <= last; h++) {
                row[j] += multipliers[(variable * size + j) * steps + h];
            }
        }
        return row;
    }

    private Matrix longRun() {
        if (longRun == null) {
            longRun = Companion.requireLongRun(model);
        }
        return longRun;
    }

    /** B0, [shock, variable]. */
    private Matrix equations(Matrix impact) {
        if (lastEquations == null || !impact.equals(lastImpact)) {
            lastEquations = Shocks.weights(model.covariance(), impact);
            lastImpact = impact;
        }
        return lastEquations;
    }

    private double share(Term.Quantity quantity, Matrix impact) {
        // As in the variance decomposition: all K shocks give the whole variance, and otherwise Σ does.
        Matrix whole = impact.columns() == size
                ? impact
                : Cholesky.ofResiduals(model.covariance()).lower();
        Matrix rows = Stacks.rows(
                IntStream.range(0, quantity.horizon())
                        .mapToObj(h -> multiplier(quantity.variable(), h, h))
                        .toList(),
                size);
        double explained = Subspaces.length(Algebra.times(rows, impact).column(quantity.shock()));
        return Math.pow(explained / Subspaces.length(Algebra.times(rows, whole).toArray()), 2);
    }

    /** What a shock's values over the dates add to the variable at the last of them (Antolín-Díaz and Rubio-Ramírez 2018). */
    private double contribution(Term.Quantity quantity, int shock, Matrix impact, Matrix.Element shocks) {
        int last = row(quantity, 1);
        double sum = 0;
        for (int h = 0; h <= quantity.horizon(); h++) {
            sum += Subspaces.dot(multiplier(quantity.variable(), h, h), impact.column(shock))
                    * shocks.at(last - h, shock);
        }
        return sum;
    }

    /** The size of a shock's contribution less the largest of the others, or less their sum. */
    private double lead(Term.Quantity quantity, Matrix impact, Matrix.Element shocks) {
        if (impact.columns() < size) {
            throw new InputException(
                    "restrictions",
                    "dominant() and overwhelming() compare all shocks, and this scheme finds only some.");
        }
        double others = 0;
        for (int shock = 0; shock < size; shock++) {
            if (shock != quantity.shock()) {
                double other = Math.abs(contribution(quantity, shock, impact, shocks));
                others = quantity.kind() == Kind.DOMINANT ? Math.max(others, other) : others + other;
            }
        }
        return Math.abs(contribution(quantity, quantity.shock(), impact, shocks)) - others;
    }

    private double correlation(Term.Quantity quantity, Matrix.Element shocks) {
        Series series = quantity.series().orElseThrow();
        double[] side = aligned.computeIfAbsent(series, model.sample()::beside);
        int[] rows = IntStream.range(0, side.length)
                .filter(t -> Double.isFinite(side[t]))
                .toArray();
        if (Arrays.stream(rows).mapToDouble(t -> side[t]).distinct().count() < 2) {
            throw new NoSolutionException(
                    "'" + series.name() + "' does not vary over the fitted dates, so it has no correlation.");
        }
        Matrix pairs = Algebra.centred(
                Matrix.of(rows.length, 2, (t, j) -> j == 0 ? side[rows[t]] : shocks.at(rows[t], quantity.shock())));
        Matrix products = Algebra.crossProduct(pairs, pairs);
        return products.get(0, 1) / Math.sqrt(products.get(0, 0) * products.get(1, 1));
    }

    private int row(Term.Quantity quantity, int end) {
        Sample sample = model.sample();
        return sample.dates().indexOf(quantity.dates().get(end)) - sample.initialRows();
    }
}
