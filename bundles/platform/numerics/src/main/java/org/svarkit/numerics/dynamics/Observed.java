package org.svarkit.numerics.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/**
 * The dynamics of a linear model's observed series: its variables or, if it has {@link Loadings}, the series that load on
 * them. Methods that ask here serve both kinds of model alike.
 */
public final class Observed {
    private Observed() {}

    /** The series that responses are reported for. */
    public static List<String> series(LinearModel model) {
        return model.facet(Loadings.class).map(Loadings::series).orElseGet(model::variables);
    }

    /** Whether the model itself sums this series back to its level, so that cumulating it asks for nothing more. */
    public static boolean isSummed(LinearModel model, String name) {
        return model.facet(Loadings.class)
                .filter(loadings -> loadings.series().contains(name))
                .map(loadings -> loadings.differences().get(loadings.series().indexOf(name)) > 0)
                .orElse(false);
    }

    /** The responses of all {@link #series}, as [series][shock][horizon], flat. */
    public static double[] responses(LinearModel model, Matrix impact, int horizon) {
        return model.facet(Loadings.class)
                .map(loadings -> responses(model, loadings, impact, horizon))
                .orElseGet(() -> Paths.responses(ExtraLags.usedSlopes(model), impact, horizon));
    }

    /** One series' responses, [horizon, shock]. */
    public static Matrix responses(LinearModel model, String name, boolean cumulate, Matrix impact, int horizon) {
        double[] paths = responses(model, only(model, name), impact, horizon);
        for (int shock = 0; cumulate && !isSummed(model, name) && shock < impact.columns(); shock++) {
            Paths.cumulate(paths, shock * (horizon + 1), horizon + 1);
        }
        return Matrix.adopt(impact.columns(), horizon + 1, paths).transpose();
    }

    private static double[] responses(LinearModel model, Loadings loadings, Matrix impact, int horizon) {
        Loadings.States states = states(model, loadings);
        int steps = horizon + 1;
        int width = impact.columns() * steps;
        Matrix own = Matrix.adopt(
                states.impact().rows(),
                width,
                Paths.responses(states.slopes(), Algebra.times(states.impact(), impact), horizon));
        double[] paths = Algebra.times(loadings.matrix(), own).toArray();
        for (int start = 0; start < paths.length; start += steps) {
            int series = start / width;
            int lags = loadings.ownLags().columns();
            for (int h = 1; lags > 0 && h < steps; h++) {
                for (int lag = 1; lag <= Math.min(h, lags); lag++) {
                    paths[start + h] += loadings.ownLags().get(series, lag - 1) * paths[start + h - lag];
                }
            }
            for (int sums = loadings.differences().get(series); sums > 0; sums--) {
                Paths.cumulate(paths, start, steps);
            }
        }
        return paths;
    }

    /**
     * [series, residual]: the sums of the responses of the series as they are modelled, so for one that was differenced
     * once the limit of its level. Empty as {@link Companion#longRun} is.
     */
    public static Optional<Matrix> longRun(LinearModel model, List<String> names) {
        if (model.facet(Loadings.class).isEmpty()) {
            return Companion.longRun(model)
                    .map(all -> all.selectRows(Names.indicesOf("", "variable", names, model.variables())));
        }
        List<double[]> rows = new ArrayList<>();
        Optional<Matrix> ofVariables = Companion.longRun(model);
        for (String name : names) {
            Loadings one = only(model, name);
            Optional<Matrix> sums =
                    one.states().isEmpty() ? ofVariables : one.states().flatMap(Observed::longRun);
            double rest = 1 - Arrays.stream(one.ownLags().row(0)).sum();
            if (sums.isEmpty() || rest <= 0) {
                return Optional.empty();
            }
            rows.add(Algebra.scaled(1 / rest, Algebra.times(one.matrix(), sums.get()))
                    .toArray());
        }
        return Optional.of(Stacks.rows(rows, model.size()));
    }

    /**
     * As {@link #longRun}, for a method that cannot do without.
     *
     * @throws org.svarkit.api.NoSolutionException if there is no {@link #longRun}
     */
    public static Matrix requireLongRun(LinearModel model, List<String> names) {
        return longRun(model, names).orElseThrow(Companion::noLongRun);
    }

    private static Optional<Matrix> longRun(Loadings.States states) {
        return Companion.eigenvalues(Companion.matrix(states.slopes())).stream().allMatch(root -> root.modulus() < 1)
                ? Algebra.solve(Companion.atOne(states.slopes()), states.impact())
                : Optional.empty();
    }

    /**
     * The real and the imaginary part of one series' response to the residuals at a frequency, up to their phase, as two
     * rows. Empty at a root of the model.
     */
    public static Optional<Matrix> transfer(LinearModel model, String name, boolean cumulate, double frequency) {
        Loadings one = only(model, name);
        Loadings.States states = states(model, one);
        int size = states.impact().rows();
        Matrix real = Matrix.identity(size);
        Matrix imaginary = Matrix.zeros(size, size);
        for (int lag = 1; lag * size <= states.slopes().columns(); lag++) {
            Matrix slope =
                    states.slopes().block(0, (lag - 1) * size, size, size).transpose();
            real = Algebra.minus(real, Algebra.scaled(Math.cos(lag * frequency), slope));
            imaginary = Algebra.plus(imaginary, Algebra.scaled(Math.sin(lag * frequency), slope));
        }
        double[] own = {1, 0};
        for (int lag = 1; lag <= one.ownLags().columns(); lag++) {
            own[0] -= Math.cos(lag * frequency) * one.ownLags().get(0, lag - 1);
            own[1] += Math.sin(lag * frequency) * one.ownLags().get(0, lag - 1);
        }
        double divisor = Math.hypot(own[0], own[1])
                * Math.pow(
                        2 * Math.sin(frequency / 2),
                        Math.max(cumulate ? 1 : 0, one.differences().get(0)));
        return Algebra.solve(
                        Stacks.complex(real, imaginary),
                        Matrix.of(
                                2 * size,
                                1,
                                (i, only) -> i < size ? one.matrix().get(0, i) / divisor : 0))
                .map(parts -> Algebra.times(Matrix.adopt(2, size, parts.toArray()), states.impact()));
    }

    private static Loadings.States states(LinearModel model, Loadings loadings) {
        return loadings.states()
                .orElseGet(() -> new Loadings.States(ExtraLags.usedSlopes(model), Matrix.identity(model.size())));
    }

    /** The loadings of one series. A variable that they do not list loads on itself. */
    private static Loadings only(LinearModel model, String name) {
        return model.facet(Loadings.class)
                .filter(all -> all.series().contains(name))
                .map(all -> {
                    int[] row = {all.series().indexOf(name)};
                    return new Loadings(
                            List.of(name),
                            all.matrix().selectRows(row),
                            List.of(all.differences().get(row[0])),
                            all.ownLags().selectRows(row),
                            all.states());
                })
                .orElseGet(() -> {
                    int variable = Names.indexOf("", "variable", name, model.variables());
                    return new Loadings(List.of(name), Matrix.of(1, model.size(), (only, j) -> j == variable ? 1 : 0));
                });
    }
}
