package org.svarkit.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.publication.Answers;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.text.Markup;
import org.svarkit.common.text.Wording;

/** The report's first section: warnings and verdicts, the user's figures and tables or else the main chart, and the answers in words. */
record Opening(Results results, Exhibits exhibits) {
    private static final int MOST_NAMED = 4;
    private static final int MOST_ROWS_FIRST = 6;

    String html() {
        StringBuilder html = new StringBuilder();
        Answers answers = new Answers(results, MOST_NAMED);
        results.warnings()
                .forEach(warning -> html.append(
                        "<p class=\"warning\"><b>Warning.</b> " + Markup.escape(warning.message()) + "</p>\n"));
        answers.verdicts().forEach(verdict -> html.append(Markup.element("p class=\"verdict\"", verdict)));
        String chosen = chosen();
        Optional<Map.Entry<String, LabelledArray>> main = chosen.isEmpty() ? mainChart() : Optional.empty();
        String charts = main.map(named -> exhibits.array(named.getKey(), named.getValue(), true))
                .orElse(chosen);
        // The panels of a large model would push the words out of sight.
        boolean isLong = main.filter(named -> named.getValue().axes().size() > 1
                        && named.getValue().axes().get(0).size() > MOST_ROWS_FIRST)
                .isPresent();
        html.append(isLong ? "" : charts);
        List<String> outputs = results.findings().find("outputs").orElse(null) instanceof Findings group
                ? List.copyOf(group.entries().keySet())
                : List.of();
        List<String> responses = answers.responses();
        for (String name : outputs) {
            // A shock's sentence does not say which of several estimators it is from.
            html.append(
                    responses.size() > 1 && responses.contains(name)
                            ? Markup.element("h3", Wording.heading(name))
                            : "");
            answers.of(name)
                    .forEach(passage -> html.append("<div class=\"answer\">" + Markup.element("p", passage.lead())
                            + Markup.list(passage.sentences()) + "</div>"));
        }
        if (charts.isEmpty() && answers.verdicts().isEmpty() && !outputs.isEmpty()) {
            // With only tests and tables, the first of them is the answer.
            String path = "outputs/" + outputs.get(0);
            html.append(Markup.element("h3", Wording.heading(outputs.get(0)))
                    + exhibits.group(path, results.findings().group(path), 4, true));
        }
        return html
                + (isLong ? charts : "")
                + (results.warnings().isEmpty()
                        ? Markup.element("p class=\"source\"", "The run raised no warnings.")
                        : "");
    }

    private String chosen() {
        Publication publication = new Publication(results);
        StringBuilder html = new StringBuilder();
        publication
                .figures()
                .forEach(figure -> html.append(titled(
                        "figures/" + figure.options().name(), figure.contents().title(), FigureHtml.of(figure))));
        publication
                .tables()
                .forEach(table -> html.append(
                        titled("tables/" + table.options().name(), table.title(), Exhibits.table(table.printed()))));
        return html.toString();
    }

    private static String titled(String path, String title, String html) {
        return "<div class=\"chosen\" data-path=\"" + Markup.escape(path) + "\">"
                + (title.isEmpty() ? "" : Markup.element("h3", title)) + html + "</div>\n";
    }

    /** A sweep's comparison, or the first output's estimate, or else the first chart of any output. */
    private Optional<Map.Entry<String, LabelledArray>> mainChart() {
        return results.findings().arrays().entrySet().stream()
                .filter(named -> named.getKey().matches("(?s)(sweep/)?outputs/.*")
                        && named.getValue().size() > 0
                        && !Set.of(Chart.TABLE, Chart.NONE)
                                .contains(named.getValue().display().chart()))
                .min(Comparator.comparing(named -> (named.getKey().endsWith("/estimate") ? 0 : 2)
                        + (named.getKey().startsWith("sweep/") ? 0 : 1)));
    }
}
