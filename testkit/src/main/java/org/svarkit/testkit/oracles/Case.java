package org.svarkit.testkit.oracles;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;

/** An analysis with its data. */
public record Case(Analysis analysis, Dataset data) {
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final Map<String, Integer> ENOUGH =
            Map.of("draws", 200, "burn_in", 100, "pilot_sweeps", 100, "paths", 200, "starts", 8);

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
        return Judged.runner().run(request().withMonitor(new Monitor() {
            @Override
            public void progress(String task, long done, long total) {}

            @Override
            public boolean isCancelled() {
                return System.nanoTime() > deadline;
            }
        }));
    }

    /** With its defaults filled in, unless {@code svar check} refuses it. */
    public Optional<Analysis> checked() {
        try {
            return Optional.of(Judged.runner().check(request()));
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

    /** With enough draws, starts and sweeps to tell simulation error from a fault. */
    Case thorough() {
        Analysis raised = analysis;
        for (Map.Entry<String, Object> key : analysis.keys().entrySet()) {
            raised = raised.with(key.getKey(), raise(key.getKey(), key.getValue()));
        }
        return new Case(raised, data);
    }

    private static Object raise(String key, Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<Object, Object> raised = new LinkedHashMap<>();
            map.forEach((inner, old) -> raised.put(inner, raise((String) inner, old)));
            return raised;
        }
        if (value instanceof Long count && count > 0) {
            return Math.max(count, ENOUGH.getOrDefault(key, 0));
        }
        return value instanceof List<?> list
                ? list.stream().map(entry -> raise("", entry)).toList()
                : value;
    }

    /** With a series computed from its row. */
    Case withSeries(String name, IntToDoubleFunction valueAtRow) {
        return on(data.with(Series.of(name, data.dates(), valueAtRow)));
    }

    Case on(Dataset other) {
        return new Case(analysis, other);
    }

    /** With these outputs, written as for {@link #set}. */
    Case outputs(String json) {
        return set("outputs", "[" + json + "]");
    }

    static Object parse(String json) {
        Object value = Judged.runner().parseValue(json.replace('\'', '"'));
        if (value instanceof String word && word.matches("(?s)[\\[{].*")) {
            throw new IllegalArgumentException("no JSON: " + json);
        }
        return value;
    }

    /** Writes {@code NAME.json} and {@code NAME.csv}, for {@code svar run}. */
    void write(Path folder, String name) {
        try {
            Files.createDirectories(folder);
            Files.writeString(folder.resolve(name + ".csv"), csv());
            Files.writeString(
                    folder.resolve(name + ".json"), Judged.runner().format(analysis.with("data.file", name + ".csv")));
        } catch (IOException unwritable) {
            throw new InputException(folder + " cannot be written (" + unwritable + ").");
        }
    }

    public String csv() {
        return csv(observed());
    }

    public static String csv(Dataset data) {
        StringBuilder text = new StringBuilder("date," + String.join(",", data.names()) + "\n");
        for (int row = 0; row < data.dates().size(); row++) {
            text.append(data.dates().get(row));
            for (Series series : data.series()) {
                text.append(',').append(Double.isNaN(series.get(row)) ? "" : Double.toString(series.get(row)));
            }
            text.append('\n');
        }
        return text.toString();
    }
}
