package org.svarkit.bootstrap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.FailedDraws;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.bootstrap.bands.BandLayout;
import org.svarkit.bootstrap.bands.PointwiseIntervals;
import org.svarkit.bootstrap.bands.WaldDistances;
import org.svarkit.bootstrap.options.Bias;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.numerics.lanes.LaneRecursion;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** The loop of every bootstrap. A draw's row holds its statistics, followed by whatever else its interval needs. */
final class BootstrapSampler implements Sampler {
    /** Fills the vector lanes, while a batch's samples still fit in the cache. */
    private static final int BATCH = LaneRecursion.LANES;

    private final Stage stage;
    private final ResamplingScheme scheme;
    private final BootstrapOptions options;
    private final LinearModel generator;
    private final ResamplingScheme.Replicator replicator;

    BootstrapSampler(LinearModel estimate, Stage stage, ResamplingScheme scheme, BootstrapOptions options) {
        this.stage = stage;
        this.scheme = scheme;
        this.options = options;
        this.generator = stage.name().equals(Bias.KEY) ? estimate : corrected(estimate);
        this.replicator = scheme.around(estimate, generator);
    }

    @Override
    public void sample(int first, int count, Sink sink) {
        for (int start = first; start < first + count; start += BATCH) {
            List<RandomGenerator> randoms = IntStream.range(start, Math.min(start + BATCH, first + count))
                    .mapToObj(sink::random)
                    .toList();
            List<Supplier<LinearModel>> models = replicator.replicate(randoms);
            for (int i = 0; i < models.size(); i++) {
                Supplier<LinearModel> model = models.get(i);
                RandomGenerator random = randoms.get(i);
                int stream = start + i;
                if (stage.name().equals(Bias.KEY)) {
                    sink.keep(stream, () -> model.get().slopes().toArray());
                } else if (options.interval().needsExtras()) {
                    sink.keep(stream, () -> withExtras(model.get(), other -> sink.statistics(stream, other), random));
                } else {
                    sink.evaluate(stream, () -> corrected(model.get()));
                }
            }
        }
    }

    private LinearModel corrected(LinearModel model) {
        return options.bias().remove(model, stage.parameters());
    }

    private double[] withExtras(
            LinearModel fitted, Function<LinearModel, double[]> statistics, RandomGenerator random) {
        LinearModel draw = corrected(fitted);
        double[] row = statistics.apply(draw);
        double[] centre = stage.parameters().array(BandLayout.CENTRE).toArray();
        double[] extras;
        if (options.interval() == Interval.WALD) {
            extras = new double[] {WaldDistances.ofParameters(draw, generator)};
        } else if (options.interval() == Interval.WALD_RESPONSES) {
            List<double[]> inner = inner(fitted, draw, statistics, random);
            extras = stage.parameters().group(BandLayout.COVERED).arrays().values().stream()
                    .mapToDouble(places -> new WaldDistances(
                                    Arrays.stream(places.toArray())
                                            .mapToInt(place -> (int) place)
                                            .toArray(),
                                    row,
                                    inner)
                            .of(centre))
                    .toArray();
        } else {
            double[] errors = options.innerDraws() == 0
                    ? deltaErrors(fitted, row.length, statistics)
                    : PointwiseIntervals.deviations(inner(fitted, draw, statistics, random));
            extras = IntStream.range(0, row.length)
                    .mapToDouble(cell -> errors[cell] > 0 ? (row[cell] - centre[cell]) / errors[cell] : 0)
                    .toArray();
        }
        double[] both = Arrays.copyOf(row, row.length + extras.length);
        System.arraycopy(extras, 0, both, row.length, extras.length);
        return both;
    }

    private List<double[]> inner(
            LinearModel fitted, LinearModel draw, Function<LinearModel, double[]> statistics, RandomGenerator random) {
        List<double[]> rows = new ArrayList<>();
        ResamplingScheme.Replicator within = scheme.around(fitted, draw);
        int tried = 0;
        while (rows.size() < options.innerDraws()) {
            for (Supplier<LinearModel> model :
                    within.replicate(Collections.nCopies(options.innerDraws() - rows.size(), random))) {
                tried++;
                try {
                    rows.add(statistics.apply(corrected(model.get())));
                } catch (NoSolutionException failure) {
                    FailedDraws.requireHope(
                            options.innerDraws(), tried, rows.size(), () -> String.valueOf(failure.getMessage()));
                }
            }
        }
        return rows;
    }

    /** A batch's models carry no covariance of their coefficients, so each is fitted again with one. */
    private static double[] deltaErrors(LinearModel fitted, int width, Function<LinearModel, double[]> statistics) {
        Perturbation perturbation =
                NormalPerturbation.of(SamplingTheory.refit(fitted).fitWithErrors(fitted.sample()));
        double[] squares = new double[width];
        for (int direction = 0; direction < perturbation.directions(); direction++) {
            double[] slope = DeltaMethod.slope(perturbation, direction, statistics);
            Arrays.setAll(squares, cell -> squares[cell] + slope[cell] * slope[cell]);
        }
        return Arrays.stream(squares).map(Math::sqrt).toArray();
    }
}
