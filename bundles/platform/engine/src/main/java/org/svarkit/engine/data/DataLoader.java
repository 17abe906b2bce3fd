package org.svarkit.engine.data;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Either;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.options.TargetFrequency;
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
            Dataset data = given.map(memory -> fromMemory(memory, keys)).orElseGet(() -> readAll(keys, asRun));
            if (given.isPresent()) {
                asRun.remove("file");
            }
            data = Holidays.passedOver(data, Mentions.in(modelOrOutputs()).through(keys.series()), this::warn);
            if (keys.sample().isPresent()) {
                data = Holidays.withSample(
                        data, keys.sample().get().get(0), keys.sample().get().get(1));
            }
            for (Map.Entry<String, String> formula : keys.series().entrySet()) {
                data = data.with(new Formula(run, data, formula.getKey(), formula.getValue()).evaluate());
            }
            for (String name : keys.labels().orElse(Map.of()).keySet()) {
                if (!run.keys().derived().containsKey(name)) {
                    Names.indexOf("labels", "series", name, data.names());
                }
            }
            addLabels(data, keys, asRun);
            return new Loaded(data, asRun);
        } catch (InputException refusal) {
            throw refusal.under("data");
        }
    }

    private Analysis analysis() {
        return run.request().analysis();
    }

    private @Nullable Object modelOrOutputs() {
        return analysis().get("model").or(() -> analysis().get("outputs")).orElse(null);
    }

    private void warn(Warning warning) {
        run.warn("data", warning);
    }

    /** A file's title labels a series that the analysis uses, unless the analysis has a label of its own. */
    private void addLabels(Dataset data, DataKeys keys, Map<String, Object> asRun) {
        Mentions used = Mentions.in(analysis().without("data").keys());
        Map<String, String> labels = new LinkedHashMap<>(keys.labels().orElse(Map.of()));
        data.series().stream()
                .filter(series -> used.has(series.name()))
                .forEach(series -> series.label().ifPresent(label -> labels.putIfAbsent(series.name(), label)));
        if (!labels.isEmpty()) {
            asRun.put("labels", labels);
        }
    }

    /** Data that bring a sample have been prepared already, and keep their dates. */
    private Dataset fromMemory(Dataset memory, DataKeys keys) {
        Dataset table = dated(memory, keys.start());
        return converted(
                "the data",
                table.sample().isPresent() ? table : Holidays.withGapsShown("the table", table, this::warn),
                keys);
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
        Mentions used = Mentions.in(
                analysis().without("data.file").without("data.reader").keys());
        return under(
                "file",
                () -> Join.of(tables, used, renamed -> {
                    // A model that lists its variables is not touched by the others.
                    if (analysis().get("model.variables").isEmpty()) {
                        warn(new Warning(
                                "names-shared",
                                "Series whose names are in several files got their file's name in front: "
                                        + Names.list(renamed) + ". Choose among them with \"keep\"."));
                    }
                }));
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
        Mentions mentions = Mentions.in(analysis().keys());
        for (DataKeys.File file : keys.files()) {
            Path path = run.files().find(file.path());
            Map<String, Object> entry = new RecordType(DataKeys.File.class).write(file);
            entry.put("path", path);
            found.add(entry.size() == 1 ? path : entry);
            Dataset table = read(file.path(), path, file.reader().or(keys::reader), keys.frequency());
            boolean undated = table.dates().frequency() == Frequency.UNDATED;
            anyUndated |= undated;
            if (!undated && file.start().isPresent()) {
                throw new InputException(file.path() + " has dates of its own. Remove its \"start\".");
            }
            Dataset own = SeriesOfFile.applied(dated(table, file.start().or(keys::start)), file, mentions);
            for (Map.Entry<String, String> formula :
                    file.series().orElse(Map.of()).entrySet()) {
                own = own.with(new Formula(run, own, formula.getKey(), formula.getValue()).evaluate());
            }
            tables.put(
                    tables.containsKey(file.path()) ? file.path() + " (entry " + found.size() + ")" : file.path(),
                    Holidays.withGapsShown(file.path(), own, this::warn));
        }
        if (keys.start().isPresent() && !anyUndated) {
            throw new InputException("it has dates of its own. Remove data.start, or use data.sample to start later.");
        }
        asRun.put("file", found.size() == 1 && found.get(0) instanceof Path ? found.get(0) : found);
        return tables;
    }

    private static Dataset converted(String name, Dataset table, DataKeys keys) {
        Function<String, Conversion.Rule> rules = series -> keys.aggregate()
                .map(given -> given.map(rule -> rule, each -> each.getOrDefault(series, Conversion.Rule.MEAN)))
                .orElse(Conversion.Rule.MEAN);
        return keys.frequency()
                .map(target -> Conversion.of(name, table, Frequency.valueOf(target.name()), rules))
                .orElse(table);
    }

    private BoundStep<DataReader<Record>> bind(String name, Path file, Object json) {
        return json instanceof Map<?, ?> options && !options.containsKey("method")
                ? binder.bind("reader", DataReader.class, recognise(name, file), options)
                : binder.bind("reader", List.of(DataReader.class), json);
    }

    /** A publisher's own quarters are better than the mean of its months, so a reader that can choose is told the frequency. */
    private BoundStep<DataReader<Record>> reader(
            String name, Path file, Object json, Optional<TargetFrequency> frequency) {
        BoundStep<DataReader<Record>> step = bind(name, file, json);
        if (frequency.isEmpty()
                || Arrays.stream(step.options().getClass().getRecordComponents())
                        .noneMatch(option -> option.getName().equals("preferFrequency"))) {
            return step;
        }
        Map<Object, Object> options =
                new LinkedHashMap<>(json instanceof Map<?, ?> given ? given : Map.of("method", json));
        options.putIfAbsent(
                "prefer_frequency", Frequency.valueOf(frequency.get().name()).toString());
        return bind(name, file, options);
    }

    private Dataset read(String name, Path file, Optional<Object> reader, Optional<TargetFrequency> frequency) {
        BoundStep<DataReader<Record>> step = reader(name, file, reader.orElse(Map.of()), frequency);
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
}
