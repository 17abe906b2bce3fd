package org.svarkit.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DatedAdmissibility;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.chains.States;

/**
 * The draws of a model with {@link DatedAdmissibility}, resampled for each date that the outputs start from.
 *
 * @param origins the rows of the sample after which their shocks strike
 * @param streams [origin][draw], those of {@link States#draw}
 * @param effective the least over the dates of Kish's (Σw)²/Σw²
 */
record DrawsByDate(int[] origins, int[][] streams, double effective) {
    private static final String KEY = "streams_by_origin";

    /**
     * Empty if no date has weights of its own.
     *
     * @param candidates the stream of each draw before these weights
     */
    static Optional<DrawsByDate> of(
            FittedAnalysis analysis, Posterior posterior, States states, int[] candidates, RunContext context) {
        if (!(analysis.subject().estimate().orElseThrow() instanceof NonlinearModel estimate)) {
            return Optional.empty();
        }
        int[] origins = originsAskedFor(analysis, estimate);
        if (origins.length == 0) {
            return Optional.empty();
        }
        int count = candidates.length;
        double[][] logWeights = new double[origins.length][count];
        AtomicInteger done = new AtomicInteger();
        context.inParallel(count, draw -> {
            DatedAdmissibility model = states.draw(posterior, candidates[draw])
                    .facet(DatedAdmissibility.class)
                    .orElseThrow();
            for (int date = 0; date < origins.length; date++) {
                logWeights[date][draw] = logShare(model, origins[date]);
            }
            context.progress("weights of the restrictions", done.incrementAndGet(), count);
        });
        int[][] streams = new int[origins.length][];
        double least = count;
        int worst = 0;
        for (int date = 0; date < origins.length; date++) {
            int origin = origins[date];
            AdmissibleDraws places = AdmissibleDraws.byWeights(
                            IntStream.range(0, count).toArray(), logWeights[date])
                    .orElseThrow(() -> new NoSolutionException("In none of " + count + " draws does "
                            + dateAfter(estimate, origin) + " have shocks that meet the restrictions. Relax them."));
            streams[date] = Arrays.stream(inOwnPlaces(places.streams()))
                    .map(place -> candidates[place])
                    .toArray();
            if (places.effective() < least) {
                least = places.effective();
                worst = origin;
            }
        }
        if (least < AdmissibleDraws.NOTABLE_EFFECTIVE_SHARE * count) {
            context.warn(
                    "uneven-weights",
                    "In " + dateAfter(estimate, worst) + " the restrictions favour some parameters so much that the "
                            + count + " draws are worth about " + Math.round(least)
                            + " equal ones. Use more draws, or restrict fewer responses.");
        }
        return Optional.of(new DrawsByDate(origins, streams, least));
    }

    /** Weights cost a search for each date and draw, so the outputs are tried once to see which dates they use. */
    private static int[] originsAskedFor(FittedAnalysis analysis, NonlinearModel estimate) {
        Set<Integer> asked = new ConcurrentSkipListSet<>();
        estimate.facet(DatedAdmissibility.class)
                .filter(dated -> IntStream.range(
                                estimate.sample().initialRows() - 1,
                                estimate.sample().dates().size())
                        .anyMatch(dated::weighsAlone))
                .ifPresent(dated -> analysis.evaluate(dated.withPathsOf(origin -> {
                    if (dated.weighsAlone(origin)) {
                        asked.add(origin);
                    }
                    return estimate;
                })));
        return asked.stream().mapToInt(origin -> origin).toArray();
    }

    private static double logShare(DatedAdmissibility model, int origin) {
        try {
            return model.logShare(origin);
        } catch (NoSolutionException inadmissible) {
            return Double.NEGATIVE_INFINITY;
        }
    }

    private static Period dateAfter(NonlinearModel model, int origin) {
        Timeline dates = model.sample().dates();
        return dates.get(Math.min(origin + 1, dates.size() - 1));
    }

    /**
     * The same picks, with each draw that was picked in its own place and the further copies in the vacant ones. So the dates of
     * one draw share their parameters as far as the weights allow.
     *
     * @param picks ascending
     */
    private static int[] inOwnPlaces(int[] picks) {
        PrimitiveIterator.OfInt copies = IntStream.range(1, picks.length)
                .filter(i -> picks[i] == picks[i - 1])
                .map(i -> picks[i])
                .iterator();
        int[] placed = new int[picks.length];
        for (int place = 0; place < placed.length; place++) {
            placed[place] = Arrays.binarySearch(picks, place) >= 0 ? place : copies.nextInt();
        }
        return placed;
    }

    Findings asParameters() {
        return Findings.of(
                KEY,
                LabelledArray.of(
                        Arrays.stream(streams)
                                .flatMapToInt(Arrays::stream)
                                .asDoubleStream()
                                .toArray(),
                        new Axis("origin", Arrays.stream(origins).boxed().toList()),
                        Axis.range("draw", 1, streams[0].length)));
    }

    /**
     * The model of each stream of a stage with these parameters.
     *
     * @param stored the model of each stream of the states
     */
    static IntFunction<Model> models(IntFunction<Model> stored, Findings parameters) {
        IntUnaryOperator own = PickedStreams.of(parameters);
        if (parameters.find(KEY).isEmpty()) {
            return stream -> stored.apply(own.applyAsInt(stream));
        }
        LabelledArray picked = parameters.array(KEY);
        List<String> origins =
                picked.axes().get(0).labels().stream().map(String::valueOf).toList();
        int count = picked.axes().get(1).size();
        return stream -> {
            Map<Integer, NonlinearModel> made = new ConcurrentHashMap<>();
            IntFunction<NonlinearModel> model =
                    source -> made.computeIfAbsent(source, unused -> (NonlinearModel) stored.apply(source));
            NonlinearModel base = model.apply(own.applyAsInt(stream));
            return base.facet(DatedAdmissibility.class).orElseThrow().withPathsOf(origin -> {
                int date = origins.indexOf(String.valueOf(origin));
                return date < 0 ? base : model.apply((int) picked.value(date * count + stream % count));
            });
        };
    }
}
