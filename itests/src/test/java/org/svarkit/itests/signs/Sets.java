package org.svarkit.itests.signs;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;

/** Small models with known parameters, and a way to see a scheme's members before the engine summarises them. */
final class Sets {
    /** The lower Cholesky factor of the two-variable model. */
    static final Matrix FACTOR = Matrix.ofRows(new double[] {1, 0}, new double[] {0.6, 0.8});

    static final Matrix SLOPES = Matrix.ofRows(new double[] {0.5, 0.1}, new double[] {-0.2, 0.4});
    static final Dataset PAIR = Simulated.var(1, 200, SLOPES, FACTOR);
    static final Matrix TRUE_SLOPES =
            Matrix.ofRows(new double[] {0.5, 0.1, -0.1}, new double[] {0.2, 0.4, 0.1}, new double[] {0.1, -0.2, 0.6});
    static final Matrix TRUE_IMPACT =
            Matrix.ofRows(new double[] {1, 0.7, -0.3}, new double[] {0.5, -0.8, -0.4}, new double[] {0.4, -0.2, 0.9});
    static final Dataset TRIPLE = Simulated.var(2, 300, TRUE_SLOPES, TRUE_IMPACT);

    private Sets() {}

    static Analysis given(Matrix slopes, Matrix impact) {
        return givenCovariance(slopes, Algebra.times(impact, impact.transpose()));
    }

    static Analysis givenCovariance(Matrix slopes, Matrix covariance) {
        int size = slopes.rows();
        return Analysis.EMPTY
                .model(Step.of("given-var")
                        .with("variables", Simulated.names("y", size))
                        .with(
                                "lag_coefficients",
                                IntStream.range(0, slopes.columns() / size)
                                        .mapToObj(lag -> slopes.block(0, lag * size, size, size))
                                        .toList())
                        .with("covariance", covariance))
                .outputs(Step.of("responses").with("horizon", 4));
    }

    static Step signs(List<String> shocks, String... restrictions) {
        return Step.of("signs").with("shocks", shocks).with("restrictions", List.of(restrictions));
    }

    static Results ofPair(Step scheme, int draws) {
        return Product.run(
                given(SLOPES, FACTOR)
                        .identification(scheme)
                        .inference(Step.of("identified-set").with("draws", draws)),
                PAIR);
    }

    static IdentifiedSet ofTriple(Step scheme, int candidates) {
        return batch(
                given(TRUE_SLOPES, TRUE_IMPACT), TRIPLE, scheme.with("rotations", candidates), new SplittableRandom(1));
    }

    /** One batch, as a draw with this generator would get it. */
    @SuppressWarnings("unchecked")
    static IdentifiedSet batch(Analysis analysis, Dataset data, Step scheme, RandomGenerator random) {
        List<IdentifiedSet> found = new ArrayList<>();
        Output<NoOptions> probe = new Output<>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "", "", "");
            }

            @Override
            public Needs needs(NoOptions options) {
                return Needs.MODEL;
            }

            @Override
            public Findings compute(Subject subject, NoOptions options, RunContext context) {
                RunContext draw = (RunContext) Proxy.newProxyInstance(
                        Sets.class.getClassLoader(),
                        new Class<?>[] {RunContext.class},
                        (proxy, method, arguments) -> method.getName().equals("isDraw")
                                ? Boolean.TRUE
                                : method.getName().equals("random") && arguments == null
                                        ? random
                                        : method.invoke(context, arguments));
                Configured<?> step = context.resolve(Identification.class, scheme);
                found.add((IdentifiedSet)
                        ((Identification<Record>) step.service()).identify(subject.linear(), step.options(), draw));
                return Findings.EMPTY;
            }
        };
        Product.with(Output.class, "probe", probe, () -> Product.run(analysis.outputs(Step.of("probe")), data));
        return found.get(0);
    }

    /** Hands out these numbers as its normal draws. */
    static RandomGenerator printed(double[] normals) {
        PrimitiveIterator.OfDouble next = Arrays.stream(normals).iterator();
        return new RandomGenerator() {
            @Override
            public long nextLong() {
                throw new AssertionError("only normal draws are printed");
            }

            @Override
            public double nextGaussian() {
                return next.nextDouble();
            }
        };
    }

    static List<Matrix> impacts(IdentifiedSet set) {
        return set.members().stream().map(member -> member.model().impact()).toList();
    }

    static double mean(IdentifiedSet set, ToDoubleFunction<Matrix> ofImpact) {
        return impacts(set).stream().mapToDouble(ofImpact).average().orElseThrow();
    }

    static Matrix matrix(Results results, String path) {
        LabelledArray array = results.array(path);
        int rows = array.axes().get(0).size();
        return Matrix.rowMajor(rows, array.size() / rows, array.toArray());
    }

    /** The responses of a VAR(1) at one horizon. */
    static Matrix response(Matrix slopes, Matrix impact, int horizon) {
        return horizon == 0 ? impact : Algebra.times(slopes, response(slopes, impact, horizon - 1));
    }
}
