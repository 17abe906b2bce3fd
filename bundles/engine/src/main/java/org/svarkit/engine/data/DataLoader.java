package org.svarkit.engine.data;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.DataReader;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;

/** Reads the files of an analysis, joins them, sets the sample and computes the formulas. */
public final class DataLoader {
    private static final int HEAD_BYTES = 4096;

    private final Run run;
    private final Binder binder;

    /** @param keys the key {@code data} with its defaults, and with paths that hold from any folder */
    public record Loaded(Dataset data, Map<String, Object> keys) {}

    public DataLoader(Run run) {
        this.run = run;
        this.binder = new Binder(run.lease(), run.files(), null, run.dataMethods());
    }

    /** @param given data from memory, in place of the files */
    public Loaded load(Optional<Object> json, Optional<Dataset> given) {
        RecordType type = new RecordType(DataKeys.class);
        DataKeys keys = (DataKeys) type.read("data", json.orElse(Map.of()), binder);
        Map<String, Object> asRun = type.write(keys);
        try {
            Dataset data = given.map(memory -> dated(memory, keys)).orElseGet(() -> readAll(keys, asRun));
            if (given.isPresent()) {
                asRun.remove("file");
            }
            if (keys.sample().isPresent()) {
                data = data.withSample(
                        keys.sample().get().get(0), keys.sample().get().get(1));
            }
            for (Map.Entry<String, String> formula : keys.series().entrySet()) {
                data = data.with(new Formula(run, data, formula.getKey(), formula.getValue()).evaluate());
            }
            return new Loaded(data, asRun);
        } catch (InputException refusal) {
            throw refusal.under("data");
        }
    }

    private Dataset readAll(DataKeys keys, Map<String, Object> asRun) {
        try {
            if (keys.files().isEmpty()) {
                throw new InputException(
                        "this key is missing. Name the data file, as in \"data\": {\"file\": \"us.csv\"}.");
            }
            Names.requireDistinct("", keys.files());
            List<Path> paths = keys.files().stream().map(run.files()::find).toList();
            asRun.put("file", paths.size() == 1 ? paths.get(0) : paths);
            Map<String, Dataset> tables = new LinkedHashMap<>();
            for (int i = 0; i < paths.size(); i++) {
                tables.put(keys.files().get(i), read(keys.files().get(i), paths.get(i), keys));
            }
            if (keys.start().isPresent()
                    && tables.values().stream().noneMatch(table -> table.dates().frequency() == Frequency.UNDATED)) {
                throw new InputException(
                        "it has dates of its own. Remove data.start, or use data.sample to start later.");
            }
            tables.replaceAll((name, table) -> dated(table, keys));
            return join(tables);
        } catch (InputException refusal) {
            throw refusal.under("file");
        }
    }

    private Dataset read(String name, Path file, DataKeys keys) {
        BoundStep<DataReader<Record>> step = keys.reader().isPresent()
                ? binder.bind("reader", List.of(DataReader.class), keys.reader().get())
                : binder.bind("reader", DataReader.class, recognise(name, file), Map.of());
        try {
            return BoundStep.guarded(step.offer(), () -> {
                try {
                    return step.service().read(file, step.options(), run.context(step, null));
                } catch (IOException unreadable) {
                    throw new InputException("it cannot be read (" + unreadable.getMessage() + ").");
                }
            });
        } catch (InputException refusal) {
            throw new InputException(name + ": " + refusal.getMessage());
        }
    }

    private Offer recognise(String name, Path file) {
        byte[] head;
        try (InputStream stream = Files.newInputStream(file)) {
            head = stream.readNBytes(HEAD_BYTES);
        } catch (IOException unreadable) {
            throw new InputException(name + " cannot be read (" + unreadable.getMessage() + ").");
        }
        Map<Offer, DataReader.Recognition> verdicts = new LinkedHashMap<>();
        for (Offer offer : run.lease().offers(DataReader.class)) {
            verdicts.put(
                    offer,
                    BoundStep.guarded(
                            offer,
                            () -> ((DataReader<?>) run.lease().service(offer))
                                    .recognise(file.getFileName().toString(), head.clone())));
        }
        return verdicts.entrySet().stream()
                .filter(verdict -> verdict.getValue() != DataReader.Recognition.NO)
                .max(Map.Entry.comparingByValue())
                .orElseThrow(() ->
                        new InputException("no installed reader knows the format of " + name + ". Save it as CSV."))
                .getKey();
    }

    private static Dataset dated(Dataset table, DataKeys keys) {
        if (keys.start().isEmpty() || table.dates().frequency() != Frequency.UNDATED) {
            return table;
        }
        Timeline dates = Timeline.from(keys.start().get(), table.dates().size());
        return Dataset.of(
                dates,
                table.series().stream()
                        .map(series -> new Series(series.name(), dates, series.toArray()))
                        .toList());
    }

    private static Dataset join(Map<String, Dataset> tables) {
        Map.Entry<String, Dataset> first = tables.entrySet().iterator().next();
        if (tables.size() == 1) {
            return first.getValue();
        }
        Map<String, String> fileOfSeries = new HashMap<>();
        tables.forEach((name, table) -> {
            if (table.dates().frequency() != first.getValue().dates().frequency()) {
                throw new InputException(
                        first.getKey() + " is " + first.getValue().dates().frequency() + " but " + name + " is "
                                + table.dates().frequency() + ". Join files of one frequency.");
            }
            for (String series : table.names()) {
                String earlier = fileOfSeries.put(series, name);
                if (earlier != null) {
                    throw new InputException(
                            "both " + earlier + " and " + name + " have a series '" + series + "'. Rename one.");
                }
            }
        });
        return Dataset.of(
                Timeline.covering(tables.values().stream()
                        .flatMap(table -> table.dates().toList().stream())
                        .toList()),
                tables.values().stream()
                        .flatMap(table -> table.series().stream())
                        .toList());
    }
}
