package org.svarkit.report;

import static org.svarkit.report.Markup.escape;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** The page of the report. It knows no method: all it shows comes from the findings and their display hints. */
final class ReportPage {
    private static final int MOST_TABLE_CELLS = 2000;
    private static final String STYLE = """
            body{font:16px/1.5 system-ui,sans-serif;color:#1c2430;max-width:62rem;margin:2rem auto;padding:0 1rem}
            h1{font-size:1.8rem;line-height:1.2}h2{font-size:1.25rem;margin-top:2.2rem;border-bottom:1px solid #d5dae1}
            h3,summary{font-size:1rem;font-weight:600;margin:1.2rem 0 .4rem}summary{cursor:pointer}
            svg{max-width:100%;height:auto}figure{margin:0}.scroll,pre{overflow-x:auto}
            table{border-collapse:collapse;font-size:.9rem;font-variant-numeric:tabular-nums}
            td,th{padding:.2rem .7rem;border-bottom:1px solid #e6e9ee;text-align:left;vertical-align:top}
            .numbers td,.numbers th.column{text-align:right}small{color:#5b6675}
            .warning{background:#fff6e0;border-left:4px solid #e69f00;padding:.5rem .8rem}
            pre{background:#f5f6f8;padding:.8rem;font-size:.85rem}
            """;

    private final Results results;
    private final Map<String, String> charts;
    private final Map<String, String> fileNames;
    private final StringBuilder page = new StringBuilder();

    ReportPage(Results results, Map<String, String> charts, Map<String, String> fileNames) {
        this.results = results;
        this.charts = charts;
        this.fileNames = fileNames;
    }

    String html() {
        String title =
                escape(results.analysis().get("title").map(Object::toString).orElse("SvarKit report"));
        page.append(
                        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><title>")
                .append(title)
                .append("</title><style>")
                .append(STYLE)
                .append("</style></head><body>\n<h1>")
                .append(title)
                .append("</h1>\n");
        results.warnings()
                .forEach(warning -> page.append("<p class=\"warning\">")
                        .append(escape(warning.message()))
                        .append("</p>\n"));
        results.findings().group("outputs").entries().keySet().forEach(name -> section(name, "outputs/" + name, true));
        section("identification", "identification", true);
        section("inference", "inference", true);
        section("model", "model", false);
        page.append("<h2>Methods</h2><table>\n");
        results.provenance()
                .methods()
                .forEach(method -> page.append("<tr><th>")
                        .append(escape(method.method()))
                        .append("</th><td>")
                        .append(escape(method.summary()))
                        .append("<br><small>")
                        .append(escape(method.source()))
                        .append("</small></td></tr>\n"));
        page.append("</table>\n<h2>The analysis as run</h2><pre>")
                .append(escape(Json.text(results.analysis().keys())))
                .append("</pre>\n<p><small>SvarKit ")
                .append(escape(results.provenance().version()))
                .append("</small></p></body></html>\n");
        return page.toString();
    }

    private void section(String name, String path, boolean open) {
        if (results.findings().find(path).orElse(null) instanceof Findings findings) {
            page.append("<h2>").append(escape(heading(name))).append("</h2>\n<table>");
            scalars("", findings);
            page.append("</table>\n");
            findings.arrays().forEach((key, array) -> array(path + "/" + key, array, open));
        }
    }

    private void scalars(String prefix, Findings findings) {
        findings.entries().forEach((key, value) -> {
            if (value instanceof Findings group) {
                scalars(prefix + key + ", ", group);
            } else if (!(value instanceof LabelledArray)) {
                page.append("<tr><th>")
                        .append(escape(heading(prefix + key)))
                        .append("</th><td>")
                        .append(escape(value instanceof Double number ? Numbers.rounded(number, 6) : value.toString()))
                        .append("</td></tr>");
            }
        });
    }

    private void array(String path, LabelledArray array, boolean open) {
        if (array.display().chart() == Chart.NONE || array.size() == 0) {
            return;
        }
        String title = array.display().title().isEmpty()
                ? heading(path.substring(path.lastIndexOf('/') + 1))
                : array.display().title();
        page.append(open ? "<details open>" : "<details>")
                .append("<summary>")
                .append(escape(title))
                .append("</summary>");
        if (charts.containsKey(path)) {
            page.append("<figure>").append(charts.get(path)).append("</figure>");
        } else if (array.size() <= MOST_TABLE_CELLS) {
            table(array);
        } else {
            page.append("<p>Too large to show here: see ")
                    .append(fileNames.get(path))
                    .append(".csv.</p>");
        }
        page.append("</details>\n");
    }

    /** A vector runs down the page; otherwise the last axis runs across. */
    private void table(LabelledArray array) {
        int leading = Math.max(1, array.axes().size() - 1);
        List<?> columns = array.axes().size() == 1
                ? List.of("value")
                : array.axes().get(leading).labels();
        page.append("<div class=\"scroll\"><table class=\"numbers\"><tr>");
        array.axes()
                .subList(0, leading)
                .forEach(axis -> page.append("<th>").append(escape(axis.name())).append("</th>"));
        columns.forEach(label -> page.append("<th class=\"column\">")
                .append(escape(label.toString()))
                .append("</th>"));
        Optional<Band> widest = array.bands().stream().max(Comparator.comparingDouble(Band::level));
        for (int cell = 0; cell < array.size(); cell++) {
            if (cell % columns.size() == 0) {
                page.append("</tr>\n<tr>");
                array.labels(cell)
                        .subList(0, leading)
                        .forEach(label ->
                                page.append("<th>").append(escape(label)).append("</th>"));
            }
            page.append("<td>").append(Numbers.rounded(array.value(cell), 4));
            if (widest.isPresent() && widest.get().lower(cell) != widest.get().upper(cell)) {
                page.append("<br><small>[")
                        .append(Numbers.rounded(widest.get().lower(cell), 3))
                        .append(", ")
                        .append(Numbers.rounded(widest.get().upper(cell), 3))
                        .append("]</small>");
            }
            page.append("</td>");
        }
        page.append("</tr></table></div>");
        widest.ifPresent(band -> page.append("<small>In brackets: ")
                .append(Numbers.percent(band.level()))
                .append("% bands.</small>"));
    }

    private static String heading(String key) {
        return key.isEmpty()
                ? key
                : key.substring(0, 1).toUpperCase(Locale.ROOT)
                        + key.substring(1).replace('_', ' ').replace('-', ' ');
    }
}
