package org.svarkit.common.publication;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Option;

/** Reads options back from an analysis as run, which the engine has checked and filled with defaults. */
final class CheckedOptions {
    private CheckedOptions() {}

    static <T> T read(Class<T> type, Object json) {
        return type.cast(value(type, json));
    }

    private static Object value(Type type, Object json) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            Type element = arguments[arguments.length - 1];
            if (generic.getRawType() == Optional.class) {
                return Optional.of(value(element, json));
            }
            if (json instanceof List<?> items) {
                return items.stream().map(item -> value(element, item)).toList();
            }
            Map<Object, Object> entries = new LinkedHashMap<>();
            ((Map<?, ?>) json).forEach((key, item) -> entries.put(key, value(element, item)));
            return entries;
        }
        Class<?> plain = (Class<?>) type;
        if (plain == Period.class) {
            return Period.of(json.toString());
        } else if (plain == Path.class) {
            return Path.of(json.toString());
        } else if (plain == int.class || plain == Integer.class) {
            return ((Number) json).intValue();
        } else if (plain == double.class || plain == Double.class) {
            return ((Number) json).doubleValue();
        } else if (plain.isEnum()) {
            return Arrays.stream(plain.getEnumConstants())
                    .filter(constant -> constant.toString().equalsIgnoreCase(json.toString()))
                    .findFirst()
                    .orElseThrow();
        }
        return plain.isRecord() ? record(plain, (Map<?, ?>) json) : json;
    }

    private static Object record(Class<?> type, Map<?, ?> keys) {
        RecordComponent[] parts = type.getRecordComponents();
        Object[] arguments = Arrays.stream(parts)
                .map(part -> {
                    Object given = part.getAnnotation(Option.class).inline()
                            ? keys
                            : keys.get(
                                    part.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT));
                    return given == null ? Optional.empty() : value(part.getGenericType(), given);
                })
                .toArray();
        try {
            return type.getConstructor(
                            Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new))
                    .newInstance(arguments);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
