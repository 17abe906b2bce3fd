package org.svarkit.forecasts.round;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.DerivedRows;
import org.svarkit.forecasts.signal.Signals;
import org.svarkit.forecasts.signal.Targets;
import org.svarkit.forecasts.signal.Vintage;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;

/** Reads the new releases and assumptions of a VAR as changes in its expected shocks, and follows each to the forecast. */
final class RevisionByShock {

    private static final String OTHER = "other";

    private RevisionByShock() {}

    /** @param total the whole revision, [variable, date]; what no identified shock explains of it is the last part */
    static LabelledArray of(
            StructuralModel structure,
            Signals signals,
            Revision revision,
            Targets targets,
            int last,
            LabelledArray total) {
        LinearModel model = structure.model();
        int size = model.size();
        int steps = last - revision.from() + 1;
        List<String> series = Stream.concat(model.variables().stream(), signals.exogenous().stream())
                .toList();
        Function<Vintage, Matrix> paths = vintage -> Matrix.rowMajor(
                series.size(),
                steps,
                signals.means(vintage, series, revision.from(), revision.from(), last)
                        .means());
        Matrix change = Algebra.minus(paths.apply(revision.current()), paths.apply(revision.revised()));
        Matrix.Element past = (row, t) -> t < 0 ? 0 : change.get(row, t);
        List<Term> terms = model.sample().terms();
        Matrix regressors = Matrix.of(
                steps,
                terms.size(),
                (t, j) -> terms.get(j)
                        .series()
                        .map(name ->
                                past.at(series.indexOf(name), t - terms.get(j).lag()))
                        .orElse(0.0));
        Matrix lagged = Cube.of(steps, model.lags(), size, (t, lag, i) -> past.at(i, t - lag - 1))
                .unfolded();
        Matrix errors = Algebra.minus(
                change.block(0, 0, size, steps).transpose(),
                Algebra.plus(
                        Algebra.times(lagged, model.slopes().transpose()),
                        Algebra.times(regressors, model.termCoefficients().transpose())));
        Matrix shocks = Algebra.times(
                errors, Shocks.weights(model.covariance(), structure.impact()).transpose());
        List<Matrix> effects = IntStream.range(0, shocks.columns())
                .mapToObj(shock -> Paths.after(
                        model.slopes(),
                        Matrix.zeros(model.lags(), size),
                        Matrix.of(steps, size, (t, i) -> structure.impact().get(i, shock) * shocks.get(t, shock))))
                .toList();
        DerivedRows rows = new DerivedRows(model.variables(), effects.size(), steps, targets.derived(), true);
        Cube all = Cube.adopt(
                rows.names().size(),
                effects.size(),
                steps,
                rows.ofEffects(Cube.of(
                                size,
                                effects.size(),
                                steps,
                                (i, shock, t) -> effects.get(shock).get(t, i))
                        .toArray()));
        Axis dates = total.axes().get(1);
        int[] places = Names.indicesOf("variables", "series", targets.names(), rows.names());
        Cube.Element part = (row, shock, t) -> all.get(places[row], shock, steps - dates.size() + t);
        List<String> components =
                Stream.concat(structure.shocks().stream(), Stream.of(OTHER)).toList();
        Names.requireDistinct("", components);
        return LabelledArray.of(
                        total.axes().get(0),
                        new Axis("component", components),
                        dates,
                        (row, shock, t) -> shock < effects.size()
                                ? part.at(row, shock, t)
                                : total.at(row, t)
                                        - IntStream.range(0, effects.size())
                                                .mapToDouble(each -> part.at(row, each, t))
                                                .sum())
                .shownAs(
                        Chart.STACKED_BARS,
                        "The revision by shock; other is revised data, exogenous series, re-estimation and unidentified shocks")
                .measuring(Measure.OTHER);
    }
}
