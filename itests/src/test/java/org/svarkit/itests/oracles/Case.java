package org.svarkit.itests.oracles;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.itests.combinations.SmallData;
import org.svarkit.itests.harness.Places;
import org.svarkit.itests.harness.Product;

/** An analysis with its data. */
public record Case(Analysis analysis, Dataset data) {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** Empty if the analysis is refused or has no solution. A crash is thrown. */
    public Optional<Results> attempt() {
        try {
            return Optional.of(run());
        } catch (InputException | NoSolutionException refusal) {
            return Optional.empty();
        }
    }

    public Results run() {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        return Product.runner().run(request().withMonitor(new Monitor() {
            @Override
            public void progress(String task, long done, long total) {}

            @Override
            public boolean isCancelled() {
                return System.nanoTime() > deadline;
            }
        }));
    }

    /** With its defaults filled in, unless {@code svar check} refuses it. */
    Optional<Analysis> checked() {
        try {
            return Optional.of(Product.runner().check(request()));
        } catch (InputException refusal) {
            return Optional.empty();
        }
    }

    private RunRequest request() {
        return RunRequest.of(analysis).withData(observed()).withThreads(1);
    }

    /** The data, with the gaps that a model of mixed frequencies expects. */
    public Dataset observed() {
        return analysis.get("model.low_frequency").orElse(null) instanceof Map<?, ?> slow
                ? SmallData.yearly(data, slow.keySet())
                : data;
    }

    public Case with(String path, Object value) {
        return new Case(analysis.with(path, value), data);
    }

    /** With a value written as JSON, in which single quotes stand for double ones. */
    public Case set(String path, String json) {
        return with(path, parse(json));
    }

    public Case without(String path) {
        return new Case(analysis.without(path), data);
    }

    Case on(Dataset other) {
        return new Case(analysis, other);
    }

    /** With these outputs, written as for {@link #set}. */
    Case outputs(String json) {
        return set("outputs", "[" + json + "]");
    }

    static Object parse(String json) {
        Object value = Product.runner().parseValue(json.replace('\'', '"'));
        if (value instanceof String word && word.matches("(?s)[\\[{].*")) {
            throw new IllegalArgumentException("no JSON: " + json);
        }
        return value;
    }

    /** The names of all its methods, nested ones too. */
    Set<String> methods() {
        Set<String> methods = new LinkedHashSet<>();
        collect(analysis.keys(), methods);
        return methods;
    }

    private static void collect(Object tree, Set<String> methods) {
        if (tree instanceof Map<?, ?> map) {
            if (map.get("method") instanceof String method) {
                methods.add(method);
            }
            map.values().forEach(value -> collect(value, methods));
        } else if (tree instanceof List<?> list) {
            list.forEach(value -> collect(value, methods));
        }
    }

    /** Writes {@code NAME.json} and {@code NAME.csv}, for {@code svar run}. */
    void write(Path folder, String name) {
        Places.write(folder.resolve(name + ".csv"), csv());
        Places.write(
                folder.resolve(name + ".json"), Product.runner().format(analysis.with("data.file", name + ".csv")));
    }

    public String csv() {
        Dataset observed = observed();
        StringBuilder text = new StringBuilder("date," + String.join(",", observed.names()) + "\n");
        for (int row = 0; row < observed.dates().size(); row++) {
            text.append(observed.dates().get(row));
            for (Series series : observed.series()) {
                text.append(',').append(Double.isNaN(series.get(row)) ? "" : Double.toString(series.get(row)));
            }
            text.append('\n');
        }
        return text.toString();
    }
}
