package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.common.paths.StartErrors;
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The actual data as the estimate, or a draw, explains them. A bootstrap draw's own sample has another history.
 *
 * @param past gives the {@link #shocks}, which most draws do not need
 * @param identified how many of the shocks, from the first, the scheme gave
 */
record History(StructuralModel structure, Supplier<Matrix> past, int identified) {
    private static final int LEAST_SHOWN = 12;

    static History of(Subject subject) {
        return onActualData(
                subject, subject.structural(), subject.structural().shocks().size());
    }

    /**
     * With the identified shocks, if any, completed to K by unnamed ones that are uncorrelated with them.
     * Results that let all of those adjust do not depend on how they are chosen.
     */
    static History completed(Subject subject) {
        LinearModel model = subject.linear();
        Cholesky factor = Cholesky.ofResiduals(Shocks.covariance(model));
        Matrix named = subject.structure().map(StructuralModel::impact).orElse(Matrix.zeros(model.size(), 0));
        List<String> names =
                new ArrayList<>(subject.structure().map(StructuralModel::shocks).orElse(List.of()));
        IntStream.rangeClosed(1, model.size() - named.columns()).forEach(j -> names.add("unidentified " + j));
        Matrix rest = Algebra.times(factor.lower(), Subspaces.complement(factor.whiten(named)));
        return onActualData(subject, new StructuralModel(model, names, Stacks.beside(named, rest)), named.columns());
    }

    private static History onActualData(Subject subject, StructuralModel structure, int identified) {
        LinearModel model = structure.model().on(subject.actual());
        StructuralModel actual = new StructuralModel(model, structure.shocks(), structure.impact());
        return new History(actual, () -> shocksOf(actual), identified);
    }

    private static Matrix shocksOf(StructuralModel actual) {
        // A draw's dummies do not fit the actual data exactly.
        Regression regression = actual.model().regression();
        Matrix shocks = Shocks.of(actual);
        return actual.model().sample().excluded() == 0
                ? shocks
                : regression.dated(shocks.selectRows(regression.rows()));
    }

    /** [fitted date, shock]; zero at excluded dates. */
    Matrix shocks() {
        return past.get();
    }

    /** [observation, shock]: the shocks of the dates that count, over their error scales. */
    Matrix usualShocks() {
        return model().regression().weighted(shocks());
    }

    /** The same history in the model as responses see it, without any extra lags. */
    History withoutExtraLags() {
        return new History(
                new StructuralModel(ExtraLags.dropped(model()), structure.shocks(), structure.impact()),
                past,
                identified);
    }

    LinearModel model() {
        return structure.model();
    }

    /** [step, variable]: what these shocks, [step, shock], add to the path. */
    Matrix effect(Matrix sequence) {
        return requireFinite(Paths.after(
                model().slopes(),
                Matrix.zeros(model().lags(), model().size()),
                Algebra.times(sequence, structure.impact().transpose())));
    }

    /** The same with the error that a draw gave the last values. */
    History from(StartErrors start) {
        return start.errors().isEmpty()
                ? this
                : new History(
                        new StructuralModel(
                                model().on(start.moved(model().sample())), structure.shocks(), structure.impact()),
                        past,
                        identified);
    }

    /** [step, variable]: the forecast given the values that are published after the sample. */
    Matrix givenPublished(Matrix baseline, Dataset data) {
        return RaggedEdge.of(data, model().sample())
                .conditioning(model(), baseline.rows())
                .apply(baseline);
    }

    /** [step, variable]: the forecast from the end of the sample, without shocks. */
    Matrix baseline(int horizon, Map<String, List<Double>> future) {
        LinearModel model = model();
        Matrix values = model.sample().values();
        return requireFinite(Paths.after(
                model.slopes(),
                values.block(values.rows() - model.lags(), 0, model.lags(), model.size()),
                Algebra.times(
                        FutureTerms.of(model.sample(), horizon, future),
                        model.termCoefficients().transpose())));
    }

    /** @throws InputException if the shock has no effect on the variable within the period */
    double impact(String key, int variable, int shock) {
        double impact = structure.impact().get(variable, shock);
        if (Math.abs(impact) <= 1e-9 * Math.sqrt(model().covariance().get(variable, variable))) {
            throw new InputException(
                    key,
                    "'" + structure.shocks().get(shock) + "' does not move '"
                            + model().variables().get(variable)
                            + "' on impact, so it cannot steer it. Choose a shock that does.");
        }
        return impact;
    }

    static Matrix requireFinite(Matrix path) {
        if (!path.isFinite()) {
            throw new NoSolutionException(
                    "The paths overflow: the model, or the shocks that steer it, explode. Use a shorter span.");
        }
        return path;
    }

    /** [variable, line, step] from paths that are each [step, variable]. */
    LabelledArray compared(String title, Axis steps, List<String> lines, Matrix... paths) {
        return LabelledArray.of(
                        new Axis("variable", model().variables()),
                        new Axis("path", lines),
                        steps,
                        (i, line, t) -> paths[line].get(t, i))
                .shownAs(Chart.COMPARED_LINES, title);
    }

    /** [variable, step] from a path [step, variable]. */
    LabelledArray byVariable(String title, Axis steps, Matrix path) {
        return LabelledArray.of(path.transpose(), new Axis("variable", model().variables()), steps)
                .shownAs(Chart.LINES, title);
    }

    /** The last data, which the chart of a path continues. */
    LabelledArray latest(int horizon) {
        Sample sample = model().sample();
        int rows = sample.dates().size();
        int shown = Math.min(rows, Math.max(LEAST_SHOWN, 3 * horizon));
        return byVariable(
                        "",
                        Axis.dates(sample.dates().slice(rows - shown, rows)),
                        sample.values().block(rows - shown, 0, shown, model().size()))
                .shownAs(Chart.NONE, "Data")
                .measuring(Measure.LEVEL);
    }
}
