package org.svarkit.engine.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.svarkit.api.result.Warning;

/** The warnings of one run. Each names the steps that raised it, and those of one code are told as one. */
public final class Warnings {
    private static final Pattern SENTENCE_END = Pattern.compile("(?<=\\.) (?=[\\p{Lu}'])");

    private final Set<Raised> raised = Collections.synchronizedSet(new LinkedHashSet<>());

    /** @param step its path in the analysis; empty if no step raised it */
    public record Raised(String step, Warning warning) {}

    public void add(Raised warning) {
        raised.add(warning);
    }

    /** In the order that they came. */
    public List<Raised> raised() {
        return List.copyOf(raised);
    }

    public List<Warning> merged() {
        Map<String, Map<String, List<String>>> byCode = new LinkedHashMap<>();
        for (Raised one : raised()) {
            byCode.computeIfAbsent(one.warning().code(), code -> new LinkedHashMap<>())
                    .computeIfAbsent(one.warning().message(), message -> new ArrayList<>())
                    .add(one.step());
        }
        return byCode.entrySet().stream()
                .map(like -> new Warning(like.getKey(), text(like.getValue())))
                .toList();
    }

    /** What was seen in each step, and then once the closing sentences that all share, which say what to do. */
    private static String text(Map<String, List<String>> stepsByMessage) {
        List<List<String>> messages = stepsByMessage.keySet().stream()
                .map(message -> List.of(SENTENCE_END.split(message)))
                .toList();
        int shared = 0;
        while (shareSentence(messages, shared)) {
            shared++;
        }
        List<String> parts = new ArrayList<>();
        Iterator<List<String>> sentences = messages.iterator();
        String last = "";
        for (List<String> steps : stepsByMessage.values()) {
            List<String> own = sentences.next();
            String names = steps.stream().filter(step -> !step.isEmpty()).collect(Collectors.joining(", "));
            parts.add((names.isEmpty() || names.equals(last) ? "" : names + ": ")
                    + String.join(" ", own.subList(0, own.size() - shared)));
            last = names;
        }
        List<String> first = messages.get(0);
        parts.addAll(first.subList(first.size() - shared, first.size()));
        return String.join(" ", parts);
    }

    /** Each message keeps at least its first sentence. */
    private static boolean shareSentence(List<List<String>> messages, int fromEnd) {
        return messages.stream().allMatch(own -> own.size() > fromEnd + 1)
                && messages.stream()
                                .map(own -> own.get(own.size() - 1 - fromEnd))
                                .distinct()
                                .count()
                        == 1;
    }
}
