package org.svarkit.engine.json;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.svarkit.api.InputException;

/** Reads and writes the trees that an {@link Analysis} holds. */
public final class JsonTrees {
    private static final int DEEPEST = 64;
    private static final Pattern PLACE = Pattern.compile("line \\d+ column \\d+");

    private JsonTrees() {}

    /**
     * Strict JSON, apart from {@code //} comments.
     *
     * @throws InputException if it is malformed or repeats a key
     */
    public static Object parse(String text) {
        JsonReader reader = new JsonReader(new StringReader(withoutComments(text)));
        reader.setStrictness(Strictness.STRICT);
        try {
            Object tree = read(reader, 0);
            if (reader.peek() != JsonToken.END_DOCUMENT) {
                throw new IOException(reader.toString());
            }
            return tree;
        } catch (IOException malformed) {
            Matcher place = PLACE.matcher(String.valueOf(malformed.getMessage()));
            throw new InputException(
                    "this is not valid JSON" + (place.find() ? ", near " + place.group() : "")
                            + ". Look for a missing or extra comma, bracket or double quote; in a path write / or \\\\ for \\.");
        }
    }

    public static String format(Object tree, boolean pretty) {
        StringWriter text = new StringWriter();
        try (JsonWriter writer = new JsonWriter(text)) {
            writer.setIndent(pretty ? "  " : "");
            write(writer, tree);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    static Object read(JsonReader reader, int depth) throws IOException {
        if (depth > DEEPEST) {
            throw new InputException("the JSON is nested more than " + DEEPEST + " deep. No analysis needs that.");
        }
        return switch (reader.peek()) {
            case BEGIN_OBJECT -> readObject(reader, depth);
            case BEGIN_ARRAY -> readList(reader, depth);
            case NUMBER -> number(reader.nextString());
            case BOOLEAN -> reader.nextBoolean();
            case NULL -> {
                reader.nextNull();
                yield Double.NaN;
            }
            default -> reader.nextString();
        };
    }

    private static Map<String, Object> readObject(JsonReader reader, int depth) throws IOException {
        Map<String, Object> object = new LinkedHashMap<>();
        reader.beginObject();
        while (reader.hasNext()) {
            String key = reader.nextName();
            if (object.containsKey(key)) {
                throw new InputException(
                        reader.getPath().replaceFirst("^\\$\\.?", ""), "this key is given twice. Keep one.");
            }
            object.put(key, read(reader, depth + 1));
        }
        reader.endObject();
        return object;
    }

    private static List<Object> readList(JsonReader reader, int depth) throws IOException {
        List<Object> list = new ArrayList<>();
        reader.beginArray();
        while (reader.hasNext()) {
            list.add(read(reader, depth + 1));
        }
        reader.endArray();
        return list;
    }

    private static Object number(String text) {
        try {
            return Long.parseLong(text);
        } catch (NumberFormatException notWhole) {
            double value = Double.parseDouble(text);
            if (Double.isInfinite(value)) {
                throw new InputException("the number " + text + " is too large. Use a smaller one.");
            }
            return value;
        }
    }

    private static void write(JsonWriter writer, Object tree) throws IOException {
        if (tree instanceof Map<?, ?> map) {
            writer.beginObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                write(writer.name(entry.getKey().toString()), entry.getValue());
            }
            writer.endObject();
        } else if (tree instanceof List<?> list) {
            writer.beginArray();
            for (Object item : list) {
                write(writer, item);
            }
            writer.endArray();
        } else if (tree instanceof Number number) {
            writer.value(Double.isFinite(number.doubleValue()) ? number : null);
        } else if (tree instanceof Boolean truth) {
            writer.value(truth);
        } else {
            writer.value(tree.toString());
        }
    }

    /** Blanks out comments, so that the places in error messages stay right. */
    private static String withoutComments(String text) {
        char[] characters = text.toCharArray();
        boolean quoted = false;
        for (int i = 0; i < characters.length; i++) {
            if (quoted && characters[i] == '\\') {
                i++;
            } else if (characters[i] == '"') {
                quoted = !quoted;
            } else if (!quoted && text.startsWith("//", i)) {
                for (; i < characters.length && characters[i] != '\n' && characters[i] != '\r'; i++) {
                    characters[i] = ' ';
                }
            }
        }
        return new String(characters);
    }
}
