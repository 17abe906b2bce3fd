package org.svarkit.itests.bayes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/**
 * Geweke's (2004) test of a sampler. It alternates one sweep given the data with new data given the parameters. If
 * every step is right the parameters keep their prior distribution, whose moments the test knows in closed form.
 */
final class Geweke {
    private static final int BATCHES = 25;
    private static final int BURN_IN = 200;
    private static final double MOST_ERRORS = 4.5;
    /** A test whose standard error is a larger share of the quantity's spread could not see a fault. */
    private static final double LEAST_POWER = 0.12;

    private final Class<? extends ModelSource<?>> kind;
    private final Step model;
    private final Map<String, Quantity> quantities = new LinkedHashMap<>();
    private final Map<String, Double> expected = new HashMap<>();
    private Simulator simulator = (drawn, state, random) -> Bayes.dataset(simulate((LinearModel) drawn, random));

    interface Quantity {
        double of(Model drawn, double[] state);
    }

    /** Makes new data. It may also replace the part of the state that belongs to the data. */
    interface Simulator {
        Dataset next(Model drawn, double[] state, Random random);
    }

    @SuppressWarnings("unchecked")
    Geweke(Class<?> kind, Object model) {
        this.kind = (Class<? extends ModelSource<?>>) kind;
        this.model = new Step(Analysis.EMPTY
                .with("model", model)
                .get("model")
                .map(keys -> (Map<String, Object>) keys)
                .orElseThrow());
    }

    Geweke(Analysis analysis) {
        this(Estimator.class, analysis.get("model").orElseThrow());
    }

    Geweke expect(String name, double priorMean, Quantity quantity) {
        quantities.put(name, quantity);
        expected.put(name, priorMean);
        return this;
    }

    Geweke expectLinear(String name, double priorMean, ToDoubleFunction<LinearModel> quantity) {
        return expect(name, priorMean, (drawn, state) -> quantity.applyAsDouble((LinearModel) drawn));
    }

    Geweke simulating(Simulator own) {
        simulator = own;
        return this;
    }

    /** From the same initial values. */
    static Matrix simulate(LinearModel model, Random random) {
        Sample sample = model.sample();
        Matrix errors = Algebra.times(
                Matrix.of(sample.observations(), model.size(), (t, i) -> random.nextGaussian()),
                Cholesky.ofResiduals(model.covariance()).lower().transpose());
        Matrix scaled = model.facet(ErrorScales.class)
                .map(scales -> Matrix.of(
                        errors.rows(),
                        errors.columns(),
                        (t, i) -> scales.factors().get(t) * errors.get(t, i)))
                .orElse(errors);
        return model.simulate(new Resample(
                        sample.values().block(0, 0, sample.initialRows(), model.size()), scaled, side -> side))
                .values();
    }

    void assertPasses(Dataset first, int sweeps) {
        Map<String, double[]> paths = new LinkedHashMap<>();
        quantities.keySet().forEach(name -> paths.put(name, new double[sweeps]));
        Bayes.withOutput(
                (subject, context) -> run(first, sweeps, paths, context),
                () -> Product.run(Analysis.EMPTY.outputs(Step.of("probe")), first));
        List<String> faults = new ArrayList<>();
        paths.forEach((name, path) -> {
            int length = sweeps / BATCHES;
            double[] means = IntStream.range(0, BATCHES)
                    .mapToDouble(b -> Bayes.mean(Arrays.copyOfRange(path, b * length, (b + 1) * length)))
                    .toArray();
            double error = Bayes.sd(means) / Math.sqrt(BATCHES);
            if (!(Math.abs(Bayes.mean(means) - expected.get(name)) < MOST_ERRORS * error
                    && error < LEAST_POWER * Bayes.sd(path))) {
                faults.add(name + ": " + Bayes.mean(means) + " ± " + error + " for " + expected.get(name) + ", spread "
                        + Bayes.sd(path));
            }
        });
        assertEquals(List.of(), faults);
    }

    private void run(Dataset first, int sweeps, Map<String, double[]> paths, RunContext context) {
        Configured<? extends ModelSource<?>> step = context.resolve(kind, model);
        Random random = new Random(1);
        Dataset data = first;
        double[] state = null;
        for (int sweep = -BURN_IN; sweep < sweeps; sweep++) {
            Posterior posterior = estimate(step.service(), step, data, context)
                    .facet(Posterior.class)
                    .orElseThrow();
            if (posterior.simulation().orElseThrow() instanceof Posterior.Gibbs gibbs) {
                state = state == null ? gibbs.start(random) : state;
                gibbs.sweeper().accept(state, random);
            } else if (posterior.simulation().orElseThrow() instanceof Posterior.Kernel kernel) {
                state = walk(kernel, state == null ? kernel.centre() : state, random);
            }
            Model drawn = posterior.draw(state, random);
            if (sweep >= 0) {
                for (String name : quantities.keySet()) {
                    paths.get(name)[sweep] = quantities.get(name).of(drawn, state);
                }
            }
            data = simulator.next(drawn, state, random);
        }
    }

    private static double[] walk(Posterior.Kernel kernel, double[] from, Random random) {
        double[] state = from;
        for (int step = 0; step < 12; step++) {
            double length = step % 2 == 0 ? 0.25 : 1;
            double[] candidate = Arrays.stream(state)
                    .map(value -> value + length * random.nextGaussian())
                    .toArray();
            state = Math.log(random.nextDouble()) < kernel.logDensity(candidate) - kernel.logDensity(state)
                    ? candidate
                    : state;
        }
        return state;
    }

    private static <O extends Record> Model estimate(
            ModelSource<O> source, Configured<?> step, Dataset data, RunContext context) {
        return source.estimate(data, step.optionsFor(source), context);
    }
}
