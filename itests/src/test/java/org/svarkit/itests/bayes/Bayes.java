package org.svarkit.itests.bayes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** What the tests of Bayesian methods share. */
final class Bayes {
    static final String RESPONSES = "outputs/responses/estimate";
    static final String IMPACT = "identification/impact";
    static final String SLOPES = "model/lag_coefficients";
    static final String EVIDENCE = "model/log_marginal_likelihood";

    private Bayes() {}

    /** JSON with single quotes for double ones. */
    static Step step(String json) {
        return new Step(Product.analysis(json.replace('\'', '"')).keys());
    }

    /** Of y1, y2, …, without outputs. */
    static Analysis bvar(int size, int lags, String prior) {
        return var(size, lags).with("model.method", "bvar").with("model.prior", step(prior));
    }

    static Analysis var(int size, int lags) {
        return Analysis.EMPTY
                .model(Step.of("var")
                        .with("variables", Simulated.names("y", size))
                        .with("lags", lags))
                .outputs();
    }

    static Step posterior(int draws) {
        return Step.of("posterior").with("draws", draws);
    }

    /** The model of the peers' cases, on their data. */
    static Analysis peers(ReferenceCase reference, List<?> variables, Step prior) {
        List<String> names = variables.stream()
                .map(name -> name.equals("FEDFUNDS") ? "FEDFUNDS" : "log_" + name)
                .toList();
        return Analysis.EMPTY
                .with("data.file", Places.shared(reference.at("data").getAsString()))
                .with("data.sample", List.of("1959Q1", "2008Q4"))
                .with(
                        "data.series",
                        variables.stream()
                                .collect(Collectors.toMap(name -> "log_" + name, name -> "100 * log(" + name + ")")))
                .model(Step.of("bvar").with("variables", names).with("lags", 5).with("prior", prior))
                .outputs();
    }

    static Analysis peers(ReferenceCase reference, Step prior) {
        return peers(reference, (List<?>) reference.value("model/variables"), prior);
    }

    static Step peersPrior(ReferenceCase reference) {
        return Step.of("minnesota").with("scales", reference.value("model/prior/psi"));
    }

    /** [equation, regressor], flat, from the arrays {@code other_…} and {@code lag_…} of a group. */
    static Values coefficients(Results results, String group, String what) {
        return Values.of(results.array(group + "/other_" + what))
                .beside(Values.of(results.array(group + "/lag_" + what)).order("equation", "lag", "variable"));
    }

    static double[] coefficients(Results results) {
        return coefficients(results, "model", "coefficients").toArray();
    }

    static Matrix matrix(Results results, String path) {
        LabelledArray array = results.array(path);
        int rows = array.axes().get(0).size();
        return Matrix.rowMajor(rows, array.size() / rows, array.toArray());
    }

    /** A run, and what the outputs saw in each of its draws. */
    record Drawn(Results results, List<Subject> draws) {
        double[] each(ToDoubleFunction<Subject> quantity) {
            return draws.stream().mapToDouble(quantity).toArray();
        }
    }

    static Drawn drawn(Analysis analysis, Dataset data, Step... outputs) {
        List<Subject> draws = new ArrayList<>();
        return withOutput(
                (subject, context) -> {
                    if (context.isDraw()) {
                        draws.add(subject);
                    }
                },
                () -> new Drawn(
                        Product.runner()
                                .run(RunRequest.of(analysis.outputs(
                                                Stream.concat(Stream.of(outputs), Stream.of(Step.of("probe")))
                                                        .toArray(Step[]::new)))
                                        .withData(data)
                                        .withThreads(1)),
                        draws));
    }

    /** Offers the output {@code probe}, which does this for the estimate and for each draw. */
    static <T> T withOutput(BiConsumer<Subject, RunContext> action, Supplier<T> body) {
        Output<NoOptions> probe = new Output<>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "A probe.", "none", "probe");
            }

            @Override
            public Needs needs(NoOptions options) {
                return Needs.DATA;
            }

            @Override
            public Findings compute(Subject subject, NoOptions options, RunContext context) {
                action.accept(subject, context);
                return Findings.of(
                        "nothing",
                        LabelledArray.of(new double[1], Axis.range("cell", 1, 1))
                                .uncertain());
            }
        };
        List<T> result = new ArrayList<>();
        Product.with(Output.class, "probe", probe, () -> result.add(body.get()));
        return result.get(0);
    }

    /** Fits the analysis's model, and works with its posterior while the run lasts. */
    static <T> T withPosterior(Analysis analysis, Dataset data, Function<Posterior, T> work) {
        List<T> result = new ArrayList<>();
        withOutput(
                (subject, context) -> result.add(work.apply(
                        subject.estimate().orElseThrow().facet(Posterior.class).orElseThrow())),
                () -> Product.run(analysis.outputs(Step.of("probe")), data));
        return result.get(0);
    }

    static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    static double covariance(double[] first, double[] second) {
        double centre = mean(first);
        return IntStream.range(0, first.length)
                        .mapToDouble(i -> (first[i] - centre) * second[i])
                        .sum()
                / (first.length - 1);
    }

    static double sd(double[] values) {
        return Math.sqrt(covariance(values, values));
    }

    static void assertRelative(double expected, double actual, double tolerance) {
        assertEquals(expected, actual, tolerance * Math.abs(expected));
    }

    /** The regressors [1, lags] of y1, y2, …, made without the code under test. */
    static Matrix regressors(Dataset data, int size, int lags) {
        return Matrix.of(
                data.dates().size() - lags,
                1 + size * lags,
                (t, j) -> j == 0 ? 1 : data.get("y" + (1 + (j - 1) % size)).get(t + lags - 1 - (j - 1) / size));
    }

    static Matrix targets(Dataset data, int size, int lags) {
        return Matrix.of(
                data.dates().size() - lags,
                size,
                (t, i) -> data.get("y" + (i + 1)).get(t + lags));
    }

    /** log |det| of a map's derivative, by central differences. */
    static double logJacobian(UnaryOperator<double[]> map, double[] point) {
        Matrix slopes = Matrix.of(point.length, point.length, (i, j) -> {
            double[] moved = point.clone();
            moved[j] += 1e-5;
            double above = map.apply(moved)[i];
            moved[j] -= 2e-5;
            return (above - map.apply(moved)[i]) / 2e-5;
        });
        return Cholesky.ofResiduals(Algebra.crossProduct(slopes, slopes)).logDeterminant() / 2;
    }

    static Dataset dataset(Matrix values) {
        return Dataset.of(Period.quarter(1950, 1), Simulated.names("y", values.columns()), values);
    }
}
