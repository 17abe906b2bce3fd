package org.svarkit.signs.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.Model;
import org.svarkit.signs.bounds.Envelope;

/**
 * Keeps, of each reduced form, the least and the greatest value of every statistic over its admissible models. A row
 * holds 1 unless the set is empty, the {@link Extremes#growth}, the lower ends, the upper ends, and their accuracies.
 *
 * @param width the number of statistics
 */
record BoundingSink(Sampler.Sink sink, int width, int models, int patience) implements Sampler.Sink {
    static final int LEADING = 2;
    private static final int THIN_SET = 20;
    private static final double ROUNDING = 1e-9;

    @Override
    public void evaluate(int stream, Supplier<? extends Model> model) {
        sink.keep(stream, () -> bounds(stream, model.get()));
    }

    private double[] bounds(int stream, Model model) {
        Extremes ends = sink.extremes(stream, model, models, patience).orElseGet(() -> sampled(stream, model));
        double[] row = new double[LEADING + 3 * width];
        if (!ends.isEmpty()) {
            row[0] = 1;
            row[1] = ends.growth();
            System.arraycopy(ends.lower(), 0, row, LEADING, width);
            System.arraycopy(ends.upper(), 0, row, LEADING + width, width);
            for (int cell = 0; cell < width; cell++) {
                row[LEADING + 2 * width + cell] =
                        SetBounds.ACCURACIES.indexOf(ends.accuracy().get(cell));
            }
        }
        return row;
    }

    /** For a scheme that gives only random members of its set. */
    private Extremes sampled(int stream, Model model) {
        List<double[]> rows = new ArrayList<>();
        long tried = 0;
        for (int batch = 0;
                rows.size() < models && tried < (long) patience * (rows.isEmpty() ? 1 : THIN_SET);
                batch++) {
            Sampler.Batch found = sink.admissible(stream, batch, model);
            rows.addAll(found.rows());
            tried += found.tried();
        }
        if (rows.isEmpty()) {
            return Extremes.OF_EMPTY_SET;
        }
        Envelope<Integer> envelope = new Envelope<>();
        for (int member = 0; member < rows.size(); member++) {
            if (member == rows.size() / 2) {
                envelope.markHalfway();
            }
            envelope.include(member, rows.get(member));
        }
        double[] lower = envelope.lower();
        double[] upper = envelope.upper();
        IntPredicate varies = cell -> rows.size() == 1 || upper[cell] - lower[cell] > ROUNDING * Math.abs(upper[cell]);
        return new Extremes(
                lower,
                upper,
                IntStream.range(0, width)
                        .mapToObj(cell -> varies.test(cell) ? Extremes.Accuracy.SAMPLED : Extremes.Accuracy.EXACT)
                        .toList(),
                envelope.growth(IntStream.range(0, width).filter(varies).toArray()));
    }

    @Override
    public RandomGenerator random(int stream) {
        return sink.random(stream);
    }

    @Override
    public void keep(int stream, Supplier<double[]> values) {
        throw new InputException("posterior", "this method draws no reduced forms.");
    }

    @Override
    public double[] statistics(int stream, Model model) {
        return sink.statistics(stream, model);
    }

    @Override
    public Sampler.Batch admissible(int stream, int batch, Model model) {
        return sink.admissible(stream, batch, model);
    }
}
