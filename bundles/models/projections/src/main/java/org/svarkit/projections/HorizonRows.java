package org.svarkit.projections;

import static org.svarkit.numerics.linear.Subspaces.dot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.RatioSets;

/** Builds each horizon's regression from all the dates that it can use. An instrument may be missing at some. */
final class HorizonRows {
    private final Dataset data;
    private final DirectProjections.Options options;
    private final List<String> controls;
    private final int first;
    private final int end;

    /**
     * One projection, with the controls partialled out of every series.
     *
     * @param rows the date of each observation, as a row of the data
     * @param instrument the impulse itself if there is no other
     */
    record Regression(int horizon, int controls, int[] rows, double[] target, double[] impulse, double[] instrument) {

        /** The slopes of the target and of the impulse on the instrument, whose ratio is the response. */
        RatioSets.Ratio ratio(StandardErrors kind) {
            double squares = dot(instrument, instrument);
            double a = dot(instrument, target) / squares;
            double b = dot(instrument, impulse) / squares;
            if (kind == StandardErrors.CLASSICAL) {
                return new RatioSets.Ratio(
                        a,
                        b,
                        Math.max(0, dot(target, target) - a * a * squares) / (rows.length - controls - 1) / squares,
                        0,
                        0);
            }
            // Dates without an instrument stay in place as zeros, so that lags are true lags.
            double[] influence = new double[2 * (rows[rows.length - 1] - rows[0] + 1)];
            for (int t = 0; t < rows.length; t++) {
                influence[2 * (rows[t] - rows[0])] = instrument[t] * (target[t] - a * instrument[t]) / squares;
                influence[2 * (rows[t] - rows[0]) + 1] = instrument[t] * (impulse[t] - b * instrument[t]) / squares;
            }
            Matrix terms = Matrix.adopt(influence.length / 2, 2, influence);
            Matrix spread = Algebra.scaled(
                    terms.rows(), LongRunCovariance.bartlett(terms, kind == StandardErrors.HAC ? horizon + 1 : 0));
            return new RatioSets.Ratio(a, b, spread.get(0, 0), spread.get(0, 1), spread.get(1, 1));
        }
    }

    HorizonRows(Dataset data, DirectProjections.Options options) {
        this.data = data;
        this.options = options;
        this.controls = options.controls().orElse(options.variables());
        Timeline span = data.span(Stream.of(options.variables(), controls, options.before(), List.of(options.impulse()))
                .flatMap(List::stream)
                .distinct()
                .toList());
        this.first = data.dates().indexOf(span.first());
        this.end = first + span.size();
    }

    Regression at(String variable, int horizon) {
        Series instrument = data.get(options.instrument().orElse(options.impulse()));
        int[] rows = IntStream.range(first + options.lags(), end - horizon)
                .filter(t -> !Double.isNaN(instrument.get(t)))
                .toArray();
        List<IntToDoubleFunction> columns = new ArrayList<>(List.of(t -> 1));
        options.before().forEach(name -> columns.add(data.get(name)::get));
        for (Series control : controls.stream().map(data::get).toList()) {
            IntStream.rangeClosed(1, options.lags()).forEach(lag -> columns.add(t -> control.get(t - lag)));
        }
        if (rows.length <= columns.size() + 2) {
            throw new InputException(
                    "horizon",
                    "at horizon " + horizon + " there are " + rows.length + " observations for " + (columns.size() + 1)
                            + " coefficients. Use a shorter horizon or fewer lags.");
        }
        Series responding = data.get(variable);
        Series impulse = data.get(options.impulse());
        int from = options.cumulate().contains(variable) ? 0 : horizon;
        Matrix given =
                Matrix.of(rows.length, columns.size(), (t, j) -> columns.get(j).applyAsDouble(rows[t]));
        Matrix series = Matrix.of(
                rows.length,
                3,
                (t, j) -> j == 0
                        ? IntStream.rangeClosed(from, horizon)
                                .mapToDouble(h -> responding.get(rows[t] + h))
                                .sum()
                        : (j == 1 ? impulse : instrument).get(rows[t]));
        LeastSquares fit = LeastSquares.of(given, series);
        if (!fit.hasFullRank()
                || !(fit.residualCrossProduct().get(2, 2)
                        > 1e-20 * fit.residualCrossProduct(0).get(2, 2))) {
            throw new InputException("the controls are linearly dependent, or leave nothing of '" + instrument.name()
                    + "'. Drop a series that follows from the others.");
        }
        Matrix net = Algebra.minus(series, Algebra.times(given, fit.coefficients()));
        return new Regression(horizon, columns.size(), rows, net.column(0), net.column(1), net.column(2));
    }
}
