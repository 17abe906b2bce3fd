package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.HiddenStart;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.PanelSeries;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * The errors of a factor model's last factors, and of the values that it filled in, given the parameters. Each equation of the
 * factors' VAR and of the panel adds the square of its standardised weights on these unknowns to their precision.
 */
final class PanelStart implements HiddenStart {
    /** Earlier values count as known. */
    private static final int DATES = 12;

    private final LinearModel states;
    private final int[] places;
    private final boolean[] isHidden;
    private final List<String> joint;
    private final int dates;
    private final Supplier<List<PanelSeries.Equation>> equations;

    /** @param date from the first of the last dates */
    private record Unknown(int date, int place) {}

    /**
     * @param places of the states among the joint variables
     * @param isHidden for each state, whether it is a factor and not an observed series
     */
    PanelStart(
            LinearModel states,
            int[] places,
            boolean[] isHidden,
            List<String> joint,
            int lags,
            Supplier<List<PanelSeries.Equation>> equations) {
        this.states = states;
        this.places = places;
        this.isHidden = isHidden;
        this.joint = joint;
        this.dates = Math.min(states.sample().dates().size(), Math.max(DATES, lags));
        this.equations = equations;
    }

    /** With precision U'U, the errors U⁻¹h for the rows h of a Hadamard matrix have exactly the mean and covariance wanted. */
    @Override
    public List<Matrix> errors() {
        Map<Unknown, Integer> unknowns = new LinkedHashMap<>();
        List<Map<Unknown, Double>> rows = new ArrayList<>();
        addStates(unknowns, rows);
        equations.get().forEach(equation -> addSeries(equation, unknowns, rows));
        int size = unknowns.size();
        double[][] upper = new double[size][size];
        for (Map<Unknown, Double> row : rows) {
            row.keySet().retainAll(unknowns.keySet());
            row.forEach((one, weight) ->
                    row.forEach((other, with) -> upper[index(unknowns, one)][index(unknowns, other)] += weight * with));
        }
        Dense.factor(upper);
        return IntStream.range(0, 2 * Integer.highestOneBit(size))
                .mapToObj(point -> {
                    double[] error = new double[size];
                    Arrays.setAll(error, k -> Integer.bitCount(point & (k + 1)) % 2 == 0 ? 1 : -1);
                    Dense.solve(upper, error);
                    double[][] cells = new double[dates][joint.size()];
                    unknowns.forEach((unknown, k) -> cells[unknown.date()][unknown.place()] = error[k]);
                    return Matrix.ofRows(cells);
                })
                .toList();
    }

    private static int index(Map<Unknown, Integer> unknowns, Unknown unknown) {
        return Objects.requireNonNull(unknowns.get(unknown));
    }

    private void addStates(Map<Unknown, Integer> unknowns, List<Map<Unknown, Double>> rows) {
        int size = states.size();
        Matrix weights = Cholesky.ofResiduals(states.covariance())
                .whiten(Stacks.beside(Matrix.identity(size), Algebra.scaled(-1, states.slopes())));
        for (int date = 0; date < dates; date++) {
            for (int equation = 0; equation < size; equation++) {
                if (isHidden[equation]) {
                    unknowns.put(new Unknown(date, places[equation]), unknowns.size());
                }
                Map<Unknown, Double> row = new LinkedHashMap<>();
                for (int lag = 0; lag <= states.lags(); lag++) {
                    for (int state = 0; state < size; state++) {
                        row.put(new Unknown(date - lag, places[state]), weights.get(equation, lag * size + state));
                    }
                }
                rows.add(row);
            }
        }
    }

    /** A gap in a series outside the joint model tells nothing, and nor does a value whose own lags fall in one. */
    private void addSeries(
            PanelSeries.Equation equation, Map<Unknown, Integer> unknowns, List<Map<Unknown, Double>> rows) {
        Series values = equation.values();
        int place = joint.indexOf(values.name());
        int first = values.size() - dates;
        double deviation = Math.sqrt(equation.variance());
        for (int date = 0; date < dates; date++) {
            int now = first + date;
            boolean isBetweenQuarters =
                    equation.isSlow() && Math.floorMod(values.dates().get(now).ordinal(), 3) < 2;
            boolean touchesGap = IntStream.rangeClosed(
                            Math.max(0, now - equation.ownLags().size()), now)
                    .anyMatch(t -> Double.isNaN(values.get(t)));
            if ((Double.isNaN(values.get(now)) && isBetweenQuarters) || (place < 0 && touchesGap)) {
                continue;
            }
            if (Double.isNaN(values.get(now))) {
                unknowns.put(new Unknown(date, place), unknowns.size());
            }
            Map<Unknown, Double> row = new LinkedHashMap<>();
            row.put(new Unknown(date, place), 1 / deviation);
            for (int lag = 1; lag <= equation.ownLags().size(); lag++) {
                row.put(new Unknown(date - lag, place), -equation.ownLags().get(lag - 1) / deviation);
            }
            for (int lag = 0; lag < equation.loadings().rows(); lag++) {
                for (int state = 0; state < places.length; state++) {
                    row.put(
                            new Unknown(date - lag, places[state]),
                            -equation.loadings().get(lag, state) / deviation);
                }
            }
            rows.add(row);
        }
    }
}
