package org.svarkit.engine.options;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Option;

/** The option types that hold one value. */
final class Scalars {
    private Scalars() {}

    private record Scalar(
            String words,
            Predicate<Object> form,
            BiFunction<Object, Scope, Object> reader,
            UnaryOperator<Object> writer,
            List<String> choices,
            Map<String, Object> keywords)
            implements OptionType {
        Scalar(
                String words,
                Predicate<Object> form,
                BiFunction<Object, Scope, Object> reader,
                UnaryOperator<Object> writer,
                List<String> choices) {
            this(words, form, reader, writer, choices, Map.of());
        }

        Scalar(String words, Predicate<Object> form, BiFunction<Object, Scope, Object> reader) {
            this(words, form, reader, UnaryOperator.identity(), List.of());
        }

        @Override
        public Map<String, Object> schema() {
            return new LinkedHashMap<>(keywords);
        }

        @Override
        public boolean fits(Object json) {
            return form.test(json);
        }

        @Override
        public Object convert(Object json, Scope scope) {
            return reader.apply(json, scope);
        }

        @Override
        public Object write(Object value) {
            return writer.apply(value);
        }
    }

    static OptionType of(Class<?> type, Option option) {
        Scalar plain = scalar(type, option);
        return new Scalar(
                plain.words(),
                plain.form(),
                plain.reader(),
                plain.writer(),
                plain.choices(),
                keywords(type, option, plain.choices()));
    }

    private static Map<String, Object> keywords(Class<?> type, Option option, List<String> choices) {
        boolean whole = Set.of(int.class, Integer.class, long.class, Long.class).contains(type);
        if (whole || type == double.class || type == Double.class) {
            Map<String, Object> keywords = SchemaParts.object(
                    "type",
                    whole ? "integer" : option.gaps() ? List.of("number", "null") : "number",
                    "minimum",
                    option.min(),
                    "maximum",
                    option.max());
            keywords.values().removeIf(value -> value instanceof Double bound && bound.isInfinite());
            return keywords;
        } else if (type == Matrix.class) {
            return SchemaParts.object(
                    "type",
                    "array",
                    "items",
                    SchemaParts.object(
                            "type", "array", "items", SchemaParts.object("type", List.of("number", "null"))));
        } else if (type == Period.class) {
            return SchemaParts.object("type", List.of("string", "integer"));
        } else if (type == Series.class) {
            return SchemaParts.object("type", "string", "x-refers", "series");
        } else if (type.isEnum()) {
            return SchemaParts.object("enum", choices);
        }
        return type == Object.class
                ? Map.of()
                : SchemaParts.object("type", type == boolean.class || type == Boolean.class ? "boolean" : "string");
    }

    private static Scalar scalar(Class<?> type, Option option) {
        if (type == int.class || type == Integer.class) {
            return new Scalar(
                    "a whole number",
                    Scalars::isWhole,
                    (json, scope) -> within(
                                    json,
                                    Math.max(option.min(), Integer.MIN_VALUE),
                                    Math.min(option.max(), Integer.MAX_VALUE))
                            .intValue());
        } else if (type == long.class || type == Long.class) {
            return new Scalar(
                    "a whole number",
                    Scalars::isWhole,
                    (json, scope) -> within(
                                    json,
                                    Math.max(option.min(), Long.MIN_VALUE),
                                    Math.min(option.max(), Long.MAX_VALUE))
                            .longValue());
        } else if (type == double.class || type == Double.class) {
            return new Scalar(
                    option.gaps() ? "a number or null" : "a number",
                    json -> json instanceof Number number
                            && (Double.isFinite(number.doubleValue()) || (option.gaps() && json.equals(Double.NaN))),
                    (json, scope) -> within(json, option.min(), option.max()).doubleValue());
        } else if (type == boolean.class || type == Boolean.class) {
            return new Scalar(
                    "true or false",
                    Boolean.class::isInstance,
                    (json, scope) -> json,
                    UnaryOperator.identity(),
                    List.of("true", "false"));
        } else if (type == String.class) {
            return new Scalar(
                    option.refers() == Option.Refers.NOTHING ? "text" : "a " + noun(option.refers()) + " name",
                    String.class::isInstance,
                    (json, scope) -> known((String) json, option, scope));
        } else if (type == Period.class) {
            return new Scalar(
                    "a date",
                    json -> json instanceof String || isWhole(json),
                    (json, scope) ->
                            Period.of(json instanceof Number year ? Long.toString(year.longValue()) : (String) json));
        } else if (type == Path.class) {
            return new Scalar(
                    "a file",
                    String.class::isInstance,
                    (json, scope) -> option.written() ? scope.target((String) json) : scope.file((String) json));
        } else if (type == Series.class) {
            return new Scalar(
                    "a series",
                    json -> json instanceof String || json instanceof Series,
                    (json, scope) -> json instanceof String name ? scope.series(name) : json,
                    series -> ((Series) series).name(),
                    List.of());
        } else if (type == Matrix.class) {
            return new Scalar(
                    "a matrix, as a list of rows",
                    json -> json instanceof List<?> rows && rows.stream().allMatch(List.class::isInstance),
                    (json, scope) -> matrix((List<?>) json));
        } else if (type.isEnum()) {
            return choice(List.of((Object[]) type.getEnumConstants()));
        } else if (type == Object.class) {
            return new Scalar("any JSON", json -> true, (json, scope) -> json);
        }
        throw new IllegalArgumentException("an option cannot have the type " + type.getName());
    }

    static String known(String name, Option option, Scope scope) {
        scope.names(option.refers()).ifPresent(names -> Names.indexOf("", noun(option.refers()), name, names));
        return name;
    }

    private static String noun(Option.Refers kind) {
        return kind == Option.Refers.OBSERVED || kind == Option.Refers.SHOWN
                ? "variable"
                : kind.name().toLowerCase(Locale.ROOT);
    }

    private static Scalar choice(List<Object> constants) {
        List<String> words = constants.stream()
                .map(constant ->
                        ((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        return new Scalar(
                "one of " + String.join(", ", words),
                String.class::isInstance,
                (json, scope) -> constants.get(Names.indexOf("", "choice", (String) json, words)),
                constant -> words.get(constants.indexOf(constant)),
                words);
    }

    private static boolean isWhole(Object json) {
        return json instanceof Number number && number.doubleValue() == Math.rint(number.doubleValue());
    }

    private static Number within(Object json, double least, double most) {
        Number number = (Number) json;
        if (number.doubleValue() < least || number.doubleValue() > most) {
            boolean low = number.doubleValue() < least;
            throw new InputException(number + " is too " + (low ? "small. Give at least " : "large. Give at most ")
                    + BigDecimal.valueOf(low ? least : most)
                            .stripTrailingZeros()
                            .toPlainString() + ".");
        }
        return number;
    }

    private static Matrix matrix(List<?> rows) {
        double[][] values = new double[rows.size()][];
        for (int i = 0; i < values.length; i++) {
            List<?> row = (List<?>) rows.get(i);
            if (row.size() != ((List<?>) rows.get(0)).size() || !row.stream().allMatch(Number.class::isInstance)) {
                throw new InputException("row " + (i + 1) + " must hold only numbers, and as many as the first row.");
            }
            values[i] = row.stream()
                    .mapToDouble(number -> ((Number) number).doubleValue())
                    .toArray();
        }
        return Matrix.ofRows(values);
    }
}
