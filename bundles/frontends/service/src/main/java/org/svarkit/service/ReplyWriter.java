package org.svarkit.service;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.lang.reflect.RecordComponent;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.service.Call;

/** Writes an answer as JSON, with arrays as {@code results.json} has them or with their numbers in binary. */
final class ReplyWriter {
    static final Call.Parameter BINARY = Call.Parameter.optional(
            "binary", Call.Type.BOOLEAN, "Whether the numbers of each array come as little-endian doubles in Base64.");

    private static final ClassValue<Map<String, java.lang.reflect.Method>> ACCESSORS = new ClassValue<>() {
        @Override
        protected Map<String, java.lang.reflect.Method> computeValue(Class<?> type) {
            Map<String, java.lang.reflect.Method> accessors = new LinkedHashMap<>();
            for (RecordComponent component : type.getRecordComponents()) {
                java.lang.reflect.Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                accessors.put(component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT), accessor);
            }
            return accessors;
        }
    };

    /** An array without its numbers. */
    record Outline(LabelledArray array) {}

    private final JsonWriter json;
    private final boolean binary;

    private ReplyWriter(JsonWriter json, boolean binary) {
        this.json = json;
        this.binary = binary;
    }

    static String text(Object tree, boolean binary) {
        TextBuffer text = new TextBuffer();
        try (JsonWriter json = new JsonWriter(text)) {
            new ReplyWriter(json, binary).write(tree);
        } catch (IOException | ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
        return text.toString();
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private void write(@Nullable Object value) throws IOException, ReflectiveOperationException {
        if (value == null) {
            json.nullValue();
        } else if (value instanceof String words) {
            json.value(words);
        } else if (value instanceof Double number) {
            json.jsonValue(number(number));
        } else if (value instanceof Number || value instanceof Boolean) {
            json.jsonValue(value.toString());
        } else if (value instanceof Map<?, ?> map) {
            json.beginObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                member(entry.getKey().toString(), entry.getValue());
            }
            json.endObject();
        } else if (value instanceof Collection<?> list) {
            json.beginArray();
            for (Object item : list) {
                write(item);
            }
            json.endArray();
        } else if (value instanceof double[] numbers) {
            numbers(new int[] {numbers.length}, numbers.length, cell -> numbers[cell]);
        } else if (value instanceof byte[] bytes) {
            base64(bytes);
        } else if (value instanceof Enum<?> constant) {
            json.value(word(constant));
        } else {
            writeValue(value);
        }
    }

    private void writeValue(Object value) throws IOException, ReflectiveOperationException {
        if (value instanceof Findings findings) {
            write(findings.entries());
        } else if (value instanceof Analysis analysis) {
            write(analysis.keys());
        } else if (value instanceof LabelledArray array) {
            array(array, true);
        } else if (value instanceof Outline outline) {
            array(outline.array(), false);
        } else if (value instanceof Record && !(value instanceof Period)) {
            json.beginObject();
            for (Map.Entry<String, java.lang.reflect.Method> part :
                    ACCESSORS.get(value.getClass()).entrySet()) {
                member(part.getKey(), part.getValue().invoke(value));
            }
            json.endObject();
        } else {
            json.value(value.toString());
        }
    }

    /** An empty optional is left out. */
    private void member(String key, @Nullable Object value) throws IOException, ReflectiveOperationException {
        if (!(value instanceof Optional<?> optional)) {
            json.name(key);
            write(value);
        } else if (optional.isPresent()) {
            member(key, optional.get());
        }
    }

    private void array(LabelledArray array, boolean withNumbers) throws IOException, ReflectiveOperationException {
        int[] shape = array.axes().stream().mapToInt(Axis::size).toArray();
        json.beginObject();
        member("axes", array.axes());
        if (withNumbers) {
            json.name("values");
            numbers(shape, array.size(), array::value);
        }
        if (!array.bands().isEmpty()) {
            json.name("bands").beginArray();
            for (Band band : array.bands()) {
                json.beginObject().name("level").value(band.level());
                if (withNumbers) {
                    json.name("lower");
                    numbers(shape, array.size(), band::lower);
                    json.name("upper");
                    numbers(shape, array.size(), band::upper);
                }
                json.endObject();
            }
            json.endArray();
        }
        member("chart", array.display().chart());
        member("title", array.display().title());
        member("overlay", array.display().overlay());
        json.endObject();
    }

    private void numbers(int[] shape, int size, IntToDoubleFunction values) throws IOException {
        if (binary) {
            ByteBuffer bytes =
                    ByteBuffer.allocate(Math.multiplyExact(size, Double.BYTES)).order(ByteOrder.LITTLE_ENDIAN);
            for (int cell = 0; cell < size; cell++) {
                bytes.putDouble(values.applyAsDouble(cell));
            }
            base64(bytes.array());
        } else {
            nested(shape, 0, 0, values);
        }
    }

    private void nested(int[] shape, int axis, int prefix, IntToDoubleFunction values) throws IOException {
        json.beginArray();
        for (int cell = prefix * shape[axis]; cell < (prefix + 1) * shape[axis]; cell++) {
            if (axis == shape.length - 1) {
                json.jsonValue(number(values.applyAsDouble(cell)));
            } else {
                nested(shape, axis + 1, cell, values);
            }
        }
        json.endArray();
    }

    /** Base64 needs no escapes, and looking for them would take longer than the encoding. */
    private void base64(byte[] bytes) throws IOException {
        json.jsonValue('"' + Base64.getEncoder().encodeToString(bytes) + '"');
    }

    private static String number(double value) {
        return Double.isFinite(value) ? Double.toString(value) : Double.isNaN(value) ? "null" : "\"" + value + "\"";
    }

    /** A {@code StringWriter} without its lock. */
    private static final class TextBuffer extends Writer {
        private final StringBuilder text = new StringBuilder();

        @Override
        public void write(char[] characters, int offset, int length) {
            text.append(characters, offset, length);
        }

        @Override
        public void write(String words) {
            text.append(words);
        }

        @Override
        public void write(String words, int offset, int length) {
            text.append(words, offset, offset + length);
        }

        @Override
        public void write(int character) {
            text.append((char) character);
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}

        @Override
        public String toString() {
            return text.toString();
        }
    }
}
