package org.svarkit.report;

import static org.svarkit.common.text.Markup.element;
import static org.svarkit.common.text.Markup.escape;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.chart.Charts;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.table.Table;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.Wording;

/** Findings as HTML: sentences, lists of facts, tables and charts, with a heading for each nested group. */
final class Exhibits {
    private static final int MOST_ROWS = 240;
    private static final int MOST_COLUMNS = 16;

    /** Longer tables start folded. */
    private static final int OPEN_ROWS = 25;

    private final Map<String, Charts.Drawn> charts;
    private final Map<String, String> fileNames;
    private final Wording wording;
    /** An array is shown once. */
    private final Set<String> shown = new HashSet<>();

    Exhibits(Map<String, Charts.Drawn> charts, Map<String, String> fileNames, Wording wording) {
        this.charts = charts;
        this.fileNames = fileNames;
        this.wording = wording;
    }

    /** Regimes and volatilities over time, and the tests for them, are what a nonlinear model is fitted for. */
    private static boolean showsChange(String key, LabelledArray array) {
        return array.display().chart() == Chart.PROBABILITIES
                || key.equals("linearity_tests")
                || (key.equals("standard_deviations") && array.display().chart() == Chart.LINES);
    }

    /** @param open whether the arrays are shown at first */
    String group(String path, Findings findings, int level, boolean open) {
        StringBuilder sentences = new StringBuilder();
        Map<String, String> facts = new LinkedHashMap<>();
        StringBuilder rest = new StringBuilder();
        findings.entries().forEach((key, value) -> {
            if (value instanceof Findings inner) {
                String html = group(path + "/" + key, inner, level + 1, open || key.equals("posterior"));
                rest.append(
                        html.isEmpty()
                                ? ""
                                : "<div class=\"group\">" + element("h" + Math.min(6, level), Wording.heading(key))
                                        + html + "</div>");
            } else if (value instanceof LabelledArray array) {
                rest.append(
                        path.equals("model") && key.equals("data")
                                ? ""
                                : array(path + "/" + key, array, open || showsChange(key, array)));
            } else if (key.startsWith("median_target") && !wording.isSetIdentified()) {
                return;
            } else if (value instanceof String words && words.contains(" ") && words.endsWith(".")) {
                sentences
                        .append(
                                key.equals("verdict") || key.equals("assumptions")
                                        ? "<p class=\"verdict\">"
                                        : "<p><b>" + escape(Wording.heading(key)) + ".</b> ")
                        .append(escape(words))
                        .append("</p>");
            } else {
                facts.put(
                        Wording.heading(key),
                        value instanceof Double number
                                ? Numbers.rounded(number, 5)
                                : value instanceof Boolean truth ? (truth ? "yes" : "no") : value.toString());
            }
        });
        return sentences + facts(facts) + rest;
    }

    static String facts(Map<String, String> facts) {
        StringBuilder html = new StringBuilder();
        facts.forEach((name, text) -> html.append("<div>")
                .append(element("dt", name))
                .append(element("dd", text.isEmpty() ? "–" : text))
                .append("</div>"));
        return facts.isEmpty() ? "" : "<dl>" + html + "</dl>\n";
    }

    String array(String path, LabelledArray array, boolean open) {
        if (array.display().chart() == Chart.NONE
                || array.size() == 0
                || (path.endsWith("median_target") && !wording.isSetIdentified())
                || !shown.add(path)) {
            return "";
        }
        Charts.Drawn drawn = charts.getOrDefault(path, Charts.Drawn.NOTHING);
        boolean isShort = !drawn.figures().isEmpty()
                || array.size()
                                / (array.axes().size() == 1
                                        ? 1
                                        : array.axes()
                                                .get(array.axes().size() - 1)
                                                .size())
                        <= OPEN_ROWS;
        return "<details class=\"exhibit\" data-path=\"" + escape(path) + (open && isShort ? "\" open>" : "\">")
                + element("summary", wording.title(path, array))
                + (drawn.figures().isEmpty()
                        ? table(Table.of(array, wording.at(path), MOST_ROWS, MOST_COLUMNS))
                        : figures(drawn))
                + element("p class=\"source\"", "Numbers: " + fileNames.get(path) + ".csv") + "</details>\n";
    }

    private static String figures(Charts.Drawn drawn) {
        List<Figure> figures = drawn.figures();
        if (figures.size() == 1 && drawn.leftOut() == 0) {
            return FigureHtml.of(figures.get(0));
        }
        StringBuilder html = new StringBuilder(
                figures.size() > 3
                        ? "<input type=\"search\" placeholder=\"Find a series or shock\" aria-label=\"Find a series or shock\">"
                        : "");
        for (int i = 0; i < figures.size(); i++) {
            html.append(i == 0 || figures.size() <= 3 ? "<details class=\"part\" open>" : "<details class=\"part\">")
                    .append(element("summary", figures.get(i).contents().part()))
                    .append(FigureHtml.of(figures.get(i)))
                    .append("</details>\n");
        }
        return html
                + (drawn.leftOut() == 0
                        ? ""
                        : element(
                                "p", drawn.leftOut() + " more panels are not drawn. The CSV file has their numbers."));
    }

    static String table(Table table) {
        StringBuilder html = new StringBuilder("<div class=\"scroll\"><table class=\"numbers\"><thead><tr>");
        for (int column = 0; column < table.header().size(); column++) {
            html.append(element(
                    column < table.labelColumns() ? "th" : "th class=\"column\"",
                    table.header().get(column)));
        }
        html.append("</tr></thead><tbody>");
        for (List<Table.Cell> row : table.rows()) {
            html.append("\n<tr>");
            row.subList(0, table.labelColumns())
                    .forEach(cell ->
                            html.append("<th>").append(escape(cell.text())).append("</th>"));
            row.subList(table.labelColumns(), row.size())
                    .forEach(cell -> html.append("<td>")
                            .append(escape(cell.text()))
                            .append(
                                    cell.interval().isEmpty()
                                            ? ""
                                            : "<small>" + cell.interval().replace("\n", "<br>") + "</small>")
                            .append("</td>"));
            html.append("</tr>");
        }
        return html + "</tbody></table></div>" + (table.note().isEmpty() ? "" : element("small", table.note()));
    }
}
