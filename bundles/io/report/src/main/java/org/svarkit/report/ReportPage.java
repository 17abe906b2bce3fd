package org.svarkit.report;

import static org.svarkit.common.text.Markup.element;
import static org.svarkit.common.text.Markup.escape;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.api.Names;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.json.Json;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.text.Markup;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.Wording;

/** The page of the report. It knows no method: all it shows comes from the findings and their display hints. */
final class ReportPage {
    /** The page may load nothing, whatever its text holds. */
    private static final String POLICY =
            "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

    private final Results results;
    private final Wording wording;
    private final Exhibits exhibits;
    private final StringBuilder contents = new StringBuilder();
    private final StringBuilder body = new StringBuilder();
    private int sections;

    ReportPage(Results results, Exhibits exhibits) {
        this.results = results;
        this.wording = Wording.of(results);
        this.exhibits = exhibits;
    }

    String html() throws IOException {
        Map<String, Findings> outputs = new LinkedHashMap<>();
        group("outputs").entries().keySet().forEach(name -> outputs.put(name, group("outputs/" + name)));
        section("Findings", new Opening(results, exhibits).html());
        outputs.forEach((name, output) -> section(heading(name), isCharted(output) ? output(name, output) : ""));
        section("Robustness", exhibits.group("sweep", group("sweep"), 3, true));
        section("Data", data());
        section("Model", step("model", List.of(), false));
        // Outputs without a chart are tests and tables, which belong with the model that they judge.
        outputs.forEach((name, output) -> section(heading(name), isCharted(output) ? "" : output(name, output)));
        section(
                "Identifying assumptions",
                step(
                        "identification",
                        group("identification").find("assumptions").isPresent()
                                ? List.of()
                                : Assumptions.of(group("identification"), wording),
                        true));
        section("Uncertainty", step("inference", List.of(), true));
        section("Methods", methods());
        section(
                "To run it again",
                "<p>Save this as <code>analysis.json</code>, then: <code>svar run analysis.json --out results</code></p>"
                        + "<details>" + element("summary", "The analysis, with every default")
                        + element(
                                "pre",
                                Json.text(
                                        results.analysis()
                                                .without(Publication.IDLE)
                                                .keys(),
                                        "  ")) + "</details>");
        String title = results.analysis().get("title").map(Object::toString).orElse("SvarKit report");
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY
                + "\"><link rel=\"icon\" href=\"data:,\">" + element("title", title)
                + "<style>" + resource("report.css") + "</style></head><body>\n<header>" + element("h1", title)
                + element("p", outline()) + "<nav>" + contents + "</nav></header>\n<main>" + body
                + "</main>"
                + element(
                        "footer",
                        "SvarKit " + results.provenance().version()
                                + ". Every number is in results.json, in full precision.")
                + "<script>" + resource("report.js") + "</script></body></html>\n";
    }

    private void section(String heading, String html) {
        if (!html.isEmpty()) {
            sections++;
            contents.append(element("a href=\"#s" + sections + "\"", heading));
            body.append("<section id=\"s")
                    .append(sections)
                    .append("\">")
                    .append(element("h2", heading))
                    .append(html)
                    .append("</section>\n");
        }
    }

    private String outline() {
        List<String> parts = new ArrayList<>();
        for (String step : List.of("model", "identification", "inference")) {
            results.analysis()
                    .get(step + ".method")
                    .ifPresent(method -> parts.add(Wording.heading(step) + ": " + method));
        }
        if (results.analysis().get("data.sample").orElse(null) instanceof List<?> sample && sample.size() == 2) {
            parts.add(sample.get(0) + " to " + sample.get(1));
        }
        return String.join(" · ", parts);
    }

    /** An output that is named after the authors in its source keeps their capitals: "Pesaran-Shin". */
    private String heading(String output) {
        List<String> authors =
                Stream.of(output.split("-")).map(Wording::heading).toList();
        return results.provenance().methods().stream()
                        .anyMatch(cited ->
                                cited.method().equals(output) && cited.source().contains(String.join(" and ", authors)))
                ? String.join("-", authors)
                : Wording.heading(output);
    }

    private String data() {
        Map<String, String> facts = new LinkedHashMap<>();
        results.provenance()
                .data()
                .forEach((file, checksum) -> facts.put(
                        fileName(file), "SHA-256 " + checksum.substring(0, Math.min(12, checksum.length())) + "…"));
        for (String key : List.of("sample", "frequency", "aggregate")) {
            results.analysis()
                    .get("data." + key)
                    .ifPresent(value -> facts.put(
                            Wording.heading(key),
                            value instanceof List<?> span && span.size() == 2
                                    ? span.get(0) + " to " + span.get(1)
                                    : plain(value)));
        }
        if (results.analysis().get("data.series").orElse(null) instanceof Map<?, ?> formulas) {
            formulas.forEach((name, formula) -> facts.put(name + " =", formula.toString()));
        }
        return Exhibits.facts(facts)
                + (results.findings().find("model/data").orElse(null) instanceof LabelledArray series
                        ? exhibits.array("model/data", series, true)
                        : "");
    }

    private String step(String path, List<String> sentences, boolean open) {
        if (!(results.analysis().get(path).orElse(null) instanceof Map<?, ?> keys)) {
            return "";
        }
        Map<String, String> options = new LinkedHashMap<>();
        List<String> statements = new ArrayList<>(sentences);
        String stated = plain(group(path).entries().getOrDefault("assumptions", ""));
        keys.forEach((key, value) -> {
            if (key.equals("restrictions") && value instanceof List<?> restrictions) {
                restrictions.stream()
                        .map(ReportPage::plain)
                        .filter(restriction -> !stated.contains(restriction))
                        .forEach(restriction -> statements.add("Imposed: " + restriction));
            } else if (!key.equals("method")
                    && !plain(value).isEmpty()
                    && applied(path, key.toString())
                    && !plain(value).equals(plain(group(path).entries().getOrDefault(key, "")))) {
                options.put(Wording.heading(key.toString()), plain(value));
            }
        });

        return summary(path)
                + Markup.list(statements)
                + Exhibits.facts(options)
                + exhibits.group(path, group(path), 3, open);
    }

    /** The engine notes the options that had no effect. */
    private boolean applied(String step, String key) {
        return !(results.analysis().get(Publication.IDLE + "." + step).orElse(null) instanceof List<?> idle
                && idle.contains(key));
    }

    private String output(String name, Findings output) {
        String path = "outputs/" + name;
        String peaks = output.find("estimate").orElse(null) instanceof LabelledArray array
                        && array.size() > 0
                        && Wording.isResponse(array)
                ? "<div class=\"peaks\">" + Exhibits.table(PeakTable.of(array, wording.at(path))) + "</div>"
                : "";
        return summary("outputs." + name) + shockSizes(name) + exhibits.group(path, output, 3, true) + peaks;
    }

    /** A scaled shock is not the one of the table of impacts, so its size is stated. */
    private String shockSizes(String output) {
        List<String> sizes = new ArrayList<>();
        if (wording.option(output, "scale") instanceof Map<?, ?> shocks) {
            shocks.forEach((shock, size) -> {
                if (size instanceof Map<?, ?> keys
                        && keys.get("variable") instanceof String variable
                        && keys.get("impact") instanceof Number impact) {
                    sizes.add("The shock " + shock + " is scaled to move " + variable + " by " + plain(impact)
                            + " on impact.");
                }
            });
        }
        return sizes.isEmpty() ? "" : element("p class=\"source\"", String.join(" ", sizes));
    }

    /** A battery of tests, with a verdict in each part, counts as a table although it has charts. */
    private static boolean isCharted(Findings output) {
        boolean isBattery = output.find("estimate").isEmpty()
                && output.entries().values().stream()
                        .anyMatch(part -> part instanceof Findings group
                                && group.entries().containsKey("verdict"));
        return !isBattery
                && output.arrays().values().stream()
                        .anyMatch(array -> array.display().chart() != Chart.TABLE
                                && array.display().chart() != Chart.NONE);
    }

    private String summary(String step) {
        Optional<Object> method = results.analysis().get(step + ".method");
        return results.provenance().methods().stream()
                .filter(cited -> cited.step().equals(step) && method.equals(Optional.of(cited.method())))
                .map(cited -> element("p class=\"lead\"", cited.summary()))
                .findFirst()
                .orElse("");
    }

    private String methods() {
        return results.provenance().methods().stream()
                .map(method -> "<tr>" + element("th", method.method()) + "<td>" + escape(method.summary())
                        + element(
                                "small",
                                method.source() + " · " + method.provider() + " "
                                        + results.provenance().bundles().getOrDefault(method.provider(), "")
                                        + Optional.ofNullable(results.provenance()
                                                        .plugins()
                                                        .get(method.provider()))
                                                .map(checksum -> ", SHA-256 "
                                                        + checksum.substring(0, Math.min(12, checksum.length())) + "…")
                                                .orElse(""))
                        + "</td></tr>\n")
                .distinct()
                .collect(Collectors.joining("", "<table class=\"methods\">", "</table>"));
    }

    private Findings group(String path) {
        return results.findings().find(path).orElse(null) instanceof Findings group ? group : Findings.EMPTY;
    }

    /** An option's value in words. */
    private static String plain(Object value) {
        if (value instanceof List<?> items) {
            return Names.list(items.stream()
                    .map(item -> item instanceof List || (item instanceof Map && items.size() > 1)
                            ? "[" + plain(item) + "]"
                            : plain(item))
                    .toList());
        } else if (value instanceof Map<?, ?> keys) {
            return Names.list(keys.entrySet().stream()
                    .filter(key -> !key.getKey().equals("provider")
                            && !plain(key.getValue()).isEmpty())
                    .map(key -> key.getKey() + ": " + plain(key.getValue()))
                    .toList());
        }
        // The analysis as run holds whole paths, which say nothing to a reader.
        if (value instanceof String text && text.matches("(/|[A-Z]:\\\\).*\\.\\w+")) {
            return fileName(text);
        }
        return value instanceof Double number
                ? (number.isNaN() ? "free" : Numbers.rounded(number, 6))
                : value instanceof Boolean truth ? (truth ? "yes" : "no") : value.toString();
    }

    private static String fileName(String path) {
        return path.replaceFirst("^.*[/\\\\]", "");
    }

    private static String resource(String name) throws IOException {
        try (InputStream stream = Objects.requireNonNull(ReportPage.class.getResourceAsStream(name))) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
