package org.svarkit.itests.release;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Service;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;
import org.svarkit.runtime.SvarKit;

/** Every name that a file or a script can use: methods, options, their words, commands and flags, and the service's calls. */
final class PublicNames {
    private PublicNames() {}

    /** One line for each, such as {@code estimator var divisor = observations}. */
    static Set<String> ofThisVersion() {
        Set<String> names = new TreeSet<>();
        for (MethodInfo method : Product.runner().methods()) {
            String name = method.kind() + " " + method.method();
            names.add(name);
            addOptions(name + " ", method.options(), names);
        }
        addKeys("analysis ", JsonParser.parseString(Product.runner().schema()).getAsJsonObject(), names);
        for (String command : found("(?m)^  ([a-z]+) ", Launch.svar("help"))) {
            names.add("command " + command);
            found("(?m)^  (--[a-z-]+)", Launch.svar(command, "--help"))
                    .forEach(flag -> names.add("command " + command + " " + flag));
        }
        try (SvarKit kit = SvarKit.start()) {
            for (Call call : kit.service()
                    .open(Service.Settings.confinedTo(Places.scratch()))
                    .calls()) {
                names.add("call " + call.name());
                call.parameters().forEach(parameter -> names.add("call " + call.name() + " " + parameter.name()));
            }
        }
        Path script = Places.write(Places.scratch().resolve("help.gosh"), "help\n");
        found("(?m)^([a-z]+) ", Launch.svar("shell", script)).forEach(command -> names.add("shell " + command));
        return names;
    }

    private static void addOptions(String prefix, List<MethodInfo.OptionInfo> options, Set<String> names) {
        for (MethodInfo.OptionInfo option : options) {
            names.add(prefix + option.key());
            option.choices().forEach(word -> names.add(prefix + option.key() + " = " + word));
            addOptions(prefix + option.key() + ".", option.parts(), names);
        }
    }

    private static void addKeys(String prefix, JsonObject schema, Set<String> names) {
        if (schema.has("properties")) {
            schema.getAsJsonObject("properties").asMap().forEach((key, value) -> {
                names.add(prefix + key);
                addKeys(prefix + key + ".", value.getAsJsonObject(), names);
            });
        }
    }

    private static List<String> found(String pattern, Launch help) {
        return Pattern.compile(pattern)
                .matcher(help.assertDone().out())
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
