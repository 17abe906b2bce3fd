package org.svarkit.testkit.oracles;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * A plain file of reasons, each followed by indented patterns of the keys that it excuses. In a pattern {@code *} stands
 * for any text, and <code>{a,b}</code> for either. Lines that start with {@code #} are comments.
 */
public final class Excuses {
    private final Map<String, Pattern> patterns = new LinkedHashMap<>();
    private final Set<String> used = ConcurrentHashMap.newKeySet();

    Excuses(String text) {
        boolean reasoned = false;
        for (String line : text.lines().filter(line -> !line.startsWith("#")).toList()) {
            if (line.isBlank() || !line.startsWith(" ")) {
                reasoned = !line.isBlank();
            } else if (reasoned) {
                patterns.put(line.strip(), glob(line.strip()));
            } else {
                throw new IllegalArgumentException("no reason stands above '" + line.strip() + "'");
            }
        }
    }

    /** A file that is absent excuses nothing. */
    public static Excuses read(Path file) {
        try {
            return new Excuses(Files.exists(file) ? Files.readString(file) : "");
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    public boolean cover(String key) {
        List<String> matching = patterns.keySet().stream()
                .filter(pattern -> Objects.requireNonNull(patterns.get(pattern))
                        .matcher(key)
                        .matches())
                .toList();
        used.addAll(matching);
        return !matching.isEmpty();
    }

    /** The patterns that have covered no key so far. */
    public List<String> unused() {
        return patterns.keySet().stream()
                .filter(pattern -> !used.contains(pattern))
                .toList();
    }

    static Pattern glob(String pattern) {
        StringBuilder regex = new StringBuilder();
        int depth = 0;
        for (char letter : pattern.toCharArray()) {
            depth += letter == '{' ? 1 : letter == '}' ? -1 : 0;
            regex.append(
                    switch (letter) {
                        case '*' -> ".*";
                        case '{' -> "(?:";
                        case '}' -> ")";
                        case ',' -> depth > 0 ? "|" : ",";
                        default -> Character.isLetterOrDigit(letter) ? String.valueOf(letter) : "\\" + letter;
                    });
        }
        return Pattern.compile(regex.toString());
    }
}
