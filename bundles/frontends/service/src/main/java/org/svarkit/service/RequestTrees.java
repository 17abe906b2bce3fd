package org.svarkit.service;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Params;

/** Turns the JSON of a request into the trees that an analysis holds, and checks them against a call. */
final class RequestTrees {
    private static final int DEEPEST = 64;

    private RequestTrees() {}

    /** Strict JSON. No text at all counts as null. */
    static JsonElement parse(String text) {
        JsonReader reader = new JsonReader(new StringReader(text.isBlank() ? "null" : text));
        reader.setStrictness(Strictness.STRICT);
        reader.setNestingLimit(DEEPEST);
        try {
            JsonElement json = JsonParser.parseReader(reader);
            if (reader.peek() == JsonToken.END_DOCUMENT) {
                return json;
            }
        } catch (JsonParseException | IOException malformed) {
            // The reader's place, below, says more than Gson's advice to programmers.
        }
        throw new CallFailure(
                ErrorKind.NOT_JSON,
                "",
                "The request is not valid JSON, or is nested more than " + DEEPEST + " deep,"
                        + reader.toString().replaceFirst("JsonReader(.*?) path .*", "$1") + ".");
    }

    static Params params(Call call, @Nullable JsonElement json) {
        if (json != null && !json.isJsonNull() && !json.isJsonObject()) {
            throw new CallFailure(ErrorKind.BAD_PARAMETERS, "", "Give the parameters by name, as an object {…}.");
        }
        JsonObject given = json instanceof JsonObject object ? object : new JsonObject();
        List<String> names =
                call.parameters().stream().map(Call.Parameter::name).toList();
        for (String key : given.keySet()) {
            if (!names.contains(key)) {
                throw new CallFailure(
                        ErrorKind.BAD_PARAMETERS,
                        key,
                        names.isEmpty() ? "this call has no parameters." : Names.unknown("parameter", key, names));
            }
        }
        Map<String, Object> keys = new LinkedHashMap<>();
        for (Call.Parameter parameter : call.parameters()) {
            JsonElement value = given.get(parameter.name());
            if (value != null && !value.isJsonNull()) {
                keys.put(parameter.name(), checked(parameter, tree(value)));
            } else if (parameter.required()) {
                throw new CallFailure(
                        ErrorKind.BAD_PARAMETERS,
                        parameter.name(),
                        "this parameter is missing. " + parameter.description());
            }
        }
        return new Params(keys);
    }

    private static Object checked(Call.Parameter parameter, Object value) {
        Class<?> type = switch (parameter.type()) {
            case STRING -> String.class;
            case INTEGER -> Long.class;
            case NUMBER -> Number.class;
            case BOOLEAN -> Boolean.class;
            case ARRAY -> List.class;
            case OBJECT -> Map.class;
            case ANY -> Object.class;
        };
        if (!type.isInstance(value)) {
            throw new CallFailure(
                    ErrorKind.BAD_PARAMETERS,
                    parameter.name(),
                    "this must be of the type " + ReplyWriter.word(parameter.type()) + ". " + parameter.description());
        }
        return value;
    }

    /** Null becomes NaN. */
    static Object tree(JsonElement json) {
        if (json instanceof JsonObject object) {
            Map<String, Object> map = new LinkedHashMap<>();
            object.entrySet().forEach(entry -> map.put(entry.getKey(), tree(entry.getValue())));
            return map;
        } else if (json instanceof JsonArray array) {
            return array.asList().stream().map(RequestTrees::tree).toList();
        } else if (json instanceof JsonPrimitive value) {
            return value.isNumber()
                    ? number(value.getAsString())
                    : value.isBoolean() ? (Object) value.getAsBoolean() : value.getAsString();
        }
        return Double.NaN;
    }

    private static Object number(String text) {
        if (text.indexOf('.') < 0 && !text.equals("-0")) {
            try {
                return Long.parseLong(text);
            } catch (NumberFormatException notWhole) {
                // It has an exponent, or too many digits.
            }
        }
        double value = Double.parseDouble(text);
        if (Double.isInfinite(value)) {
            throw new CallFailure(ErrorKind.BAD_PARAMETERS, "", "The number " + text + " is too large.");
        }
        return value;
    }

    /** A list of numbers, or their binary form: little-endian doubles in Base64. */
    static double[] numbers(String key, @Nullable Object json) {
        if (json instanceof List<?> list && list.stream().allMatch(Number.class::isInstance)) {
            return list.stream()
                    .mapToDouble(item -> ((Number) item).doubleValue())
                    .toArray();
        } else if (json instanceof String text) {
            try {
                byte[] bytes = Base64.getDecoder().decode(text);
                if (bytes.length % Double.BYTES == 0) {
                    double[] values = new double[bytes.length / Double.BYTES];
                    ByteBuffer.wrap(bytes)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .asDoubleBuffer()
                            .get(values);
                    return values;
                }
            } catch (IllegalArgumentException notBase64) {
                // Refused below.
            }
        }
        throw new InputException(
                key, "give a list of numbers, with null for a missing one, or little-endian doubles in Base64.");
    }

    static List<String> words(String key, List<?> list) {
        if (!list.stream().allMatch(String.class::isInstance)) {
            throw new InputException(key, "give a list of names.");
        }
        return list.stream().map(String.class::cast).toList();
    }
}
