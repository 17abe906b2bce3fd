package org.svarkit.restrictions;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Restriction.Kind;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The values of the language's quantities for one reduced form. Keeps what it has computed, so it serves one thread. */
final class Quantities {
    private final LinearModel model;
    private final int size;
    private final Map<Series, Matrix> moments = new HashMap<>();

    /** For the last impact, the responses that a contribution sums, [horizon, shock]. Narrative weights ask for them thousands of times. */
    private final Map<Operand.Quantity, Matrix> episodes = new IdentityHashMap<>();
    /** Φ_h as [variable][residual][horizon], up to {@link #steps}. */
    private double[] multipliers = {};

    private int steps;
    private final boolean loaded;

    /** With loadings, each named series' own multipliers, [horizon, residual]. */
    private final Map<Integer, Matrix> ofSeries = new HashMap<>();

    private @Nullable Matrix longRun;
    private @Nullable Matrix lastImpact;
    private @Nullable Matrix lastEquations;

    Quantities(LinearModel model) {
        this.model = model;
        this.size = model.size();
        this.loaded = model.facet(Loadings.class).isPresent();
    }

    /** The weights of a linear quantity on its shock's impact or, for a coefficient or a shock, on its equation. */
    double[] weights(Operand.Quantity quantity) {
        return switch (quantity.kind()) {
            case RESPONSE -> multiplier(quantity, quantity.horizon(), quantity.horizon());
            case CUMULATED -> multiplier(quantity, 0, quantity.horizon());
            case LONG_RUN ->
                sum(
                        quantity,
                        part -> loaded
                                ? Observed.requireLongRun(model, List.of(name(part.variable())))
                                        .row(0)
                                : longRun().row(part.variable()));
            case STRUCTURAL -> Matrix.identity(size).row(quantity.variable());
            case SHOCK -> model.rawResiduals().row(row(quantity, 0));
            default -> throw new IllegalStateException(quantity.kind() + " is not linear");
        };
    }

    static boolean isOnEquation(Operand.Quantity quantity) {
        return quantity.kind() == Kind.STRUCTURAL || quantity.kind() == Kind.SHOCK;
    }

    /** The shocks that this impact implies, [fitted date, shock]. */
    Matrix.Element shocks(Matrix impact) {
        return (t, shock) ->
                Subspaces.dot(equations(impact).row(shock), model.rawResiduals().row(t));
    }

    double value(Operand.Quantity quantity, Matrix impact, Matrix.Element shocks) {
        int shock = quantity.shock();
        return switch (quantity.kind()) {
            case RESPONSE, CUMULATED, LONG_RUN -> Subspaces.dot(weights(quantity), impact.column(shock));
            case STRUCTURAL -> equations(impact).get(shock, quantity.variable());
            case SHOCK -> shocks.at(row(quantity, 0), shock);
            case SHARE -> share(quantity, impact);
            case CONTRIBUTION -> contribution(episode(quantity, impact), row(quantity, 1), shock, shocks);
            case DOMINANT, OVERWHELMING -> lead(quantity, impact, shocks);
            case CORRELATION -> correlation(quantity, impact);
        };
    }

    private double[] sum(Operand.Quantity quantity, Function<Operand.Part, double[]> row) {
        double[] sum = new double[size];
        quantity.parts().forEach(part -> Dense.add(sum, part.weight(), row.apply(part), 0, size));
        return sum;
    }

    private double[] multiplier(Operand.Quantity quantity, int first, int last) {
        return sum(
                quantity,
                part -> last < part.lag()
                        ? new double[size]
                        : multiplier(part.variable(), Math.max(0, first - part.lag()), last - part.lag()));
    }

    /** One variable's row of Φ_first + … + Φ_last. */
    private double[] multiplier(int variable, int first, int last) {
        if (loaded) {
            return loadedMultiplier(variable, first, last);
        }
        if (last >= steps) {
            steps = 2 * last + 1;
            multipliers = Paths.responses(ExtraLags.usedSlopes(model), Matrix.identity(size), steps - 1);
        }
        double[] row = new double[size];
        for (int j = 0; j < size; j++) {
            for (int h = first; h <= last; h++) {
                row[j] += multipliers[(variable * size + j) * steps + h];
            }
        }
        return row;
    }

    private double[] loadedMultiplier(int variable, int first, int last) {
        Matrix rows = ofSeries.get(variable);
        if (rows == null || last >= rows.rows()) {
            rows = Observed.responses(model, name(variable), false, Matrix.identity(size), 2 * last + 1);
            ofSeries.put(variable, rows);
        }
        double[] row = rows.row(last);
        for (int h = first; h < last && !Observed.isSummed(model, name(variable)); h++) {
            Dense.add(row, 1, rows.row(h), 0, size);
        }
        return row;
    }

    private String name(int variable) {
        return model.sample().observed().get(variable);
    }

    private Matrix longRun() {
        if (longRun == null) {
            // An explosive draw keeps A(1)⁻¹, since discarding it would change the prior; a scheme may still refuse it.
            longRun = Companion.longRun(model)
                    .or(() -> Algebra.inverse(
                            Companion.atOne(ExtraLags.dropped(model).slopes())))
                    .orElseGet(() -> Companion.requireLongRun(model));
        }
        return longRun;
    }

    /** B0, [shock, variable]. */
    private Matrix equations(Matrix impact) {
        turnTo(impact);
        if (lastEquations == null) {
            lastEquations = Shocks.weights(model.covariance(), impact);
        }
        return lastEquations;
    }

    @SuppressWarnings("ReferenceEquality") // only a shortcut, which must cost nothing
    private void turnTo(Matrix impact) {
        if (impact != lastImpact) {
            lastImpact = impact;
            lastEquations = null;
            episodes.clear();
        }
    }

    /** ∂(e'Φ_h b)/∂A_l = Σ_s Φ_s'e (Φ_(h−l−s) b)', and for the long run L, L'e (L b)' at every lag. */
    Matrix slopeGradient(Operand.Quantity quantity, Matrix impact) {
        Matrix column = impact.block(0, quantity.shock(), size, 1);
        int columns = model.slopes().columns();
        int used = size * ExtraLags.usedLags(model);
        if (quantity.kind() == Kind.LONG_RUN) {
            double[] left = weights(quantity);
            Matrix right = Algebra.times(longRun(), column);
            return Matrix.of(size, columns, (i, j) -> j < used ? left[i] * right.get(j % size, 0) : 0);
        }
        int horizon = isOnEquation(quantity) ? 0 : quantity.horizon();
        double[] paths = Paths.responses(ExtraLags.usedSlopes(model), column, horizon);
        double[] gradient = new double[size * columns];
        for (int step = 1; step <= horizon; step++) {
            // How the quantity moves with the variables at this step.
            double[] left =
                    multiplier(quantity, quantity.kind() == Kind.CUMULATED ? 0 : horizon - step, horizon - step);
            for (int j = 0; j < Math.min(used, step * size); j++) {
                for (int i = 0; i < size; i++) {
                    gradient[i * columns + j] += left[i] * paths[j % size * (horizon + 1) + step - 1 - j / size];
                }
            }
        }
        return Matrix.adopt(size, columns, gradient);
    }

    private double share(Operand.Quantity quantity, Matrix impact) {
        // As in the variance decomposition: all K shocks give the whole variance, and otherwise Σ does.
        Matrix whole = impact.columns() == size
                ? impact
                : Cholesky.ofResiduals(model.covariance()).lower();
        Matrix rows = multipliers(quantity, quantity.horizon());
        double explained = Subspaces.length(Algebra.times(rows, impact).column(quantity.shock()));
        return Math.pow(explained / Subspaces.length(Algebra.times(rows, whole).toArray()), 2);
    }

    /** What a shock's values over the dates add to the variable at the last of them (Antolín-Díaz and Rubio-Ramírez 2018). */
    private static double contribution(Matrix responses, int last, int shock, Matrix.Element shocks) {
        double sum = 0;
        for (int h = 0; h < responses.rows(); h++) {
            sum += responses.get(h, shock) * shocks.at(last - h, shock);
        }
        return sum;
    }

    private Matrix episode(Operand.Quantity quantity, Matrix impact) {
        turnTo(impact);
        return episodes.computeIfAbsent(quantity, key -> Algebra.times(multipliers(key, key.horizon() + 1), impact));
    }

    /** One variable's rows of Φ_0 to Φ_(count − 1). */
    private Matrix multipliers(Operand.Quantity quantity, int count) {
        return Stacks.rows(
                IntStream.range(0, count)
                        .mapToObj(h -> multiplier(quantity, h, h))
                        .toList(),
                size);
    }

    /** The size of a shock's contribution less the largest of the others, or less their sum. */
    private double lead(Operand.Quantity quantity, Matrix impact, Matrix.Element shocks) {
        if (impact.columns() < size) {
            throw new InputException(
                    "restrictions",
                    "dominant() and overwhelming() compare all shocks, and this scheme finds only some.");
        }
        Matrix responses = episode(quantity, impact);
        int last = row(quantity, 1);
        double others = 0;
        for (int shock = 0; shock < size; shock++) {
            if (shock != quantity.shock()) {
                double other = Math.abs(contribution(responses, last, shock, shocks));
                others = quantity.kind() == Kind.DOMINANT ? Math.max(others, other) : others + other;
            }
        }
        return Math.abs(contribution(responses, last, quantity.shock(), shocks)) - others;
    }

    private double correlation(Operand.Quantity quantity, Matrix impact) {
        Matrix products = moments.computeIfAbsent(quantity.series().orElseThrow(), this::products);
        double[] equation = equations(impact).row(quantity.shock());
        double covariance = 0;
        double variance = 0;
        for (int i = 0; i < size; i++) {
            covariance += equation[i] * products.get(i, size);
            variance += equation[i] * Subspaces.dot(equation, products.row(i));
        }
        return covariance / Math.sqrt(variance * products.get(size, size));
    }

    /** The centred cross products of the residuals and, last, the series, on their overlap. */
    private Matrix products(Series series) {
        double[] side = model.regression().beside(series);
        int[] rows = IntStream.range(0, side.length)
                .filter(t -> Double.isFinite(side[t]))
                .toArray();
        if (Arrays.stream(rows).allMatch(t -> side[t] == side[rows[0]])) {
            throw new NoSolutionException(
                    "'" + series.name() + "' does not vary over the fitted dates, so it has no correlation.");
        }
        Matrix residuals = model.regression().residuals();
        Matrix all = Algebra.centred(
                Matrix.of(rows.length, size + 1, (t, j) -> j == size ? side[rows[t]] : residuals.get(rows[t], j)));
        return Algebra.crossProduct(all, all);
    }

    private int row(Operand.Quantity quantity, int end) {
        Sample sample = model.sample();
        return sample.dates().indexOf(quantity.dates().get(end)) - sample.initialRows();
    }
}
