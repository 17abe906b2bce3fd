package org.svarkit.responses;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.LONG_RUN;
import static org.svarkit.fixtures.StructuralCases.RESPONSES;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.product;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Every quantity of the language equals what the outputs report, and faults are pointed at. */
class RestrictionLanguageTest {
    private static final Dataset DATA = Simulated.random(1, 3, 100);
    private static final List<String> SHOCKS = List.of("a", "b", "c");

    /** Hands a test the conditions of some lines, as a plugin would get them. */
    private static Probe probe(List<String> lines, BiConsumer<List<Condition>, Matrix> check) {
        return new Probe(Output.Needs.SHOCKS, (subject, context) -> {
            LinearModel model = subject.linear();
            check.accept(
                    Product.restrictionLanguage()
                            .parse(lines, SHOCKS, model.sample(), context.data())
                            .on(model),
                    subject.structural().impact());
            return Findings.EMPTY;
        });
    }

    private static Results run(Step... outputs) {
        return Product.run(
                var(3, 2)
                        .identification(Step.of("long-run").with("shocks", SHOCKS))
                        .outputs(outputs),
                DATA);
    }

    private static double[] margins(String line) {
        List<Double> margins = new ArrayList<>();
        Probe probe = probe(
                List.of(line),
                (conditions, impact) -> conditions.forEach(condition -> {
                    double margin = condition.margin(impact);
                    margins.add(margin);
                    assertEquals(
                            condition.restriction().isEquality() ? Math.abs(margin) < 1e-12 : margin > 0,
                            condition.holds(impact));
                }));
        probe.during(() -> run(Step.of("probe")));
        return margins.stream().mapToDouble(margin -> margin).toArray();
    }

    @Test
    void quantitiesEqualTheOutputs() {
        Results results =
                run(Step.of("responses"), Step.of("variance-decomposition"), Step.of("historical-decomposition"));
        LabelledArray responses = results.array(RESPONSES);
        LabelledArray shocks = results.array("outputs/historical-decomposition/shocks");
        Matrix impact = matrix(results, IMPACT);
        ToDoubleFunction<String> part = shock -> responses.get("y1", shock, 0) * shocks.get(shock, "1960Q2")
                + responses.get("y1", shock, 1) * shocks.get(shock, "1960Q1");
        double[] sizes = SHOCKS.stream().mapToDouble(part).map(Math::abs).toArray();
        Map<String, Double> expected = new LinkedHashMap<>();
        expected.put(
                "cumulated(y2, b, 2) > 1",
                IntStream.range(0, 3)
                                .mapToDouble(h -> responses.get("y2", "b", h))
                                .sum()
                        - 1);
        expected.put("long_run(y3, a) < 0", -results.array(LONG_RUN).get("y3", "a"));
        expected.put("long_run(y1, b) = 0", 0.0);
        expected.put("response(y1, a, 0) / response(y2, a, 0) = 2 ^ 2", impact.get(0, 0) / impact.get(1, 0) - 4);
        expected.put(
                "share(y2, c, 4) >= 0.5",
                results.array("outputs/variance-decomposition/estimate").get("y2", "c", 4) - 0.5);
        expected.put("shock(b, 1960Q1) > 0", shocks.get("b", "1960Q1"));
        expected.put("contribution(y1, c, 1960Q1..1960Q2) > 0", part.applyAsDouble("c"));
        expected.put("dominant(y1, a, 1960Q1..1960Q2)", sizes[0] - Math.max(sizes[1], sizes[2]));
        expected.put("overwhelming(y1, a, 1960Q1..1960Q2)", sizes[0] - sizes[1] - sizes[2]);
        expected.put(
                "structural(a, y1) * response(y1, a, 0) + structural(a, y2) * response(y2, a, 0) + structural(a, y3) * response(y3, a, 0) > 0",
                1.0);
        Matrix pairs = Matrix.of(
                98,
                2,
                (t, j) -> j == 0
                        ? shocks.value(t)
                        : DATA.get("x1").get(t + 2)
                                - Arrays.stream(DATA.get("x1").toArray(), 2, 100)
                                                .sum()
                                        / 98);
        Matrix products = product(pairs.transpose(), pairs);
        expected.put("correlation(a, x1) > 0", products.get(0, 1) / Math.sqrt(products.get(0, 0) * products.get(1, 1)));

        expected.forEach((line, margin) -> assertArrayEquals(new double[] {margin}, margins(line), 1e-10, line));
        assertArrayEquals(
                values(results, RESPONSES)
                        .pick("variable", "y3")
                        .pick("shock", "b")
                        .pick("horizon", 1, 2, 3)
                        .toArray(),
                margins("response(y3, b, 1..3) > 0"),
                1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            response(y1, demnd, 0) = 0 | Did you mean 'demand' | 13
            respons(y1, demand, 0) = 0 | Did you mean 'response' | 0
            response(y1, demand) = 0 | response(variable, shock, horizon) | 0
            response(y1, demand, 5..2) = 0 | ends before it starts | 21
            share(y1, demand, 0) = 0.5 | step from 1 | 18
            shock(demand, 1940Q1) > 0 | not among the dates | 14
            long_run(y1, demand) | compare this | 20
            """)
    void pointsAtTheFault(String line, String phrase, int position) {
        Product.assertRefused(
                () -> Product.run(var(3, 2).identification(zeros(List.of("demand"), line)), DATA),
                "identification.restrictions",
                phrase,
                line + "\n  " + " ".repeat(position) + "^");
    }
}
