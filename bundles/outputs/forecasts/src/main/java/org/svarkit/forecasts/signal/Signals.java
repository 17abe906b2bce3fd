package org.svarkit.forecasts.signal;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.Aggregates;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.PanelSeries;

/**
 * A linear model as states and the series that measure them, to find what is not published from what is (Bańbura and
 * Modugno 2014). In a VAR the states are the series; with mixed frequencies some are seen only in sums; in a factor model, with errors.
 */
public final class Signals {

    /** Hidden states start this many dates early from their estimates, by when the data have made that start irrelevant. */
    private static final int RUN_IN = 24;

    private final LinearModel states;
    private final Aggregates aggregates;
    private final Map<String, PanelSeries.Equation> panel = new LinkedHashMap<>();
    private final Set<Vintage.Cell> outliers = new HashSet<>();

    /**
     * @param estimate the model itself, or the estimate that it is a draw of
     * @param data that the estimate was fitted to
     */
    public Signals(LinearModel model, LinearModel estimate, Dataset data) {
        if (data.dates().frequency() == Frequency.DAILY) {
            throw new InputException("the data are daily. Convert them with data.frequency.");
        }
        aggregates = estimate.facet(Aggregates.class).orElse(Aggregates.NONE);
        states = model.facet(PanelSeries.class)
                .map(series -> series.states(model))
                .orElse(model);
        model.facet(PanelSeries.class)
                .ifPresent(series -> series.equations()
                        .forEach(equation -> panel.put(equation.values().name(), equation)));
        panel.forEach((name, equation) -> {
            Series read = equation.values();
            Series given = data.get(name).on(read.dates());
            IntStream.range(0, read.size())
                    .filter(t -> Double.isNaN(read.get(t)) && !Double.isNaN(given.get(t)))
                    .forEach(t -> outliers.add(
                            new Vintage.Cell(name, read.dates().get(t).ordinal())));
        });
    }

    /** The series of the data that it learns from, without the exogenous ones. */
    public List<String> series(Dataset data) {
        List<String> known = data.names();
        return Stream.concat(states.variables().stream().filter(known::contains), panel.keySet().stream())
                .distinct()
                .toList();
    }

    public List<String> exogenous() {
        return states.sample().exogenous();
    }

    /** Whether a series is published for periods of several dates. */
    public boolean isSlow(String name) {
        PanelSeries.Equation equation = panel.get(name);
        return aggregates.weights().containsKey(name) || (equation != null && equation.isSlow());
    }

    /** The dates in a period of a slow series: quarters among months, and else years. */
    public static int spacing(Frequency own) {
        return own == Frequency.MONTHLY ? 3 : own.seasons();
    }

    public boolean hasHiddenStates() {
        return !panel.isEmpty() || !aggregates.weights().isEmpty();
    }

    /** Some series from one date to another, given a vintage. */
    public NormalPaths given(Vintage vintage, List<String> series, int from, int to) {
        return pass(vintage, series, from, to, hasHiddenStates() ? from - RUN_IN : from)
                .run();
    }

    /**
     * Their means alone, which is much quicker.
     *
     * @param shown the first date to give, not before {@code from}
     */
    public NormalPaths means(Vintage vintage, List<String> series, int from, int shown, int to) {
        return pass(vintage, series, shown, to, hasHiddenStates() ? from - RUN_IN : from)
                .means();
    }

    /**
     * The same as {@link #given} from the model's own values for all that its sample hides, as forecast starts. Only a panel with gaps is filtered anew.
     *
     * @param known the last date up to which those stand
     */
    public NormalPaths after(int known, Vintage vintage, List<String> series, int from, int to) {
        boolean isComplete = panel.keySet().stream()
                .allMatch(name -> IntStream.rangeClosed(series.contains(name) ? Math.min(from, known) : known, known)
                        .noneMatch(date -> Double.isNaN(vintage.at(name, date))));
        return isComplete ? pass(vintage, series, from, to, known + 1).run() : given(vintage, series, from, to);
    }

    private FilterPass pass(Vintage vintage, List<String> series, int from, int to, int latestStart) {
        Timeline dates = states.sample().dates();
        int earliest = dates.first().ordinal() + states.lags();
        int start = Math.max(earliest, Math.min(latestStart, dates.last().ordinal() + 1));
        return new FilterPass(
                this, vintage, series, hasHiddenStates() ? start : afresh(vintage, start, from), from, to);
    }

    /** The latest date between two whose lags are all published, so that nothing earlier matters; else the first. */
    private int afresh(Vintage vintage, int first, int last) {
        return IntStream.iterate(last, date -> date > first, date -> date - 1)
                .filter(date -> IntStream.range(date - states.lags(), date)
                        .allMatch(lag ->
                                states.variables().stream().noneMatch(name -> Double.isNaN(vintage.at(name, lag)))))
                .findFirst()
                .orElse(first);
    }

    LinearModel states() {
        return states;
    }

    Aggregates aggregates() {
        return aggregates;
    }

    Map<String, PanelSeries.Equation> panel() {
        return panel;
    }

    boolean isOutlier(String series, int date) {
        return !outliers.isEmpty() && outliers.contains(new Vintage.Cell(series, date));
    }
}
