package org.svarkit.common.json;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Writes trees, findings and labelled arrays as JSON. NaN is null; an infinity is the word "Infinity" or "-Infinity". */
public final class Json {
    private Json() {}

    public static String text(Object tree, String indent) {
        StringWriter text = new StringWriter();
        try (JsonWriter json = new JsonWriter(text)) {
            json.setIndent(indent);
            write(json, tree);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    public static void write(JsonWriter json, Object value) throws IOException {
        if (value instanceof Findings findings) {
            write(json, findings.entries());
        } else if (value instanceof LabelledArray array) {
            writeArray(json, array);
        } else if (value instanceof Map<?, ?> map) {
            json.beginObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                write(json.name(entry.getKey().toString()), entry.getValue());
            }
            json.endObject();
        } else if (value instanceof List<?> list) {
            json.beginArray();
            for (Object item : list) {
                write(json, item);
            }
            json.endArray();
        } else if (value instanceof String words) {
            json.value(words);
        } else {
            json.jsonValue(value instanceof Double number ? number(number) : value.toString());
        }
    }

    private static void writeArray(JsonWriter json, LabelledArray array) throws IOException {
        json.beginObject().name("axes").beginArray();
        for (Axis axis : array.axes()) {
            json.beginObject().name("name").value(axis.name());
            write(json.name("labels"), axis.labels());
            json.endObject();
        }
        json.endArray().name("values").jsonValue(nested(array, array::value));
        if (!array.bands().isEmpty()) {
            json.name("bands").beginArray();
            for (Band band : array.bands()) {
                json.beginObject()
                        .name("level")
                        .value(band.level())
                        .name("lower")
                        .jsonValue(nested(array, band::lower))
                        .name("upper")
                        .jsonValue(nested(array, band::upper))
                        .endObject();
            }
            json.endArray();
        }
        json.name("chart")
                .value(array.display().chart().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .name("title")
                .value(array.display().title());
        if (array.display().overlay().isPresent()) {
            json.name("overlay").value(array.display().overlay().get());
        }
        json.endObject();
    }

    /** All numbers of an array on one line, which keeps the file's structure readable. */
    private static String nested(LabelledArray array, IntToDoubleFunction values) {
        StringBuilder text = new StringBuilder();
        append(text, array.axes(), 0, values);
        return text.toString();
    }

    private static void append(StringBuilder text, List<Axis> axes, int prefix, IntToDoubleFunction values) {
        int size = axes.get(0).size();
        text.append('[');
        for (int i = 0; i < size; i++) {
            text.append(i > 0 ? "," : "");
            if (axes.size() == 1) {
                text.append(number(values.applyAsDouble(prefix * size + i)));
            } else {
                append(text, axes.subList(1, axes.size()), prefix * size + i, values);
            }
        }
        text.append(']');
    }

    private static String number(double value) {
        return Double.isFinite(value) ? Double.toString(value) : Double.isNaN(value) ? "null" : "\"" + value + "\"";
    }

    /** A tree as JSON, for an attribute in single quotes. */
    public static String attribute(Object tree) {
        return text(tree, "").replace("&", "&amp;").replace("'", "&#39;").replace("<", "&lt;");
    }
}
