package org.svarkit.itests.manual;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** The reference of methods, from what {@code svar describe} knows. */
public final class MethodsPage {
    /** In the order of an analysis. Any other kind follows under its own name. */
    private static final List<String> KINDS = List.of(
            "data-reader",
            "transform",
            "estimator",
            "factor-estimator",
            "nonlinear-estimator",
            "direct-estimator",
            "prior",
            "identification",
            "inference",
            "output",
            "exporter");

    private MethodsPage() {}

    public static void main(String[] arguments) {
        try {
            Places.write(file(), text());
        } finally {
            Product.stop();
        }
    }

    static Path file() {
        return Places.root().resolve("docs/methods.md");
    }

    static String text() {
        Map<String, List<MethodInfo>> byKind = Product.runner().methods().stream()
                .filter(method -> method.provider().startsWith("org.svarkit."))
                .sorted(Comparator.comparing((MethodInfo method) ->
                                KINDS.contains(method.kind()) ? KINDS.indexOf(method.kind()) : KINDS.size())
                        .thenComparing(MethodInfo::kind)
                        .thenComparing(MethodInfo::method))
                .collect(Collectors.groupingBy(MethodInfo::kind, LinkedHashMap::new, Collectors.toList()));
        List<String> lines = new ArrayList<>(List.of(
                "# Methods and options",
                "",
                "`itests/methods-page` writes this page from the methods' own descriptions, which `svar describe METHOD` prints too.",
                "An option without a default may be left out, unless it is required; its text says what happens then.",
                "",
                "| kind | methods |",
                "| --- | --- |"));
        byKind.forEach((kind, methods) -> lines.add("| " + kind + " | "
                + methods.stream()
                        .map(method -> "[" + method.method() + "](#" + method.method() + "-" + kind + ")")
                        .collect(Collectors.joining(", "))
                + " |"));
        byKind.values().forEach(methods -> methods.forEach(method -> describe(method, lines)));
        return String.join("\n", lines) + "\n";
    }

    private static void describe(MethodInfo method, List<String> lines) {
        lines.addAll(
                List.of("", "## " + method.method() + " (" + method.kind() + ")", "", escape(method.summary()), ""));
        if (!method.options().isEmpty()) {
            lines.addAll(List.of("| option | value | default | meaning |", "| --- | --- | --- | --- |"));
            method.options().forEach(option -> describe("", option, lines));
            lines.add("");
        }
        lines.addAll(List.of("Example: `" + method.example() + "`", "", "Source: " + escape(method.source())));
    }

    private static void describe(String prefix, MethodInfo.OptionInfo option, List<String> lines) {
        String byDefault = option.required()
                ? "required"
                : option.byDefault().map(value -> "`" + value + "`").orElse("");
        lines.add("| `" + prefix + option.key() + "` | " + escape(option.type()) + " | " + byDefault + " | "
                + escape(option.description()) + " |");
        option.parts().forEach(part -> describe(prefix + option.key() + ".", part, lines));
    }

    private static String escape(String text) {
        return text.replaceAll("[|*<\\\\]", "\\\\$0");
    }
}
