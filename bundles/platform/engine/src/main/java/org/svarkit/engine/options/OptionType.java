package org.svarkit.engine.options;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Option;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.engine.json.JsonTrees;

/** One type of option: how it is read from JSON, written back and explained. */
public interface OptionType {

    /** For help and messages: "a list of words". */
    String words();

    /** Whether the JSON has this type's outer form. */
    boolean fits(Object json);

    /** Converts JSON that {@link #fits}. */
    Object convert(Object json, Scope scope);

    Object write(Object value);

    /** A new, mutable JSON Schema of the values that fit. */
    Map<String, Object> schema();

    default List<String> choices() {
        return List.of();
    }

    default List<MethodInfo.OptionInfo> parts() {
        return List.of();
    }

    /** @throws InputException under {@code key} */
    default Object read(String key, Object json, Scope scope) {
        try {
            if (!fits(json)) {
                String given = JsonTrees.format(json, false);
                throw new InputException("give " + words() + ", not "
                        + (given.length() > 60 ? given.substring(0, 60) + "…" : given) + ".");
            }
            return convert(json, scope);
        } catch (InputException refusal) {
            throw refusal.under(key);
        }
    }

    /** @throws IllegalArgumentException if an option cannot have this Java type */
    static OptionType of(Type type, Option option) {
        if (type instanceof ParameterizedType generic) {
            return Containers.of(generic, option);
        }
        if (type instanceof Class<?> plain) {
            return plain.isRecord() && plain != Period.class ? new RecordType(plain) : Scalars.of(plain, option);
        }
        throw new IllegalArgumentException("an option cannot have the type " + type);
    }
}
