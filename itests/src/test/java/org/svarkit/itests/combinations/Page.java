package org.svarkit.itests.combinations;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.svarkit.fixtures.Places;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** The generated part of {@code docs/combinations.md}: all that follows its mark. */
final class Page {
    private static final String MARK = "<!-- Generated from here on by itests/combinations --page. -->\n";
    private static final Map<String, String> PLURALS = Map.of(
            "model", "models",
            "identification", "identifications",
            "inference", "inference methods",
            "output", "outputs");

    private Page() {}

    static Path file() {
        return Places.root().resolve("docs/combinations.md");
    }

    static String of(List<Table> tables) {
        String old = Places.read(file());
        StringBuilder page = new StringBuilder(old.substring(0, old.indexOf(MARK)) + MARK)
                .append("\n| each of the | with each of the | pairs | work | are refused |\n")
                .append("| --- | --- | --- | --- | --- |\n");
        for (Table table : tables) {
            long refused = table.cells(Outcome.Kind.REFUSED).count();
            page.append(line(
                    table.rows().size() + " " + plural(table.rows()),
                    table.columns().size() + " " + plural(table.columns()),
                    table.cells().size(),
                    table.cells().size() - refused,
                    refused));
        }
        tables.forEach(table -> page.append(section(table)));
        return page.toString();
    }

    /** One line for the columns that the same rows are refused with, for the same reason. */
    static String section(Table table) {
        String rows = plural(table.rows());
        String columns = plural(table.columns());
        StringBuilder section = new StringBuilder("\n## " + Character.toUpperCase(rows.charAt(0)) + rows.substring(1)
                + " and " + columns + "\n\n" + line(columns, "are refused with the " + rows, "with the reason")
                + "| --- | --- | --- |\n");
        grouped(table.cells(Outcome.Kind.REFUSED).toList(), Page::reason, cell -> cell)
                .forEach((reason, cells) -> grouped(
                                List.copyOf(grouped(cells, Table.Cell::column, Table.Cell::row)
                                        .entrySet()),
                                Map.Entry::getValue,
                                Map.Entry::getKey)
                        .forEach((refused, with) -> section.append(
                                line(names(with, table.columns()), names(refused, table.rows()), reason))));
        return section.toString();
    }

    /** Without the names of the pair, where the engine has put them in. */
    private static String reason(Table.Cell cell) {
        String reason = cell.outcome().message();
        for (Entry method : List.of(cell.row(), cell.column())) {
            reason = reason.replaceFirst(
                            "^'" + method.name() + "'", (method.role().equals("model") ? "the model" : "the scheme"))
                    .replace("draws of '" + method.name() + "'", "draws");
        }
        return reason;
    }

    /** The shortest of a list, and a family less its exceptions. */
    private static String names(List<Entry> some, List<Entry> all) {
        Map<String, List<Entry>> families = new LinkedHashMap<>(Map.of("all", all));
        families.put(
                "all nonlinear ones", all.stream().filter(Entry::isNonlinear).toList());
        families.put(
                "all linear ones",
                all.stream()
                        .filter(entry -> !entry.isNonlinear() && !entry.isDirect())
                        .toList());
        families.put("all direct ones", all.stream().filter(Entry::isDirect).toList());
        String shortest = listed(some, all);
        for (Map.Entry<String, List<Entry>> family : families.entrySet()) {
            List<Entry> others = new ArrayList<>(family.getValue());
            others.removeAll(some);
            String words = family.getKey() + (others.isEmpty() ? "" : " but " + listed(others, all));
            if (family.getValue().containsAll(some) && words.length() < shortest.length()) {
                shortest = words;
            }
        }
        return shortest;
    }

    /** Priors are named only where they differ. */
    private static String listed(List<Entry> entries, List<Entry> all) {
        boolean everyPrior =
                entries.containsAll(all.stream().filter(Entry::isPrior).toList());
        return entries.stream()
                .filter(entry -> !(everyPrior && entry.isPrior()))
                .map(entry -> "`" + entry.name() + "`")
                .collect(Collectors.joining(", "));
    }

    private static <T, K, V> Map<K, List<V>> grouped(List<T> items, Function<T, K> key, Function<T, V> value) {
        return items.stream()
                .collect(
                        Collectors.groupingBy(key, LinkedHashMap::new, Collectors.mapping(value, Collectors.toList())));
    }

    private static String plural(List<Entry> entries) {
        return PLURALS.get(entries.get(0).role());
    }

    private static String line(Object... cells) {
        return Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
