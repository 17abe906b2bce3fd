package org.svarkit.engine.options;

import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleReference;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.engine.json.JsonTrees;

/** An options record as a JSON object. */
public final class RecordType implements OptionType {
    /**
     * Reflection was a quarter of a small run. What is learnt is stored with the class, and so goes when its plugin does. A host's class
     * outlives the engine, which it would then keep alive.
     */
    private static final ClassValue<Optional<List<Field>>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<List<Field>> computeValue(Class<?> type) {
            return type.getClassLoader() instanceof BundleReference ? Optional.of(fieldsOf(type)) : Optional.empty();
        }
    };

    private final Class<?> type;
    private final List<Field> fields;

    private record Field(String key, RecordComponent component, Option option, OptionType type, boolean optional) {
        Optional<RecordType> inline() {
            return option.inline() ? Optional.of((RecordType) type) : Optional.empty();
        }

        Optional<?> valueIn(Object record) {
            try {
                java.lang.reflect.Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                Object value = accessor.invoke(record);
                return value instanceof Optional<?> present ? present : Optional.of(value);
            } catch (ReflectiveOperationException failure) {
                throw new IllegalStateException(failure);
            }
        }

        Optional<Object> byDefault() {
            String text = option.byDefault();
            boolean word = !text.isEmpty()
                    && Character.isLetter(text.charAt(0))
                    && !text.equals("true")
                    && !text.equals("false");
            return text.isEmpty() ? Optional.empty() : Optional.of(word ? text : JsonTrees.parse(text));
        }
    }

    /** @throws IllegalArgumentException if a component is not a well-declared option */
    public RecordType(Class<?> type) {
        this.type = type;
        this.fields = KNOWN.get(type).orElseGet(() -> fieldsOf(type));
    }

    private static List<Field> fieldsOf(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            Option option = component.getAnnotation(Option.class);
            if (option == null) {
                throw new IllegalArgumentException(
                        "its option '" + component.getName() + "' has no @Option annotation");
            }
            boolean optional = component.getType() == Optional.class;
            Type inner = optional
                    ? ((ParameterizedType) component.getGenericType()).getActualTypeArguments()[0]
                    : component.getGenericType();
            fields.add(new Field(
                    snakeCase(component.getName()), component, option, OptionType.of(inner, option), optional));
        }
        return List.copyOf(fields);
    }

    public List<String> keys() {
        return fields.stream()
                .flatMap(field ->
                        field.inline().map(inner -> inner.keys().stream()).orElse(Stream.of(field.key())))
                .toList();
    }

    /** Whether the option is a series, so that a formula's argument for it has to be computed. */
    public boolean takesSeries(String key) {
        return fields.stream()
                .anyMatch(
                        field -> field.key().equals(key) && field.type().words().equals("a series"));
    }

    @Override
    public String words() {
        return "an object {…} with " + String.join(", ", keys());
    }

    @Override
    public boolean fits(Object json) {
        return json instanceof Map;
    }

    @Override
    public Record convert(Object json, Scope scope) {
        Map<?, ?> given = (Map<?, ?>) json;
        for (Object key : given.keySet()) {
            if (!keys().contains(key.toString())) {
                throw new InputException(
                        key.toString(),
                        fields.isEmpty()
                                ? "this method takes no options. Remove the key."
                                : Names.unknown("key", key.toString(), keys()));
            }
        }
        return convertOwn(given, scope);
    }

    /** Passes over keys that are not its own. */
    private Record convertOwn(Map<?, ?> given, Scope scope) {
        Object[] arguments = fields.stream()
                .map(field -> field.inline()
                        .<Object>map(inner -> inner.convertOwn(given, scope))
                        .orElseGet(() -> argument(field, given.get(field.key()), scope)))
                .toArray();
        try {
            Constructor<?> constructor = type.getDeclaredConstructor(
                    fields.stream().map(field -> field.component().getType()).toArray(Class<?>[]::new));
            constructor.setAccessible(true);
            return (Record) constructor.newInstance(arguments);
        } catch (ReflectiveOperationException failure) {
            throw failure.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(failure);
        }
    }

    private static Object argument(Field field, @Nullable Object given, Scope scope) {
        boolean absent = given == null || (field.optional() && given.equals(Double.NaN));
        Optional<Object> value = (absent ? field.byDefault() : Optional.ofNullable(given))
                .map(json -> field.type().read(field.key(), json, scope));
        return field.optional()
                ? value
                : value.orElseThrow(() -> new InputException(
                        field.key(),
                        "this key is missing. " + field.option().value() + " Give "
                                + field.type().words() + "."));
    }

    @Override
    public Map<String, Object> write(Object record) {
        Map<String, Object> json = new LinkedHashMap<>();
        for (Field field : fields) {
            field.valueIn(record)
                    .ifPresent(item -> json.putAll(field.inline()
                            .map(inner -> inner.write(item))
                            .orElseGet(() -> Map.of(field.key(), field.type().write(item)))));
        }
        return json;
    }

    /** The keys that {@link Option#followsInference follow the inference}. */
    public List<String> followingInference() {
        return fields.stream()
                .flatMap(field -> field.inline()
                        .map(inner -> inner.followingInference().stream())
                        .orElse(field.option().followsInference() ? Stream.of(field.key()) : Stream.empty()))
                .toList();
    }

    /** The keys among these values whose {@link Option#onlyWith} does not hold. */
    public List<String> idleKeys(Map<String, Object> values) {
        return idleKeys(values, keys());
    }

    private List<String> idleKeys(Map<String, Object> values, List<String> keys) {
        return fields.stream()
                .flatMap(field -> Arrays.stream(field.option().onlyWith())
                                .allMatch(condition -> new Requirement(condition).holds(values, keys))
                        ? field.inline().stream().flatMap(inner -> inner.idleKeys(values, keys).stream())
                        : field.inline().map(RecordType::keys).orElse(List.of(field.key())).stream())
                .toList();
    }

    /** The options, nested ones too, whose {@link Option#onlyWith} does not hold: their paths of keys, and what each needs. */
    public Map<List<String>, String> idle(Object record) {
        Map<List<String>, String> idle = new LinkedHashMap<>();
        addIdle(record, write(record), keys(), idle);
        return idle;
    }

    private void addIdle(Object record, Map<String, Object> values, List<String> keys, Map<List<String>, String> idle) {
        for (Field field : fields) {
            Optional<?> value = field.valueIn(record);
            Arrays.stream(field.option().onlyWith())
                    .map(Requirement::new)
                    .filter(requirement -> !requirement.holds(values, keys))
                    .findFirst()
                    .ifPresent(unmet -> field.inline()
                            .map(RecordType::keys)
                            .orElse(List.of(field.key()))
                            .forEach(key -> idle.put(List.of(key), unmet.words())));
            if (field.option().inline()) {
                value.ifPresent(inner -> field.inline().orElseThrow().addIdle(inner, values, keys, idle));
            } else {
                value.flatMap(RecordType::nestedOptions)
                        .ifPresent(inner -> new RecordType(inner.getClass())
                                .idle(inner)
                                .forEach((path, need) -> idle.put(
                                        Stream.concat(Stream.of(field.key()), path.stream())
                                                .toList(),
                                        need)));
            }
        }
    }

    /** The record of options that a value is, or holds as a step or as one of its alternatives. */
    private static Optional<Object> nestedOptions(Object value) {
        if (value instanceof Either<?, ?> either) {
            return either.map(RecordType::nestedOptions, RecordType::nestedOptions);
        }
        if (value instanceof Configured<?> step) {
            return Optional.of(step.options());
        }
        return Optional.of(value)
                .filter(inner -> inner instanceof Record
                        && Arrays.stream(inner.getClass().getRecordComponents())
                                .anyMatch(part -> part.isAnnotationPresent(Option.class)));
    }

    @Override
    public List<MethodInfo.OptionInfo> parts() {
        return fields.stream()
                .flatMap(field -> field.option().inline()
                        ? field.type().parts().stream()
                        : Stream.of(new MethodInfo.OptionInfo(
                                field.key(),
                                field.type().words(),
                                field.option().value(),
                                !field.optional() && field.byDefault().isEmpty(),
                                field.byDefault().map(json -> JsonTrees.format(json, false)),
                                field.type().choices(),
                                field.option().refers(),
                                field.type().parts())))
                .toList();
    }

    @Override
    public Map<String, Object> schema() {
        Map<String, Object> properties = new LinkedHashMap<>();
        addProperties(properties);
        List<String> required = parts().stream()
                .filter(MethodInfo.OptionInfo::required)
                .map(MethodInfo.OptionInfo::key)
                .toList();
        return SchemaParts.object(
                "type", "object", "properties", properties, "required", required, "additionalProperties", false);
    }

    private void addProperties(Map<String, Object> properties) {
        for (Field field : fields) {
            if (field.option().inline()) {
                field.inline().orElseThrow().addProperties(properties);
                continue;
            }
            Map<String, Object> property = field.type().schema();
            property.put("description", field.option().value());
            field.byDefault().ifPresent(value -> property.put("default", value));
            addHints(field.option(), property);
            properties.put(field.key(), property);
        }
    }

    /** Keywords for forms, which validators pass over. */
    private static void addHints(Option option, Map<String, Object> property) {
        if (option.common()) {
            property.put("x-common", true);
        }
        if (option.editor() != Option.Editor.PLAIN) {
            property.put(
                    "x-editor", option.editor().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        }
        if (option.refers() != Option.Refers.NOTHING) {
            property.put("x-refers", option.refers().name().toLowerCase(Locale.ROOT));
        }
    }

    private static String snakeCase(String name) {
        StringBuilder key = new StringBuilder();
        for (char letter : name.toCharArray()) {
            key.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
        }
        return key.toString();
    }
}
