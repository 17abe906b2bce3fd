package org.svarkit.itests.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;

/** The keys {@code figures} and {@code tables}, and the sentences, on numbers that are known by construction. */
class FiguresIT {
    private static final Axis SERIES = new Axis("variable", List.of("growth", "rate"));

    /** Data to 2022Q2 near 2, but for 2020; then a forecast of 3, 4, … with a band of ±1. */
    private static Results forecast(String keys) {
        Random noise = new Random(1);
        LabelledArray history = LabelledArray.of(
                SERIES,
                Axis.dates(Timeline.from(Period.quarter(2016, 3), 24)),
                (i, t) -> i == 0 && t == 15 ? -31 : i == 0 && t == 16 ? 34 : t >= 22 ? 2 : 1 + 2 * noise.nextDouble());
        LabelledArray path = LabelledArray.of(
                SERIES, Axis.dates(Timeline.from(Period.quarter(2022, 3), 7)), (i, t) -> 3 + t + 10 * i);
        return results(
                keys,
                Findings.of("outputs/forecast/history", history.shownAs(Chart.NONE, ""))
                        .with(
                                "outputs/forecast/estimate",
                                banded(path)
                                        .shownAs(new LabelledArray.Display(
                                                Chart.FAN, "Forecasts", Optional.of("history")))));
    }

    private static LabelledArray banded(LabelledArray array) {
        return array.withBands(List.of(new Band(
                0.9,
                Arrays.stream(array.toArray()).map(value -> value - 1).toArray(),
                Arrays.stream(array.toArray()).map(value -> value + 1).toArray())));
    }

    private static Results results(String keys, Findings findings) {
        return new Results(
                Product.analysis("{" + keys.replace('\'', '"') + "}"),
                new Provenance("1", Map.of(), Map.of(), List.of()),
                List.of(),
                findings);
    }

    private static Path exported(Results results) {
        Path folder = Places.scratch();
        Product.runner().export(results, folder);
        return folder;
    }

    @Test
    void aFigureHasItsSizeInEveryFormatAndNothingElseIsWritten() throws IOException {
        Path folder = Places.scratch();
        List<Path> files = Product.runner().export(forecast("""
        'default_exports': false, 'figures': [{'name': 'fan', 'array': 'forecast', 'variables': ['growth'], 'width': 12.7, 'height': 7.62,
          'dpi': 100, 'formats': ['svg', 'pdf', 'png'], 'source': 'R&D <b>', 'theme': {'line': '#ff0000'}}]"""), folder);
        assertEquals(
                List.of("fan.pdf", "fan.png", "fan.svg"),
                files.stream()
                        .map(file -> file.getFileName().toString())
                        .sorted()
                        .toList());
        BufferedImage picture = ImageIO.read(folder.resolve("fan.png").toFile());
        assertEquals(500, picture.getWidth(), 1);
        assertEquals(300, picture.getHeight(), 1);
        assertTrue(
                Arrays.stream(picture.getRGB(0, 0, 490, 290, null, 0, 490)).anyMatch(colour -> colour == 0xffff0000));
        String svg = Places.read(folder.resolve("fan.svg"));
        assertTrue(svg.contains("width=\"12.7cm\" height=\"7.62cm\"")
                && svg.contains("R&amp;D &lt;b&gt;")
                && !svg.contains(">rate<"));
        try (PDDocument pdf = Loader.loadPDF(folder.resolve("fan.pdf").toFile())) {
            assertEquals(360, pdf.getPage(0).getMediaBox().getWidth(), 0.01);
            assertTrue(new PDFTextStripper().getText(pdf).contains("Source: R&D <b>"));
        }
    }

    @Test
    void anAxisLeavesOut2020AndSaysSo() {
        Path folder = exported(forecast("'figures': [{'name': 'whole', 'array': 'forecast', 'cut_outliers': false}]"));
        String cut = Places.read(folder.resolve("forecast.estimate.svg"));
        assertTrue(cut.contains("growth reaches −31 in 2020Q2 and 34 in 2020Q3.") && !cut.contains(">−20<"));
        String whole = Places.read(folder.resolve("whole.svg"));
        assertTrue(whole.contains(">−20<") && !whole.contains("is cut"));
    }

    @Test
    void aTableCompletesTheFirstYearWithDataAndDropsTheUnfinishedOne() throws IOException {
        Path folder = exported(forecast("""
        'tables': [{'name': 'years', 'array': 'forecast', 'variables': ['rate', 'growth'], 'annual': 'mean', 'titles': {'rate': '=1+1'}, 'formats': ['csv', 'xlsx', 'latex']},
          {'name': 'turned', 'array': 'forecast', 'columns': ['variable'], 'to': '2022Q3', 'bands': true, 'decimals': 0}]"""));
        assertEquals(
                "variable,2022,2023\n'=1+1,7.75,16.50\ngrowth,2.75,6.50\n", Places.read(folder.resolve("years.csv")));
        assertEquals(
                "date,statistic,growth,rate\n2022Q3,value,3,13\n2022Q3,\"90% band, lower\",2,12\n2022Q3,\"90% band, upper\",4,14\n",
                Places.read(folder.resolve("turned.csv")));
        assertTrue(Places.read(folder.resolve("years.tex")).contains("growth & $2.75$ & $6.50$"));
        try (ZipFile workbook = new ZipFile(folder.resolve("years.xlsx").toFile())) {
            String sheet = new String(
                    workbook.getInputStream(workbook.getEntry("xl/worksheets/sheet2.xml"))
                            .readAllBytes(),
                    StandardCharsets.UTF_8);
            assertTrue(sheet.contains("t=\"n\"><v>16.5</v>") && !sheet.contains("<f>"), sheet);
        }
    }

    @Test
    void storedResultsAreRedrawnWithAnotherRunOverThem() {
        Path other = exported(forecast("'title': 'March round'"));
        Path folder = exported(forecast(""));
        String stored = Places.read(folder.resolve("results.json"));
        Launch.svar(
                        "report",
                        folder,
                        "--set",
                        "figures=[{\"name\": \"fan\", \"array\": \"forecast\", \"overlays\": [{\"results\": \"" + other
                                + "\"}]}]",
                        "--set",
                        "figures.fan.shade=[{\"from\": 2020, \"to\": 2020, \"label\": \"pandemic\"}]",
                        "--set",
                        "theme=journal")
                .assertDone();
        String svg = Places.read(folder.resolve("fan.svg"));
        assertTrue(svg.contains(">March round<") && svg.contains(">pandemic<"));
        assertFalse(svg.matches("(?s).*\"#(?!(..)\\1\\1)[0-9a-f]{6}\".*"), "a journal's figure is grey");
        assertEquals(stored, Places.read(folder.resolve("results.json")));
        Product.assertRefused(
                () -> Product.runner().exportAgain(folder, Map.of("model.lags", 2), List.of(), folder),
                "model.lags",
                "svar run");
    }

    @Test
    void faultsShowBeforeTheRunOrCostNoResults() {
        Analysis example = Product.runner().read(Places.example("monetary.json"));
        Map.of(
                        "'figures': [{'name': 'f', 'array': 'forcast'}]",
                        "Did you mean 'forecast'",
                        "'tables': [{'name': 't', 'array': 'forecast', 'variables': ['rat']}]",
                        "Did you mean 'rate'",
                        "'figures': [{'name': '../f', 'array': 'forecast'}]",
                        "cannot name a file",
                        "'theme': {'line': 'red; onload=x'}",
                        "is not a colour",
                        "'figures': [{'name': 'f', 'array': 'responses', 'shocks': ['monetry']}]",
                        "Did you mean 'monetary'",
                        "'theme': {'font_file': 'us-macro.csv'}",
                        "not a TrueType font",
                        "'figures': [{'name': 'f', 'array': 'forecast', 'from': '2030Q1'}]",
                        "to 2011Q3",
                        "'tables': [{'name': 't', 'array': 'responses', 'from': 21}]",
                        "horizon is 20",
                        "'figures': [{'name': 'f', 'array': 'forecast', 'variables': ['rate', 'growth'], 'columns': 2, 'width': 4}]",
                        "figures.f.width",
                        "'theme': {'font': '</style>'}",
                        "theme.font")
                .forEach((keys, message) -> {
                    Map.Entry<String, Object> key = results(keys, Findings.EMPTY)
                            .analysis()
                            .without("format")
                            .keys()
                            .entrySet()
                            .iterator()
                            .next();
                    Product.assertRefused(
                            () -> Product.runner().check(Product.request(example.with(key.getKey(), key.getValue()))),
                            message);
                });
        Path folder = Places.scratch();
        Product.assertRefused(
                () -> Product.runner()
                        .export(forecast("'figures': [{'name': 'f', 'array': 'forecast', 'from': 2030}]"), folder),
                "figures.f.from",
                "2024Q1");
        Product.runner().exportAgain(folder, Map.of("figures.f.from", 2021), List.of(), folder);
        assertTrue(Files.exists(folder.resolve("f.svg")));
    }

    @Test
    void theSummaryTellsSizePeakTimeAndBandAfterTheVerdicts() {
        double[] values = {0, -0.4, -1.5, -0.2, 0.25, 0.1, 0, 0};
        String summary = Product.runner()
                .summarise(results(
                        """
        'data': {'sample': ['1990-01', '2000-12'], 'series': {'growth': '100 * dlog(ip)'}}, 'units': {'rate': 'per cent'},
        'outputs': [{'method': 'r', 'cumulate': ['growth'], 'scale': {'policy': {'variable': 'rate', 'impact': 0.25}}}]""",
                        Findings.of(
                                        "outputs/r/estimate",
                                        banded(LabelledArray.of(
                                                        values,
                                                        SERIES,
                                                        new Axis("shock", List.of("policy")),
                                                        Axis.range("horizon", 0, 3)))
                                                .shownAs(Chart.LINES, ""))
                                .with("outputs/test/verdict", "It holds.")));
        assertEquals(
                List.of(
                        "Test: It holds.",
                        "",
                        "The policy shock, as scaled, raises rate by 0.25 percentage points on impact.",
                        "  growth, cumulated, falls most after 2 months, by 1.5 per cent; the 90% band (-2.5 to -0.5) excludes zero.",
                        "  rate rises most on impact, by 0.25 percentage points; the 90% band (-0.75 to 1.3) includes zero."),
                summary.lines().toList());
    }

    @Test
    void anyChoiceAndOrderOfAxesKeepsEachNumberWithItsLabels() {
        Random random = new Random(21);
        List<String> names = new ArrayList<>(List.of("a", "b", "c"));
        LabelledArray digits = LabelledArray.of(
                Axis.range("a", 1, 3),
                Axis.range("b", 1, 4),
                Axis.range("c", 1, 5),
                (a, b, c) -> 100 * a + 10 * b + c + 111);
        for (int trial = 0; trial < 8; trial++) {
            Collections.shuffle(names, random);
            List<Integer> chosen = new ArrayList<>(List.of(1, 2, 3));
            Collections.shuffle(chosen, random);
            String keys =
                    "'default_exports': false, 'tables': [{'name': 't', 'array': 'x', 'decimals': 0, 'rows': ['%s', '%s'], 'select': {'%s': %s}}]"
                            .formatted(names.get(0), names.get(1), names.get(0), chosen.subList(0, 2));
            List<String[]> rows = Places.read(exported(results(keys, Findings.of("outputs/x/estimate", digits)))
                            .resolve("t.csv"))
                    .lines()
                    .map(line -> line.split(","))
                    .toList();
            assertEquals(chosen.get(0).toString(), rows.get(1)[0]);
            for (String[] row : rows.subList(1, rows.size())) {
                for (int column = 2; column < row.length; column++) {
                    List<String> labels = List.of(row[0], row[1], rows.get(0)[column]);
                    assertEquals(
                            labels.get(names.indexOf("a"))
                                    + labels.get(names.indexOf("b"))
                                    + labels.get(names.indexOf("c")),
                            row[column]);
                }
            }
        }
    }

    @Test
    void aScenarioIsToldAndDrawnAgainstItsBaseline() {
        Results forecast = forecast("");
        LabelledArray path = forecast.array("outputs/forecast/estimate");
        double[] baseline = path.toArray();
        baseline[2] += 1.5;
        Results scenario = results(
                "",
                forecast.findings()
                        .with(
                                "outputs/forecast/baseline",
                                path.withValues(baseline).shownAs(Chart.NONE, "")));
        assertTrue(
                Product.runner()
                        .summarise(scenario)
                        .contains(
                                "growth goes from 2 in 2022Q2 to 9 in 2024Q1 (90% band: 8 to 10), against 9 in the baseline; the gap is widest in 2023Q1, at -1.5."));
        String svg = Places.read(exported(scenario).resolve("forecast.estimate.svg"));
        assertTrue(svg.contains(">baseline<") && svg.contains(">data<"));
    }

    @Test
    void theResultsOfTheFirstReleaseGetNewFigures() throws IOException {
        Path stored = Places.scratch();
        Files.copy(Places.root().resolve("itests/releases/0.1.0/results/results.json"), stored.resolve("results.json"));
        Product.runner()
                .exportAgain(
                        stored,
                        Map.of(
                                "figures",
                                List.of(Map.of("name", "short", "array", "responses", "to", 2, "title", "Two steps"))),
                        List.of(),
                        stored);
        assertTrue(Places.read(stored.resolve("short.svg")).contains(">Two steps<"));
        assertTrue(Places.read(stored.resolve("report.html")).contains("data-labels='[\"0\",\"1\",\"2\"]'"));
    }

    @Test
    void theLegendSaysWhenAnOverlayIsNotCumulatedAsTheMainLineIs() {
        LabelledArray responses = LabelledArray.of(
                SERIES, new Axis("shock", List.of("policy")), new Axis("horizon", List.of(0, 1, 2)), (i, j, h) -> h);
        Path folder = exported(results(
                "'outputs': [{'method': 'responses', 'name': 'summed', 'cumulate': ['growth']}], 'figures': [{'name': 'both', 'array': 'summed', 'overlays': [{'array': 'plain'}]}]",
                Findings.of("outputs/summed/estimate", responses.shownAs(Chart.LINES, "Summed"))
                        .with("outputs/plain/estimate", responses.shownAs(Chart.LINES, "Impulse responses"))));
        assertTrue(Places.read(folder.resolve("both.svg")).contains(">plain (not cumulated)<"));
    }

    @Test
    void publishedValuesAreDataAndFilledInOnesAreNot() {
        Results plain = forecast("'figures': [{'name': 'fan', 'array': 'forecast', 'from': '2022Q1', 'to': '2022Q4'}]");
        Results ragged = new Results(
                plain.analysis(),
                plain.provenance(),
                List.of(),
                plain.findings()
                        .with("model/last_fitted_date", "2022Q2")
                        .with(
                                "model/published_ahead",
                                LabelledArray.of(new double[] {-1, 1}, SERIES).shownAs(Chart.NONE, "")));
        String summary = Product.runner().summarise(ragged);
        assertTrue(
                summary.contains("growth goes from 2 in 2022Q1") && summary.contains("rate goes from 13 in 2022Q3"),
                summary);
        assertEquals(
                List.of("2||| and |2|3|4", "2|2|13| and |||14"),
                Pattern.compile("\\[\"data\",\"([^\"]*)\"],\\[\"forecast\",\"([^\"]*)")
                        .matcher(Places.read(exported(ragged).resolve("report.html")))
                        .results()
                        .limit(2)
                        .map(found -> found.group(1) + " and " + found.group(2))
                        .toList());
    }

    @Test
    void theThemeFilesAreTheShippedThemes() {
        for (String name : List.of("screen", "journal", "slides")) {
            String file = Places.example("monetary.json")
                    .getParent()
                    .resolveSibling("themes/" + name + ".json")
                    .toString();
            List<String> drawn = Stream.of(name, file)
                    .map(
                            theme -> forecast(
                                    "'default_exports': false, 'theme': '" + theme
                                            + "', 'figures': [{'name': 'f', 'array': 'forecast', 'shade': [{'from': 2020, 'to': 2020}]}]"))
                    .map(results -> Places.read(exported(results).resolve("f.svg")))
                    .toList();
            assertEquals(drawn.get(0), drawn.get(1), name);
        }
    }

    @Test
    void aWideTableIsTurnedForLatexAndNamesItsOnlyShockOnce() {
        LabelledArray responses = banded(LabelledArray.of(
                SERIES,
                new Axis("shock", List.of("policy")),
                new Axis("horizon", IntStream.range(0, 21).boxed().toList()),
                (i, j, h) -> h));
        String latex = Places.read(exported(results(
                        "'tables': [{'name': 't', 'array': 'responses', 'bands': true, 'formats': ['latex']}]",
                        Findings.of("outputs/responses/estimate", responses.shownAs(Chart.LINES, "Responses"))))
                .resolve("t.tex"));
        assertFalse(latex.contains("continued"), latex);
        assertEquals(2, latex.split("policy").length, latex);
    }

    @Test
    void anOverlayOfAnotherFrequencyIsNamedAsSuch() {
        Results plain = forecast("'figures': [{'name': 'f', 'array': 'forecast', 'overlays': [{'array': 'years'}]}]");
        Findings both = plain.findings()
                .with(
                        "outputs/years/estimate",
                        LabelledArray.of(SERIES, Axis.dates(Timeline.from(Period.year(2023), 2)), (i, t) -> t));
        Product.assertRefused(
                () -> exported(new Results(plain.analysis(), plain.provenance(), List.of(), both)),
                "its dates are annual, and the figure's are quarterly");
    }
}
