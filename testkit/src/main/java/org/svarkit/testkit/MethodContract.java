package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Method;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;

/**
 * What holds for a method of any kind. Extend one of the subclasses. They run the method on the {@link TestPlatform}, so
 * the methods of {@link #setting} must be on the class path too.
 */
public abstract class MethodContract {
    static final String RECURSIVE_VAR = """
            {"format": 1, "model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 2},
             "identification": {"method": "recursive"}, "outputs": [{"method": "responses", "horizon": 4}]}
            """;

    private static final Set<String> KEYS_OF_ANY_STEP = Set.of("method", "name", "provider");

    MethodContract() {}

    /** The method with its options, as in an analysis file, for the series of {@link #data}. */
    protected abstract String step();

    /** The analysis file into which the step is put. By default, the responses of a recursive VAR(2) of y1, y2 and y3. */
    protected String setting() {
        return RECURSIVE_VAR;
    }

    /** 300 quarters of a stable process in y1, y2 and y3, and an instrument z for its first shock. */
    protected Dataset data(long seed) {
        return ContractData.stable(seed);
    }

    /** The results of the step in its setting, for a test of the method's own formula. */
    protected final Results run(Dataset data) {
        return run(analysis(), data, 1);
    }

    /** Help, completion and the oracles start from the description. */
    @Test
    public final void describesItselfWithAnExampleOfItsOwnOptions() {
        Object name = parsedStep().keys().get("method");
        MethodInfo info = TestPlatform.runner().methods().stream()
                .filter(method -> method.method().equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no component on the class path has the name " + name));
        assertFalse(info.summary().isBlank(), "say in one sentence what the method does");
        assertFalse(info.source().isBlank(), "say where the literature defines the method");

        Map<String, Object> example =
                TestPlatform.runner().parse(info.example()).keys();
        assertEquals(name, example.get("method"), "the example is of another method");
        Set<String> unknown = new TreeSet<>(example.keySet());
        unknown.removeAll(KEYS_OF_ANY_STEP);
        for (MethodInfo.OptionInfo option : info.options()) {
            unknown.remove(option.key());
            assertFalse(option.description().isBlank(), "describe the option " + option.key());
            assertTrue(!option.required() || example.containsKey(option.key()), "the example lacks " + option.key());
        }
        assertEquals(Set.of(), unknown, "the example has keys that are not options");
    }

    /** One seed must give one result. */
    @Test
    public final void isDeterministicOnAnyNumberOfThreads() {
        Results first = run(data(0));
        run(data(1));

        assertRepeated(
                first, run(analysis(), data(0), 3), "keep no state, and draw only from the context's generators");
    }

    /** The analysis as run has all defaults filled in, and must mean the same. */
    @Test
    public final void theAnalysisInTheResultsRepeatsThem() {
        Results first = run(data(0));
        Analysis stored = TestPlatform.runner().parse(TestPlatform.runner().format(first.analysis()));

        assertRepeated(first, run(stored, data(0), 1), "options that are complete must stay as they are");
    }

    /** The setting with the step in its place. */
    abstract Analysis place(Step step, Analysis setting);

    final Analysis analysis() {
        return place(parsedStep(), TestPlatform.runner().parse(setting()));
    }

    static Results run(Analysis analysis, Dataset data, int threads) {
        return TestPlatform.runner().run(RunRequest.of(analysis).withData(data).withThreads(threads));
    }

    /** Offers a method under a name that no other test has, while the work runs. */
    static <S extends Method<?>> void offering(Class<S> kind, S method, Consumer<Step> work) {
        String name = "contract-" + UUID.randomUUID().toString().replace("-", "");
        Runnable withdraw = TestPlatform.register(kind, name, method);
        try {
            work.accept(Step.of(name));
        } finally {
            withdraw.run();
        }
    }

    private Step parsedStep() {
        return new Step(TestPlatform.runner().parse(step()).keys());
    }

    private static void assertRepeated(Results expected, Results actual, String advice) {
        Map<String, Object> first = leaves("", expected.findings());
        Map<String, Object> second = leaves("", actual.findings());
        assertEquals(first.keySet(), second.keySet(), advice);
        first.forEach((path, value) -> assertTrue(value.equals(second.get(path)), path + " differs: " + advice));
    }

    private static Map<String, Object> leaves(String prefix, Findings findings) {
        Map<String, Object> leaves = new TreeMap<>();
        findings.entries().forEach((key, value) -> {
            if (value instanceof Findings group) {
                leaves.putAll(leaves(prefix + key + "/", group));
            } else if (value instanceof LabelledArray array) {
                leaves.put(prefix + key, Arrays.stream(array.toArray()).boxed().toList());
                leaves.put(
                        prefix + key + "/bands",
                        array.bands().stream().flatMap(MethodContract::ends).toList());
            } else {
                leaves.put(prefix + key, value);
            }
        });
        leaves.remove("inference/seconds");
        return leaves;
    }

    static Stream<Double> ends(Band band) {
        return IntStream.range(0, band.size()).boxed().flatMap(cell -> Stream.of(band.lower(cell), band.upper(cell)));
    }
}
