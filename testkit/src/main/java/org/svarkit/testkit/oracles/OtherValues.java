package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo.OptionInfo;

/** Values to try for an option, from its type. Some will be refused. */
final class OtherValues {
    private OtherValues() {}

    static List<Object> of(OptionInfo option, Optional<Object> now) {
        String entry = option.type().replace("a list […], each entry ", "");
        boolean isList = option.type().startsWith("a list");
        Object first = now.map(value -> value instanceof List<?> list && !list.isEmpty() ? list.get(0) : value)
                .orElse(null);
        List<Object> values = new ArrayList<>();
        for (Object value : option.choices().isEmpty()
                ? single(entry, first)
                : option.choices().stream().map(Case::parse).toList()) {
            values.add(isList ? List.of(value) : value);
            if (isList && value instanceof Number) {
                values.add(List.of(value, value, value));
            }
        }
        if (entry.startsWith("an object {…} with")
                && option.parts().stream().noneMatch(OptionInfo::required)
                && !isList) {
            option.parts()
                    .forEach(part -> of(part, part.byDefault().map(Case::parse)).stream()
                            .limit(2)
                            .forEach(value -> values.add(Map.of(part.key(), value))));
        }
        now.ifPresent(value -> values.removeIf(other -> Judged.runner()
                .format(Analysis.EMPTY.with("value", other))
                .replace(".0", "")
                .equals(Judged.runner()
                        .format(Analysis.EMPTY.with("value", value))
                        .replace(".0", ""))));
        return values;
    }

    private static List<?> single(String type, @Nullable Object now) {
        if (type.startsWith("a whole number")) {
            long count = now instanceof Number number ? number.longValue() : 1;
            return Stream.of(count > 50 ? count / 2 : count + 1, 1L, 0L, count > 50 ? 10 : 2 * count + 5)
                    .distinct()
                    .toList();
        }
        if (type.startsWith("a number")) {
            double value = now instanceof Number number && number.doubleValue() != 0 ? number.doubleValue() : 0.6;
            return List.of(0.8 * value, 0.4, 0.99, 0.001, 5.0, 12.0);
        }
        if (type.startsWith("a date")) {
            return List.of("1980Q1", "1995Q3");
        }
        if (type.startsWith("a series")) {
            return List.of("outside", "inflation", "recession", "p1");
        }
        return type.matches("a (variable|shock) name.*") ? List.of("inflation", "rate") : List.of();
    }
}
