package org.svarkit.dsge;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.simulation.ShockPool;

/** Draws artificial data sets. The shocks of linear models are Gaussian. */
@FunctionalInterface
interface Generator {
    Dataset draw(RandomGenerator random);

    /**
     * From a linear model's initial values and terms. Its exogenous series and the scales of its errors keep their actual values.
     *
     * @param factor of the errors' covariance
     * @param observations after the initial rows
     */
    static Generator of(LinearModel model, Matrix factor, int observations, Dataset data) {
        Sample actual = model.sample();
        Timeline dates = dates(actual, observations);
        Sample layout = new Sample(
                actual.variables(),
                dates,
                Matrix.zeros(dates.size(), model.size()),
                actual.initialRows(),
                actual.terms());
        if (!layout.termValues().isFinite()) {
            throw new InputException(
                    "observations", "the exogenous series end too soon. Give at most " + actual.fittedRows() + ".");
        }
        Matrix initial = actual.values().block(0, 0, actual.initialRows(), model.size());
        Matrix given =
                Algebra.times(layout.termValues(), model.termCoefficients().transpose());
        Regression regression = model.regression();
        double[] scales = IntStream.range(0, observations)
                .mapToDouble(t -> t < actual.fittedRows()
                        ? regression.scale(t)
                        : ErrorScales.ahead(model, t - actual.fittedRows()))
                .toArray();
        return random -> {
            Matrix normal = errors(factor, observations, random);
            Matrix scaled = Matrix.of(observations, model.size(), (t, i) -> scales[t] * normal.get(t, i));
            Matrix values = Stacks.above(initial, Paths.after(model.slopes(), initial, Algebra.plus(given, scaled)));
            List<Series> series =
                    new ArrayList<>(actual.exogenous().stream().map(data::get).toList());
            IntStream.range(0, model.size())
                    .forEach(i -> series.add(new Series(actual.variables().get(i), dates, values.column(i))));
            return Dataset.of(dates, series);
        };
    }

    /** From a nonlinear model's initial values, with its own shocks. */
    static Generator of(NonlinearModel model, int observations) {
        Sample actual = model.sample();
        Matrix initial = actual.values()
                .block(0, 0, actual.initialRows(), actual.variables().size());
        return random -> Dataset.of(
                dates(actual, observations).first(),
                actual.variables(),
                Stacks.above(
                        initial,
                        model.simulate(
                                actual,
                                actual.initialRows() - 1,
                                new ShockPool(model).rows(observations, random),
                                random)));
    }

    private static Timeline dates(Sample actual, int observations) {
        return Timeline.covering(Stream.concat(
                                actual.dates().toList().stream(),
                                actual.dates().following(observations).toList().stream())
                        .toList())
                .slice(0, actual.initialRows() + observations);
    }

    /** The observables of a state-space model, after a run-in from zero. */
    static Generator of(StateSpace space, int observations) {
        int runIn = 500;
        Matrix transition = space.transition();
        Matrix impact = space.impact();
        return random -> {
            Matrix states = Paths.after(
                    transition, Matrix.zeros(1, transition.rows()), errors(impact, runIn + observations, random));
            return Dataset.of(
                    Period.row(1),
                    space.observables(),
                    space.observedRows(states.block(runIn, 0, observations, states.columns())
                                    .transpose())
                            .transpose());
        };
    }

    private static Matrix errors(Matrix factor, int dates, RandomGenerator random) {
        return Algebra.times(Matrix.of(dates, factor.columns(), (t, j) -> random.nextGaussian()), factor.transpose());
    }
}
