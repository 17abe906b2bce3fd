package org.svarkit.engine.options;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.run.MethodInfo;

/** The option types that hold other options. */
final class Containers {
    private Containers() {}

    static OptionType of(ParameterizedType type, Option option) {
        Type[] arguments = type.getActualTypeArguments();
        Type raw = type.getRawType();
        if (raw == List.class) {
            return new ListType(OptionType.of(arguments[0], option));
        } else if (raw == Map.class && arguments[0] == String.class) {
            return new MapType(OptionType.of(arguments[1], option), option);
        } else if (raw == Either.class) {
            return new EitherType(OptionType.of(arguments[0], option), OptionType.of(arguments[1], option));
        } else if (raw == Configured.class) {
            return new StepType(
                    (Class<?>) (arguments[0] instanceof ParameterizedType kind ? kind.getRawType() : arguments[0]));
        }
        throw new IllegalArgumentException("an option cannot have the type " + type);
    }

    private record ListType(OptionType element) implements OptionType {
        @Override
        public String words() {
            return "a list […], each entry " + element.words();
        }

        @Override
        public Map<String, Object> schema() {
            return SchemaParts.object("type", "array", "items", element.schema());
        }

        @Override
        public boolean fits(Object json) {
            return json instanceof List;
        }

        @Override
        public Object convert(Object json, Scope scope) {
            List<?> items = (List<?>) json;
            return IntStream.range(0, items.size())
                    .mapToObj(i ->
                            element.read(items.get(i) instanceof Map ? Integer.toString(i) : "", items.get(i), scope))
                    .toList();
        }

        @Override
        public Object write(Object value) {
            return ((List<?>) value).stream().map(element::write).toList();
        }

        @Override
        public List<String> choices() {
            return element.choices();
        }

        @Override
        public List<MethodInfo.OptionInfo> parts() {
            return element.parts();
        }
    }

    private record MapType(OptionType element, Option option) implements OptionType {
        @Override
        public String words() {
            return "an object {…} that gives each name " + element.words();
        }

        @Override
        public Map<String, Object> schema() {
            return SchemaParts.object("type", "object", "additionalProperties", element.schema());
        }

        @Override
        public boolean fits(Object json) {
            return json instanceof Map;
        }

        @Override
        public Object convert(Object json, Scope scope) {
            Map<String, Object> values = new LinkedHashMap<>();
            ((Map<?, ?>) json)
                    .forEach((key, item) -> values.put(
                            Scalars.known(key.toString(), option, scope), element.read(key.toString(), item, scope)));
            return Collections.unmodifiableMap(values);
        }

        @Override
        public Object write(Object value) {
            Map<Object, Object> json = new LinkedHashMap<>();
            ((Map<?, ?>) value).forEach((key, item) -> json.put(key, element.write(item)));
            return json;
        }

        @Override
        public List<MethodInfo.OptionInfo> parts() {
            return element.parts();
        }
    }

    private record EitherType(OptionType first, OptionType second) implements OptionType {
        @Override
        public String words() {
            return first.words() + ", or " + second.words();
        }

        @Override
        public Map<String, Object> schema() {
            return SchemaParts.object("anyOf", List.of(first.schema(), second.schema()));
        }

        @Override
        public boolean fits(Object json) {
            return first.fits(json) || second.fits(json);
        }

        @Override
        public Object convert(Object json, Scope scope) {
            return first.fits(json)
                    ? Either.ofFirst(first.convert(json, scope))
                    : Either.ofSecond(second.convert(json, scope));
        }

        @Override
        public Object write(Object value) {
            return ((Either<?, ?>) value).map(first::write, second::write);
        }

        @Override
        public List<String> choices() {
            return Stream.concat(first.choices().stream(), second.choices().stream())
                    .toList();
        }

        @Override
        public List<MethodInfo.OptionInfo> parts() {
            return Stream.concat(first.parts().stream(), second.parts().stream())
                    .toList();
        }
    }

    /** A bare word stands for that method with its defaults. */
    private record StepType(Class<?> kind) implements OptionType {
        @Override
        public String words() {
            return "a step {\"method\": …} of the kind " + kind.getSimpleName();
        }

        @Override
        public Map<String, Object> schema() {
            return SchemaParts.nested(kind);
        }

        @Override
        public boolean fits(Object json) {
            return json instanceof Map || json instanceof String;
        }

        @Override
        public Object convert(Object json, Scope scope) {
            return scope.step(kind, json instanceof Map<?, ?> keys ? keys : Map.of("method", json));
        }

        @Override
        public Object write(Object value) {
            Configured<?> step = (Configured<?>) value;
            Map<String, Object> json = new LinkedHashMap<>();
            json.put("method", step.method());
            json.put("provider", step.provider());
            json.putAll(new RecordType(step.options().getClass()).write(step.options()));
            return json;
        }
    }
}
