package org.svarkit.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Step;
import org.svarkit.runtime.SvarKit;

/** {@code svar methods}. */
final class MethodsCommand implements Command {
    @Override
    public String name() {
        return "methods";
    }

    @Override
    public String operands() {
        return "";
    }

    @Override
    public String summary() {
        return "Lists the installed methods, the common ones first.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(new Flag("json", "", "Prints the list as JSON."), Platform.PLUGINS);
    }

    @Override
    public void run(Arguments arguments, Console console) {
        arguments.operands(0, 0);
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            List<MethodInfo> methods = kit.runner().methods();
            if (arguments.has("json")) {
                console.out()
                        .println(methods.stream()
                                .map(info -> Step.of(info.method())
                                        .with("kind", info.kind())
                                        .with("provider", info.provider())
                                        .with("summary", info.summary()))
                                .map(entry -> kit.runner()
                                        .format(new Analysis(entry.keys()))
                                        .strip())
                                .collect(Collectors.joining(",\n", "[", "]")));
                return;
            }
            console.out().print(text(methods, kit.runner().commonMethods()));
        }
    }

    private static String text(List<MethodInfo> methods, List<MethodInfo> common) {
        int width =
                methods.stream().mapToInt(info -> info.method().length()).max().orElse(1);
        Set<String> first = common.stream().map(MethodsCommand::key).collect(Collectors.toSet());
        Map<String, List<MethodInfo>> kinds = methods.stream()
                .sorted(Comparator.comparing(info -> !first.contains(key(info))))
                .collect(Collectors.groupingBy(MethodInfo::kind, TreeMap::new, Collectors.toList()));
        StringJoiner text = new StringJoiner("\n");
        if (!common.isEmpty()) {
            text.add(section("Most analyses need only these", common, width));
        }
        kinds.forEach((kind, ofKind) -> text.add(section(kind, ofKind, width)));
        return text.toString();
    }

    private static String key(MethodInfo info) {
        return info.kind() + " " + info.method() + " " + info.provider();
    }

    private static String section(String heading, List<MethodInfo> methods, int width) {
        return methods.stream()
                .map(info -> "  " + info.method()
                        + " ".repeat(width + 2 - info.method().length()) + info.summary() + "\n")
                .collect(Collectors.joining("", heading + "\n", ""));
    }
}
