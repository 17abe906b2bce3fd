package org.svarkit.common.paths;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.dynamics.ErrorFactors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * The values that are already published after the last date on which all of a model's series are.
 *
 * @param cells by step, and then by variable
 */
public record RaggedEdge(List<Cell> cells) {

    /** @param step 0 for the first date after the sample */
    public record Cell(int variable, int step, double value) {}

    /** A series that is later than this has more likely ended than been delayed. */
    public static int longest(Frequency frequency) {
        return Math.max(4, frequency.seasons());
    }

    public static RaggedEdge of(Dataset data, Sample sample) {
        int first = data.dates().indexOf(sample.dates().last()) + 1;
        List<Cell> cells = new ArrayList<>();
        for (int step = 0; step < data.raggedDates(); step++) {
            for (int variable = 0; variable < sample.variables().size(); variable++) {
                String name = sample.variables().get(variable);
                double value = data.names().contains(name) ? data.get(name).get(first + step) : Double.NaN;
                if (!Double.isNaN(value)) {
                    cells.add(new Cell(variable, step, value));
                }
            }
        }
        return new RaggedEdge(List.copyOf(cells));
    }

    /**
     * The data with a sample that the estimator accepts: theirs, or else one that ends a few dates earlier.
     *
     * @param sample tells the estimator's sample, or refuses the data
     */
    public static Dataset trimmed(Dataset data, Consumer<Dataset> sample) {
        try {
            sample.accept(data);
            return data;
        } catch (InputException refusal) {
            Timeline dates = data.sample().orElseThrow(() -> refusal);
            for (int cut = 1; cut <= longest(dates.frequency()) && cut < dates.size(); cut++) {
                Dataset shorter = data.withSample(dates.first(), dates.get(dates.size() - 1 - cut));
                if (accepts(sample, shorter)) {
                    return shorter.withRaggedDates(cut);
                }
            }
            throw refusal;
        }
    }

    private static boolean accepts(Consumer<Dataset> sample, Dataset data) {
        try {
            sample.accept(data);
            return true;
        } catch (InputException refusal) {
            return false;
        }
    }

    public boolean isEmpty() {
        return cells.isEmpty();
    }

    /** The steps up to the last published value. */
    public int steps() {
        return isEmpty() ? 0 : cells.get(cells.size() - 1).step() + 1;
    }

    /** The edge for a change in a path, which must leave the published values as they are. */
    public RaggedEdge unchanged() {
        return new RaggedEdge(cells.stream()
                .map(cell -> new Cell(cell.variable(), cell.step(), 0))
                .toList());
    }

    /**
     * Moves paths [step, variable] through the published values by the likeliest errors, R'(RR')⁻¹ times their gaps, where R holds
     * the published cells' responses to each standardised error. A mean path becomes the conditional mean, and a random one a conditional draw.
     */
    public UnaryOperator<Matrix> conditioning(LinearModel model, int horizon) {
        if (isEmpty()) {
            return UnaryOperator.identity();
        }
        List<Matrix> factors = ErrorFactors.ahead(model, steps());
        Matrix rest = Matrix.zeros(model.lags(), model.size());
        List<Matrix> effects = IntStream.range(0, steps())
                .boxed()
                .flatMap(step -> IntStream.range(0, model.size())
                        .mapToObj(part -> Paths.after(
                                model.slopes(),
                                rest,
                                Matrix.of(
                                        horizon,
                                        model.size(),
                                        (t, i) -> t == step ? factors.get(step).get(i, part) : 0))))
                .toList();
        Matrix onCells = Matrix.of(
                effects.size(),
                cells.size(),
                (k, c) -> effects.get(k).get(cells.get(c).step(), cells.get(c).variable()));
        Cholesky covariance = Cholesky.ofResiduals(Algebra.crossProduct(onCells, onCells));
        Matrix gain = Algebra.times(
                Stacks.rows(effects.stream().map(Matrix::toArray).toList(), horizon * model.size())
                        .transpose(),
                covariance.whiten(onCells.transpose()).transpose());
        return path -> {
            Matrix gaps = Matrix.of(
                    cells.size(),
                    1,
                    (c, only) -> cells.get(c).value()
                            - path.get(cells.get(c).step(), cells.get(c).variable()));
            double[][] moved = Dense.rows(Algebra.plus(
                    path,
                    Matrix.adopt(
                            horizon,
                            model.size(),
                            Algebra.times(gain, covariance.whiten(gaps)).toArray())));
            cells.forEach(cell -> moved[cell.step()][cell.variable()] = cell.value());
            return Matrix.ofRows(moved);
        };
    }

    /** Which series are published how far, as a sentence. */
    public String describe(Sample sample) {
        Timeline dates = sample.dates().following(steps());
        Map<String, Period> last = new LinkedHashMap<>();
        cells.forEach(cell -> last.put(sample.variables().get(cell.variable()), dates.get(cell.step())));
        return "All series are known up to " + sample.dates().last()
                + ", where the estimation ends. Forecasts start there, and take as given "
                + Names.list(last.entrySet().stream()
                        .map(own -> own.getKey() + " up to " + own.getValue())
                        .toList()) + ".";
    }
}
