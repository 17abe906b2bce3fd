package org.svarkit.forecasts.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.PValues;

/** The scores of every forecast, and their summaries. Different origins may be added from different threads. */
final class Scores {
    private static final int BINS = 5;
    private static final double CENTRAL = 0.9;

    private enum Kind {
        ERROR,
        SQUARED_ERROR,
        LOG_SCORE,
        CRPS,
        PIT
    }

    private final Axis models;
    private final Axis variables;
    private final Axis steps;
    private final int firstStep;
    private final Timeline origins;
    private final LabelledArray layout;
    /** [kind][variable, model, step][origin]; NaN where the outcome is not known. */
    private final double[][][] scores;

    Scores(List<String> models, List<String> variables, int firstStep, int horizon, Timeline origins) {
        this.models = new Axis("model", models);
        this.variables = new Axis("variable", variables);
        this.origins = origins;
        steps = Axis.range("step", firstStep, horizon);
        this.firstStep = firstStep;
        scores = new double[Kind.values().length][variables.size() * models.size() * steps.size()][origins.size()];
        layout = LabelledArray.of(this.variables, this.models, steps, (variable, model, step) -> 0);
        Arrays.stream(scores).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, Double.NaN));
    }

    void add(int model, int variable, int step, int origin, Predictive forecast, double outcome) {
        if (forecast.isKnown()) {
            return;
        }
        int cell = layout.cellAt(variable, model, step);
        double error = outcome - forecast.mean();
        of(Kind.ERROR)[cell][origin] = error;
        of(Kind.SQUARED_ERROR)[cell][origin] = error * error;
        of(Kind.LOG_SCORE)[cell][origin] = forecast.logDensity(outcome);
        of(Kind.CRPS)[cell][origin] = forecast.rankedProbabilityScore(outcome);
        of(Kind.PIT)[cell][origin] = forecast.probabilityBelow(outcome);
    }

    /** @param fitted how many of the models are no simple benchmarks */
    Findings findings(int fitted) {
        LabelledArray rmse = byCell(cell -> Math.sqrt(mean(Kind.SQUARED_ERROR, cell)));
        int reference = fitted < models.size() ? models.size() - 1 : 0;
        LabelledArray relative = LabelledArray.of(
                variables,
                models,
                steps,
                (variable, model, step) -> rmse.at(variable, model, step) / rmse.at(variable, reference, step));
        Findings findings = Findings.EMPTY
                .with(
                        "verdict",
                        Ranking.verdict(
                                relative,
                                reference,
                                (variable, model, step) ->
                                        pValue(Kind.SQUARED_ERROR, layout.cellAt(variable, model, step), reference),
                                origins))
                .with(
                        "relative_rmse",
                        relative.shownAs(
                                Chart.TABLE,
                                "Root mean squared error relative to " + models.label(reference)
                                        + "; below 1 is better"))
                .with("origins", origins.size())
                .with("rmse", rmse.shownAs(Chart.COMPARED_LINES, "Root mean squared error"))
                .with(
                        "log_score",
                        byCell(cell -> mean(Kind.LOG_SCORE, cell))
                                .shownAs(Chart.TABLE, "Mean log predictive density; higher is better"))
                .with(
                        "crps",
                        byCell(cell -> mean(Kind.CRPS, cell))
                                .shownAs(Chart.TABLE, "Mean continuous ranked probability score; lower is better"))
                .with(
                        "coverage",
                        byCell(cell -> share(cell, (1 - CENTRAL) / 2, (1 + CENTRAL) / 2))
                                .shownAs(Chart.TABLE, "Share of outcomes in the 90% band"))
                .with(
                        "pit_histogram",
                        LabelledArray.of(
                                        variables,
                                        models,
                                        Axis.range("quintile", 1, BINS),
                                        (variable, model, bin) -> share(
                                                layout.cellAt(variable, model, 1 - firstStep),
                                                bin == 0 ? -1 : (double) bin / BINS,
                                                (bin + 1.0) / BINS))
                                .shownAs(Chart.TABLE, "Share of outcomes in each fifth of the one-step density"))
                .with("errors", byOrigin(Kind.ERROR, "Outcome less forecast, by origin"))
                .with("log_scores", byOrigin(Kind.LOG_SCORE, "Log scores by origin"))
                .with("pit", byOrigin(Kind.PIT, "Probability integral transforms by origin"));
        for (Kind kind : models.size() > 1 ? List.of(Kind.SQUARED_ERROR, Kind.LOG_SCORE, Kind.CRPS) : List.<Kind>of()) {
            String name = kind.name().toLowerCase(Locale.ROOT);
            findings = findings.with(
                            "equal_accuracy/" + name + "_statistic",
                            byCell(cell -> equalAccuracy(kind, cell, 0))
                                    .shownAs(
                                            Chart.NONE,
                                            "Diebold-Mariano statistics; positive where the score is above the benchmark's"))
                    .with(
                            "equal_accuracy/" + name + "_p_value",
                            byCell(cell -> pValue(kind, cell, 0))
                                    .shownAs(
                                            Chart.TABLE,
                                            "p-value of the same " + name.replace('_', ' ') + " as "
                                                    + models.label(0)));
        }
        return findings;
    }

    private double pValue(Kind kind, int cell, int reference) {
        double statistic = equalAccuracy(kind, cell, reference);
        return Double.isNaN(statistic) ? statistic : PValues.student(statistic, known(of(kind)[cell]).length - 1.0);
    }

    /** Diebold and Mariano's statistic with Harvey, Leybourne and Newbold's correction; Bartlett weights if the plain variance is not positive. */
    private double equalAccuracy(Kind kind, int cell, int reference) {
        int[] place = layout.positions(cell);
        // The errors of neighbouring origins overlap by the step, and by one more where publication lags.
        int step = place[2];
        double[] own = of(kind)[cell];
        double[] benchmark = of(kind)[layout.cellAt(place[0], reference, step)];
        double[] gaps = known(IntStream.range(0, own.length)
                .mapToDouble(t -> own[t] - benchmark[t])
                .toArray());
        int count = gaps.length;
        if (count < step + 3) {
            return Double.NaN;
        }
        Matrix centred = Algebra.centred(Stacks.column(gaps));
        double variance = IntStream.rangeClosed(-step, step)
                .mapToDouble(lag ->
                        LongRunCovariance.autocovariance(centred, Math.abs(lag)).get(0, 0))
                .sum();
        variance = variance > 0
                ? variance
                : LongRunCovariance.bartlett(centred, step).get(0, 0);
        double correction = (count - 1.0 - 2 * step + step * (step + 1.0) / count) / count;
        return Arrays.stream(gaps).average().orElseThrow() * Math.sqrt(correction * count / variance);
    }

    @SuppressWarnings("EnumOrdinal") // the kinds index one array
    private double[][] of(Kind kind) {
        return scores[kind.ordinal()];
    }

    private double mean(Kind kind, int cell) {
        return Arrays.stream(known(of(kind)[cell])).average().orElse(Double.NaN);
    }

    private double share(int cell, double above, double upTo) {
        return Arrays.stream(known(of(Kind.PIT)[cell]))
                .map(pit -> pit > above && pit <= upTo ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    private LabelledArray byCell(IntToDoubleFunction value) {
        return LabelledArray.of(
                IntStream.range(0, scores[0].length).mapToDouble(value).toArray(), variables, models, steps);
    }

    private LabelledArray byOrigin(Kind kind, String title) {
        return LabelledArray.of(Matrix.ofRows(of(kind)).toArray(), variables, models, steps, Axis.dates(origins))
                .shownAs(Chart.NONE, title);
    }

    private static double[] known(double[] values) {
        return Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    }
}
