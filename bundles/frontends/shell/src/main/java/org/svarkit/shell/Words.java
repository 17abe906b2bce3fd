package org.svarkit.shell;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/** The arguments of a command: operands, then options as {@code --key value}. */
final class Words {
    private final String usage;
    private final List<Object> operands = new ArrayList<>();
    private final Map<String, Object> options = new LinkedHashMap<>();

    Words(String usage, List<Object> arguments) {
        this.usage = usage;
        for (Iterator<Object> rest = arguments.iterator(); rest.hasNext(); ) {
            Object word = plain(rest.next());
            if (word instanceof String flag && flag.startsWith("--")) {
                if (!rest.hasNext()) {
                    throw new InputException(flag + " needs a value.");
                }
                options.put(flag.substring(2).replace('-', '_'), plain(rest.next()));
            } else {
                operands.add(word);
            }
        }
    }

    private static Object plain(@Nullable Object word) {
        if (word == null) {
            throw new InputException("an argument has no value. Check the names of your variables.");
        }
        return word instanceof CharSequence ? word.toString() : word;
    }

    /** Takes the next operand if it has this type. */
    <T> Optional<T> optional(Class<T> type) {
        return !operands.isEmpty() && type.isInstance(operands.get(0))
                ? Optional.of(type.cast(operands.remove(0)))
                : Optional.empty();
    }

    <T> T next(Class<T> type) {
        return optional(type).orElseThrow(this::misuse);
    }

    String text() {
        return next(Object.class).toString();
    }

    /** Takes all the operands that are left. */
    List<String> rest() {
        List<String> rest = operands.stream().map(Object::toString).toList();
        operands.clear();
        return rest;
    }

    /** Takes all the options. */
    Map<String, Object> options() {
        Map<String, Object> taken = new LinkedHashMap<>(options);
        options.clear();
        return taken;
    }

    /** Refuses whatever has not been taken. */
    void end() {
        if (!operands.isEmpty() || !options.isEmpty()) {
            throw misuse();
        }
    }

    InputException misuse() {
        return new InputException("write: " + usage);
    }
}
