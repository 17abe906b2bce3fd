package org.svarkit.engine.options;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.method.Option;

/** A condition of {@link Option#onlyWith}, read against the keys that stand beside the option. */
record Requirement(String text) {
    private static final Pattern CLAUSE = Pattern.compile("(!?)(\\w+)(?:(!?=)(.+))?");

    /** @throws IllegalArgumentException if the text is no condition */
    Requirement {
        Arrays.stream(text.split(" or ")).forEach(Requirement::clause);
    }

    /** A shared record may name a key that this method lacks, and that condition is taken as met. */
    boolean holds(Map<String, Object> values, List<String> keys) {
        return clauses().anyMatch(clause -> {
            Object value = values.get(clause.group(2));
            boolean found = clause.group(3) == null
                    ? isSet(value)
                    : List.of(clause.group(4).split("\\|")).contains(word(value));
            return !keys.contains(clause.group(2)) || found != isNegated(clause);
        });
    }

    /** Completes "it counts only if …". */
    String words() {
        return clauses()
                .map(clause -> "'" + clause.group(2) + "' is " + (isNegated(clause) ? "not " : "")
                        + (clause.group(3) == null ? "set" : clause.group(4).replace("|", " or ")))
                .collect(Collectors.joining(", or "));
    }

    private Stream<Matcher> clauses() {
        return Arrays.stream(text.split(" or ")).map(Requirement::clause);
    }

    private static Matcher clause(String text) {
        Matcher clause = CLAUSE.matcher(text);
        if (!clause.matches()) {
            throw new IllegalArgumentException("'" + text + "' is no condition for onlyWith");
        }
        return clause;
    }

    private static boolean isNegated(Matcher clause) {
        return !clause.group(1).isEmpty() || "!=".equals(clause.group(3));
    }

    /** A nested step goes by its method's name. */
    private static String word(@Nullable Object value) {
        return value instanceof Map<?, ?> step
                ? String.valueOf(step.get("method"))
                : value instanceof Number number && number.doubleValue() == number.longValue()
                        ? Long.toString(number.longValue())
                        : String.valueOf(value);
    }

    private static boolean isSet(@Nullable Object value) {
        return !(value == null
                || Boolean.FALSE.equals(value)
                || value instanceof Number number && number.doubleValue() == 0
                || value instanceof Collection<?> list && list.isEmpty()
                || value instanceof Map<?, ?> map && map.isEmpty());
    }
}
