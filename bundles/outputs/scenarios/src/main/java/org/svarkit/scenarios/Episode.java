package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;

/** A stretch of past shocks that happens again from the first step. */
public record Episode(
        @Option("Its first date.") Period from,
        @Option("Its last date.") Period to,

        @Option(value = "The shocks that recur.", refers = Option.Refers.SHOCK)
        List<String> shocks) {

    /**
     * Future shocks from stated values and an episode, which add up where both give one.
     *
     * @return [step, shock]; NaN where neither does
     */
    static Matrix future(History history, int horizon, Map<String, List<Double>> stated, Optional<Episode> episode) {
        List<String> names = history.structure().shocks();
        double[] values = new double[horizon * names.size()];
        Arrays.fill(values, Double.NaN);
        BiConsumer<String, double[]> add = (name, sequence) -> {
            int shock = Names.indexOf("shocks", "shock", name, names);
            if (sequence.length > horizon) {
                throw new InputException(
                        "horizon",
                        "the shocks to '" + name + "' last " + sequence.length
                                + " periods. Give at least that horizon.");
            }
            for (int t = 0, cell = shock; t < sequence.length; t++, cell += names.size()) {
                values[cell] = sequence[t] + (Double.isNaN(values[cell]) ? 0 : values[cell]);
            }
        };
        stated.forEach((name, sequence) ->
                add.accept(name, sequence.stream().mapToDouble(value -> value).toArray()));
        episode.ifPresent(past -> {
            Names.requireDistinct("episode.shocks", past.shocks());
            Timeline dates = history.model().sample().fittedDates();
            int first = dates.require("episode.from", past.from());
            int last = dates.require("episode.to", past.to());
            if (last < first) {
                throw new InputException("episode", "it ends before it starts.");
            }
            past.shocks()
                    .forEach(name -> add.accept(
                            name,
                            Arrays.copyOfRange(
                                    history.shocks().column(Names.indexOf("episode.shocks", "shock", name, names)),
                                    first,
                                    last + 1)));
        });
        return Matrix.adopt(horizon, names.size(), values);
    }

    void warnIfExcluded(History history, RunContext context) {
        Sample sample = history.model().sample();
        int first = sample.fittedDates().require("episode.from", from);
        int last = sample.fittedDates().require("episode.to", to);
        long missing = last
                - first
                + 1
                - Arrays.stream(sample.includedRows())
                        .filter(row -> row >= first && row <= last)
                        .count();
        if (missing > 0) {
            context.warn(
                    "episode-excluded",
                    "The model excludes " + missing + " of the dates from " + from + " to " + to
                            + ", so the episode has no shocks there. Choose other dates, or state the 'shocks'.");
        }
    }

    static Matrix orZero(Matrix stated) {
        return Matrix.of(
                stated.rows(), stated.columns(), (t, j) -> Double.isNaN(stated.get(t, j)) ? 0 : stated.get(t, j));
    }
}
