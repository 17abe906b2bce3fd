package org.svarkit.engine.data;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Either;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;

/** Reads the files of an analysis, joins them, sets the sample and computes the formulas. */
public final class DataLoader {
    private static final int HEAD_BYTES = 4096;

    private final Run run;
    private final Tables known;
    private final Binder binder;

    /** @param keys the key {@code data} with its defaults, and with paths that hold from any folder */
    public record Loaded(Dataset data, Map<String, Object> keys) {}

    /** Files that have been read, for runs that share them. */
    @FunctionalInterface
    public interface Tables {
        Tables NONE = (reader, file, read) -> read.get();

        Dataset get(BoundStep<?> reader, Path file, Supplier<Dataset> read);
    }

    public DataLoader(Run run, Tables known) {
        this.run = run;
        this.known = known;
        this.binder = new Binder(run.lease(), run.files(), null, run.dataMethods());
    }

    /** @param given data from memory, in place of the files */
    public Loaded load(Optional<Object> json, Optional<Dataset> given) {
        RecordType type = new RecordType(DataKeys.class);
        DataKeys keys = (DataKeys) type.read("data", json.orElse(Map.of()), binder);
        Map<String, Object> asRun = type.write(keys);
        try {
            Dataset data = given.map(memory -> converted("the data", dated(memory, keys.start()), keys))
                    .orElseGet(() -> readAll(keys, asRun));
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
            for (String name : keys.labels().orElse(Map.of()).keySet()) {
                if (!run.keys().derived().containsKey(name)) {
                    Names.indexOf("labels", "series", name, data.names());
                }
            }
            return new Loaded(data, asRun);
        } catch (InputException refusal) {
            throw refusal.under("data");
        }
    }

    private Dataset readAll(DataKeys keys, Map<String, Object> asRun) {
        Map<String, Dataset> tables = under("file", () -> readFiles(keys, asRun));
        List<String> names = tables.values().stream()
                .flatMap(table -> table.names().stream())
                .toList();
        keys.aggregate()
                .flatMap(Either::second)
                .ifPresent(rules -> rules.keySet().forEach(name -> Names.indexOf("aggregate", "series", name, names)));
        tables.replaceAll((name, table) -> converted(name, table, keys));
        return under("file", () -> join(tables));
    }

    private static <T> T under(String key, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException refusal) {
            throw refusal.under(key);
        }
    }

    private Map<String, Dataset> readFiles(DataKeys keys, Map<String, Object> asRun) {
        if (keys.files().isEmpty()) {
            throw new InputException(
                    "this key is missing. Name the data file, as in \"data\": {\"file\": \"us.csv\"}.");
        }
        // A workbook may be listed once for each sheet.
        Names.requireDistinct(
                "",
                keys.files().stream()
                        .map(file -> file.path()
                                + file.reader().map(reader -> " " + reader).orElse(""))
                        .toList());
        Map<String, Dataset> tables = new LinkedHashMap<>();
        List<Object> found = new ArrayList<>();
        boolean anyUndated = false;
        for (DataKeys.File file : keys.files()) {
            Path path = run.files().find(file.path());
            Map<String, Object> entry = new RecordType(DataKeys.File.class).write(file);
            entry.put("path", path);
            found.add(entry.size() == 1 ? path : entry);
            Dataset table = read(file.path(), path, file.reader().or(keys::reader));
            boolean undated = table.dates().frequency() == Frequency.UNDATED;
            anyUndated |= undated;
            if (!undated && file.start().isPresent()) {
                throw new InputException(file.path() + " has dates of its own. Remove its \"start\".");
            }
            tables.put(
                    tables.containsKey(file.path()) ? file.path() + " (entry " + found.size() + ")" : file.path(),
                    renamed(
                            dated(table, file.start().or(keys::start)),
                            file.rename().orElse(Map.of())));
        }
        if (keys.start().isPresent() && !anyUndated) {
            throw new InputException("it has dates of its own. Remove data.start, or use data.sample to start later.");
        }
        asRun.put("file", found.size() == 1 && found.get(0) instanceof Path ? found.get(0) : found);
        return tables;
    }

    private static Dataset renamed(Dataset table, Map<String, String> names) {
        names.keySet().forEach(name -> Names.indexOf("rename", "series", name, table.names()));
        return names.isEmpty()
                ? table
                : Dataset.of(
                        table.dates(),
                        table.series().stream()
                                .map(series -> series.named(names.getOrDefault(series.name(), series.name())))
                                .toList());
    }

    private static Dataset converted(String name, Dataset table, DataKeys keys) {
        Function<String, Conversion.Rule> rules = series -> keys.aggregate()
                .map(given -> given.map(rule -> rule, each -> each.getOrDefault(series, Conversion.Rule.MEAN)))
                .orElse(Conversion.Rule.MEAN);
        return keys.frequency()
                .map(target -> Conversion.of(name, table, Frequency.valueOf(target.name()), rules))
                .orElse(table);
    }

    private Dataset read(String name, Path file, Optional<Object> reader) {
        Object json = reader.orElse(Map.of());
        BoundStep<DataReader<Record>> step = json instanceof Map<?, ?> options && !options.containsKey("method")
                ? binder.bind("reader", DataReader.class, recognise(name, file), options)
                : binder.bind("reader", List.of(DataReader.class), json);
        try {
            return known.get(
                    step,
                    file,
                    () -> BoundStep.guarded(step.offer(), () -> {
                        try {
                            return step.service().read(file, step.options(), run.context(step, null));
                        } catch (IOException unreadable) {
                            throw new InputException("it cannot be read (" + unreadable.getMessage() + ").");
                        }
                    }));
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

    private static Dataset dated(Dataset table, Optional<Period> start) {
        return start.isPresent() && table.dates().frequency() == Frequency.UNDATED
                ? table.startingIn(start.get())
                : table;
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
                                + table.dates().frequency()
                                + ". Convert them to one, as with \"frequency\": \"quarterly\" in data; an undated file needs \"start\".");
            }
            for (String series : table.names()) {
                String earlier = fileOfSeries.put(series, name);
                if (earlier != null) {
                    throw new InputException("both " + earlier + " and " + name + " have a series '" + series
                            + "'. Rename one, by listing its file as {\"path\": …, \"rename\": {\"" + series
                            + "\": …}}.");
                }
            }
        });
        Timeline dates = Timeline.covering(tables.values().stream()
                .flatMap(table -> table.dates().toList().stream())
                .toList());
        return Dataset.of(
                dates,
                tables.values().stream()
                        .flatMap(table -> table.series().stream())
                        .toList());
    }
}
