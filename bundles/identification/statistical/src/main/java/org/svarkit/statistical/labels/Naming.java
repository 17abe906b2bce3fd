package org.svarkit.statistical.labels;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;

/** The options with which economics enters a statistical identification. */
public record Naming(
        @Option(
                value = "Names for the first shocks. Default: shock1, shock2 and so on.",
                editor = Option.Editor.SHOCK_NAMES)
        Optional<List<String>> shocks,

        @Option(
                value = "Inequalities decide which shock gets which name and sign. Equalities are imposed and tested.",
                byDefault = "[]",
                common = true,
                editor = Option.Editor.RESTRICTIONS)
        List<String> restrictions,

        @Option(
                value =
                        "Named lists of restrictions that are tested but not imposed, as in {\"neutral\": [\"long_run(output, demand) = 0\"]}.",
                byDefault = "{}")
        Map<String, List<String>> tests) {

    /** The name under which the imposed equalities are tested. */
    public static final String IMPOSED = "imposed";

    public Naming {
        shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
        tests.forEach((name, lines) -> {
            if (name.isBlank() || name.contains("/") || name.equals(IMPOSED) || lines.isEmpty()) {
                throw new InputException(
                        "tests",
                        "'" + name + "' needs at least one restriction, and a name other than '" + IMPOSED
                                + "' without slashes.");
            }
        });
    }

    /** A name for each of the shocks that a scheme finds. */
    public List<String> names(int count) {
        List<String> names = new ArrayList<>(shocks.orElse(List.of()));
        if (names.size() > count) {
            throw new InputException(
                    "shocks",
                    "there are " + names.size() + " names, but this scheme finds only " + count + ". Give fewer.");
        }
        for (int number = names.size() + 1; names.size() < count; number++) {
            if (!names.contains("shock" + number)) {
                names.add("shock" + number);
            }
        }
        return names;
    }

    public Naming completed(int count) {
        return new Naming(Optional.of(names(count)), restrictions, tests);
    }

    /** Without the names that {@link #completed} added at the end, so that it fits fewer shocks too. */
    public Naming withoutDefaults() {
        List<String> names = shocks.orElse(List.of());
        int given = names.size();
        while (given > 0 && names.get(given - 1).equals("shock" + given)) {
            given--;
        }
        return new Naming(Optional.of(names.subList(0, given)), restrictions, tests);
    }

    public String assumptions() {
        return restrictions.isEmpty()
                ? " The shocks are statistical, and their names carry no economic meaning."
                : " The shocks are named by these restrictions: " + String.join("; ", restrictions) + ".";
    }
}
