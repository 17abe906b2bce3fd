package org.svarkit.itests.harness;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

/** A {@code results.json}, read as any other program would read it. */
public record StoredResults(JsonObject json) {

    public static StoredResults in(Path folder) {
        return new StoredResults(JsonParser.parseString(Places.read(folder.resolve("results.json")))
                .getAsJsonObject());
    }

    /** The element at a path of keys and list positions, joined by slashes. */
    public static JsonElement at(JsonElement root, String path) {
        JsonElement element = root;
        for (String key : path.split("/")) {
            element = element.isJsonArray()
                    ? element.getAsJsonArray().get(Integer.parseInt(key))
                    : element.getAsJsonObject().get(key);
            if (element == null) {
                throw new AssertionError("there is no '" + key + "' on the path " + path);
            }
        }
        return element;
    }

    public JsonElement at(String path) {
        return at(json, path);
    }

    public double number(String path) {
        return at(path).getAsDouble();
    }

    /** The values of a labelled array, or a bare number. */
    public Values values(String path) {
        return at(path).isJsonObject() ? part(path, "values") : Values.of(number(path));
    }

    public Values lower(String path, int band) {
        return part(path, "bands/" + band + "/lower");
    }

    public Values upper(String path, int band) {
        return part(path, "bands/" + band + "/upper");
    }

    private Values part(String path, String part) {
        Axis[] axes = at(path + "/axes").getAsJsonArray().asList().stream()
                .map(axis -> new Axis(
                        at(axis, "name").getAsString(),
                        at(axis, "labels").getAsJsonArray().asList().stream()
                                .map(JsonElement::getAsString)
                                .toList()))
                .toArray(Axis[]::new);
        return Values.of(LabelledArray.of(Values.flatten(at(path + "/" + part)), axes));
    }
}
