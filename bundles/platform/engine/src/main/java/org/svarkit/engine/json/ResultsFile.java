package org.svarkit.engine.json;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;

/** Reads {@code results.json} back. The numbers of an array are read straight into a block, never as a tree. */
public final class ResultsFile {
    public static final String NAME = "results.json";

    private static final int DEEPEST = 64;
    private static final Set<String> NUMBER_BLOCKS = Set.of("values", "lower", "upper");

    private ResultsFile() {}

    public static Results read(Path folder) {
        Path file = folder.resolve(NAME);
        if (!Files.isRegularFile(file)) {
            throw new InputException(
                    "there is no " + NAME + " in " + folder + ". Give the folder that 'svar run' wrote.");
        }
        return readFile(file);
    }

    public static Results readFile(Path file) {
        try {
            return read(Files.newBufferedReader(file), file.toString());
        } catch (IOException unreadable) {
            throw new InputException(file.toString(), "it cannot be read (" + unreadable + ").");
        }
    }

    public static Results parse(String json) {
        try {
            return read(new StringReader(json), "results");
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static Results read(Reader text, String name) throws IOException {
        try (JsonReader reader = new JsonReader(text)) {
            reader.setStrictness(Strictness.STRICT);
            reader.setNestingLimit(DEEPEST + 8);
            Map<String, Object> parts = new LinkedHashMap<>();
            Findings findings = Findings.EMPTY;
            reader.beginObject();
            while (reader.hasNext()) {
                String key = reader.nextName();
                if (Set.of("format", "analysis", "provenance", "warnings").contains(key)) {
                    parts.put(key, JsonTrees.read(reader, 0));
                } else {
                    findings = with(findings, key, tree(reader));
                }
                if (parts.get("format") instanceof Long format && format > Results.FORMAT) {
                    throw new InputException("it has format " + format + ", and this version reads " + Results.FORMAT
                            + ". Use a later SvarKit.");
                }
            }
            findings.group("outputs");
            return new Results(
                    new Analysis(map(parts, "analysis", Object.class)),
                    provenance(get(parts, "provenance", Map.class)),
                    list(parts, "warnings").stream()
                            .map(warning -> new Warning(text(warning, "code"), text(warning, "message")))
                            .toList(),
                    findings);
        } catch (InputException refusal) {
            throw new InputException(name, refusal.getMessage());
        } catch (MalformedJsonException
                | EOFException
                | CharacterCodingException
                | IllegalStateException
                | IllegalArgumentException damaged) {
            throw new InputException(
                    name,
                    "it is damaged, or was not written by SvarKit ("
                            + String.valueOf(damaged.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse("")
                                    .replaceFirst("^Use JsonReader\\S+ to accept ", "")
                            + "). Run the analysis again.");
        }
    }

    private static Object tree(JsonReader reader) throws IOException {
        if (reader.peek() == JsonToken.BEGIN_ARRAY) {
            List<Object> list = new ArrayList<>();
            reader.beginArray();
            while (reader.hasNext()) {
                list.add(tree(reader));
            }
            reader.endArray();
            return list;
        } else if (reader.peek() != JsonToken.BEGIN_OBJECT) {
            return JsonTrees.read(reader, 0);
        }
        Map<String, Object> map = new LinkedHashMap<>();
        reader.beginObject();
        while (reader.hasNext()) {
            String key = reader.nextName();
            map.put(
                    key,
                    NUMBER_BLOCKS.contains(key) && reader.peek() == JsonToken.BEGIN_ARRAY
                            ? numbers(reader, DoubleStream.builder()).build().toArray()
                            : tree(reader));
        }
        reader.endObject();
        return map;
    }

    private static DoubleStream.Builder numbers(JsonReader reader, DoubleStream.Builder numbers) throws IOException {
        if (reader.peek() == JsonToken.NULL) {
            reader.nextNull();
            return numbers.add(Double.NaN);
        } else if (reader.peek() != JsonToken.BEGIN_ARRAY) {
            return numbers.add(Double.parseDouble(reader.nextString()));
        }
        reader.beginArray();
        while (reader.hasNext()) {
            numbers(reader, numbers);
        }
        reader.endArray();
        return numbers;
    }

    private static Findings with(Findings findings, String key, Object value) {
        if (value instanceof Map<?, ?> map && map.get("axes") instanceof List) {
            return findings.with(key, array(map));
        } else if (value instanceof Map<?, ?> map) {
            Findings group = Findings.EMPTY;
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                group = with(group, entry.getKey().toString(), entry.getValue());
            }
            return findings.with(key, group);
        } else if (value instanceof Long whole) {
            return findings.with(key, whole.longValue());
        } else if (value instanceof Double number) {
            return findings.with(key, number.doubleValue());
        } else if (value instanceof Boolean truth) {
            return findings.with(key, truth.booleanValue());
        } else if (value instanceof String words) {
            return words.equals("Infinity") || words.equals("-Infinity")
                    ? findings.with(key, Double.parseDouble(words))
                    : findings.with(key, words);
        }
        throw new IllegalArgumentException("'" + key + "' is a bare list");
    }

    private static LabelledArray array(Map<?, ?> keys) {
        Axis[] axes = list(keys, "axes").stream()
                .map(axis -> new Axis(
                        text(axis, "name"),
                        list(axis, "labels").stream()
                                .map(label -> label instanceof Long whole && whole == whole.intValue()
                                        ? (Object) whole.intValue()
                                        : label)
                                .toList()))
                .toArray(Axis[]::new);
        List<Band> bands = !keys.containsKey("bands")
                ? List.of()
                : list(keys, "bands").stream()
                        .map(band -> new Band(
                                get(band, "level", Number.class).doubleValue(),
                                get(band, "lower", double[].class),
                                get(band, "upper", double[].class)))
                        .toList();
        return LabelledArray.of(get(keys, "values", double[].class), axes)
                .withBands(bands)
                .shownAs(new LabelledArray.Display(
                        Chart.valueOf(
                                text(keys, "chart").toUpperCase(Locale.ROOT).replace('-', '_')),
                        text(keys, "title"),
                        Optional.ofNullable(keys.get("overlay")).map(Object::toString)));
    }

    private static Provenance provenance(Map<?, ?> keys) {
        return new Provenance(
                text(keys, "version"),
                map(keys, "bundles", String.class),
                map(keys, "data", String.class),
                list(keys, "methods").stream()
                        .map(method -> new Provenance.Citation(
                                text(method, "step"),
                                text(method, "method"),
                                text(method, "provider"),
                                text(method, "summary"),
                                text(method, "source")))
                        .toList(),
                keys.containsKey("plugins") ? map(keys, "plugins", String.class) : Map.of());
    }

    private static <T> T get(Object parent, String key, Class<T> type) {
        Object value = parent instanceof Map<?, ?> map ? map.get(key) : null;
        if (value == null || !type.isInstance(value)) {
            throw new IllegalArgumentException("'" + key + "' is missing or of the wrong kind");
        }
        return type.cast(value);
    }

    private static String text(Object parent, String key) {
        return get(parent, key, String.class);
    }

    private static List<?> list(Object parent, String key) {
        return get(parent, key, List.class);
    }

    private static <T> Map<String, T> map(Object parent, String key, Class<T> type) {
        Map<?, ?> given = get(parent, key, Map.class);
        Map<String, T> typed = new LinkedHashMap<>();
        given.keySet().forEach(name -> typed.put(name.toString(), get(given, name.toString(), type)));
        return typed;
    }
}
