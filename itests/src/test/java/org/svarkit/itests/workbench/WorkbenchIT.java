package org.svarkit.itests.workbench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Chromium;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.itests.harness.WorkbenchSession;

/** Whole jobs in Chromium at 1,024 pixels, against the real service. The numbers on the screen must be those of the saved file. */
class WorkbenchIT {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String MARKUP = "<img src=x onerror=alert(1)></text><script>alert(2)</script>";
    private static final Path BUNDLE = Places.root().resolve("bundles/frontends/workbench");
    private static final Path AXE = BUNDLE.resolve("target/scripts/node_modules/axe-core/axe.min.js");

    private static WorkbenchSession page;

    @BeforeEach
    void start() {
        Chromium.assumeInstalled();
        if (page == null) {
            page = new WorkbenchSession("-XX:TieredStopAtLevel=1", 1024);
        } else {
            page.home();
        }
    }

    @AfterEach
    void noScriptFailedAndThePolicyWasKept() {
        if (page != null) {
            assertEquals(
                    List.of(),
                    page.browser.manage().logs().get("browser").getAll().stream()
                            .map(Object::toString)
                            .filter(entry -> !entry.contains("net::ERR_"))
                            .toList());
        }
    }

    @AfterAll
    static void stop() {
        if (page != null) {
            page.close();
            page = null;
        }
    }

    private static void open(String name, String text) throws IOException {
        Files.copy(
                Places.example("us-macro.csv"),
                page.folder.resolve("us-macro.csv"),
                StandardCopyOption.REPLACE_EXISTING);
        Places.write(page.folder.resolve(name), text);
        page.click(name);
        page.settle();
    }

    private static String example(String name) {
        return Places.read(Places.example(name)).replaceFirst("\"draws\": \\d+", "\"draws\": 120");
    }

    private static Path save() {
        page.click("Save");
        page.await("the save", () -> page.find(".file-name small").getText().equals("saved"));
        return page.folder.resolve(page.find(".file-name b").getText());
    }

    private static Results runSaved() {
        return Product.runner().run(RunRequest.of(Product.runner().read(save())).withFolders(List.of(page.folder)));
    }

    private static WebElement field(String key) {
        return page.find("[data-key='" + key + "'] input");
    }

    /** What a panel says after so many presses of the right arrow from its start. */
    private static List<String> reading(String path, String panel, int steps) {
        page.settle();
        WebElement chart = page.find("[data-path='" + path + "'] svg[aria-label='" + panel + "']");
        page.browser.executeScript("arguments[0].focus()", chart);
        new Actions(page.browser)
                .sendKeys(Keys.HOME + Keys.ARROW_RIGHT.toString().repeat(steps))
                .perform();
        return chart.findElement(By.xpath("following-sibling::div"))
                .getText()
                .lines()
                .toList();
    }

    private static String rounded(double value, int digits) {
        return new BigDecimal(value)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static List<String> expected(LabelledArray array, String variable, String shock, int horizon) {
        int cell = array.cell(variable, shock, horizon);
        return Stream.concat(
                        Stream.of("horizon " + horizon, "estimate: " + rounded(array.value(cell), 4)),
                        Stream.of(array.bands().get(1), array.bands().get(0))
                                .map(band -> Math.round(100 * band.level()) + "% band: [" + rounded(band.lower(cell), 4)
                                        + ", " + rounded(band.upper(cell), 4) + "]"))
                .toList();
    }

    private static Path downloaded(String name) {
        Path file = page.downloads.resolve(name);
        page.await(name, () -> file.toFile().length() > 0);
        return file;
    }

    @Test
    void fromASpreadsheetToAFigure() {
        page.click("What does a monetary shock do?");
        page.pick(Places.shared("data/native/SW2001_Data.xlsx"));
        new Actions(page.browser)
                .moveToElement(page.find(".sample svg"), -150, 0)
                .clickAndHold()
                .moveByOffset(330, 0)
                .release()
                .perform();
        List<String> sample = page.all(".handle").stream()
                .map(handle -> handle.getDomAttribute("aria-valuetext"))
                .toList();
        assertNotEquals(List.of("1960Q1", "2000Q4"), sample);
        page.click("Show the answer");
        String pinned = reading(RESPONSES, "unemp, monetary shock", 6).get(1).replace("estimate", "Run 1");
        page.click("Pin");
        page.type(field("model.lags"), "2");
        page.click("Shocks");
        new Actions(page.browser)
                .dragAndDrop(page.all(".grip").get(2), page.all(".grip").get(0))
                .perform();
        List<String> shown = reading(RESPONSES, "unemp, monetary shock", 6);
        assertTrue(page.find(".pin").getText().contains("model.lags 4 → now 2"));

        page.click("Style and download");
        page.type(field("figures.0.title"), "Rate first");
        page.await("the title", () -> page.find(".picture").getText().contains("Rate first"));
        page.click("Download responses as SVG");
        downloaded("responses.svg");
        page.click("Report");
        Path out = Places.scratch().resolve("out");
        Launch.svar("run", save(), "--out", out).assertDone();
        Results results = Product.runner().load(out);
        assertEquals(
                List.of(sample, 2L, List.of("ff", "unemp", "infl"), List.of("monetary", "activity", "cost")),
                Stream.of("data.sample", "model.lags", "identification.order", "identification.shocks")
                        .map(key -> results.analysis().get(key).orElseThrow())
                        .toList());
        assertEquals(
                Stream.concat(expected(results.array(RESPONSES), "unemp", "monetary", 6).stream(), Stream.of(pinned))
                        .toList(),
                shown);
        assertEquals(Places.read(out.resolve("responses.svg")), Places.read(downloaded("responses.svg")));
        assertTrue(Places.read(downloaded(page.find(".file-name b").getText().replace(".json", ".html")))
                .contains("Rate first"));
    }

    @Test
    void restrictionsShowWhatTheyRejectAndWhatCannotGoWithThem() throws IOException {
        open("signs.json", example("signs.json"));
        page.click("Shocks");
        page.choose(page.labelled("Sign of the response of growth to monetary"), "−");
        page.type(page.labelled("Horizons of the response of growth to monetary"), "1-2");
        page.type(page.labelled("Date, or first..last"), "1981Q2");
        page.type(page.labelled("Another restriction"), "share(rat, monetary, 4) > 0.2");
        assertTrue(page.find("[data-key='identification.restrictions'] .fault")
                .getText()
                .contains("no variable 'rat'"));
        page.find("[data-status=stale]");
        page.click("Undo");
        page.type(page.labelled("Another restriction"), "share(tbilrate, monetary, 4) > 0.2");
        page.settle();
        LabelledArray rejections = runSaved().array("inference/rejections");
        Map.of(
                        "td:has([aria-label$='of growth to monetary'])",
                        "response(growth, monetary, 1..2) < 0",
                        ".narrative",
                        "shock(monetary, 1981Q2) > 0",
                        ".row:has(.code)",
                        "share(tbilrate, monetary, 4) > 0.2")
                .forEach((place, line) -> assertEquals(
                        rounded(100 * rejections.get(line), 2) + "%",
                        page.find(place + " .share").getText()));
        page.click("Bands");
        page.click("posterior");
        assertTrue(page.find("[data-method=residual-bootstrap] .conflict")
                .getText()
                .contains("bands would be invalid"));
        assertEquals(List.of(), page.all("[data-method=posterior] .conflict"));
    }

    @Test
    void theQuestionBySignsRunsWithoutAWarning() {
        page.click("What does a monetary shock do, by signs alone?");
        page.pick(Places.shared("data/native/SW2001_Data.xlsx"));
        page.click("Show the answer");
        page.settle();
        assertEquals(List.of(), page.all(".warning, .refusal"));
    }

    @Test
    void aSheetIsPickedFromAList() {
        page.pick(Places.shared("data/native/MR_AER_DATASET.xlsx"));
        WebElement sheets = page.find("[data-key='data.reader.sheet'] select");
        assertEquals(
                List.of("–", "Quarterly", "Annual", "README"),
                sheets.getText().lines().map(String::strip).toList());
        page.choose(sheets, "Annual");
        page.await("the other sheet", () -> page.find(".reading").getText().contains("annual series"));
    }

    @Test
    void aPathIsPastedTypedAndDragged() {
        page.click("What is the outlook, and what if the rate takes another path?");
        page.pick(Places.shared("data/native/macrodata.dta"));
        page.click("Show the answer");
        page.click("Shocks");
        page.type(page.labelled("The name of the shock to tbilrate"), "policy");
        page.click("Outputs");
        page.browser.executeScript("""
            const clipboardData = new DataTransfer();
            clipboardData.setData('text/plain', '0,5\\t\\t1.25\\r\\n');
            arguments[0].dispatchEvent(new ClipboardEvent('paste', {clipboardData, cancelable: true}))""", page.labelled("tbilrate in 2009Q4"));
        page.type(page.labelled("tbilrate in 2010Q3"), "1.5");
        page.settle();
        new Actions(page.browser)
                .dragAndDropBy(page.all(".path circle").get(4), 0, -20)
                .perform();
        double dragged = Double.parseDouble(page.labelled("tbilrate in 2010Q4").getDomProperty("value"));
        List<String> shown = reading("outputs/scenario/estimate", "activity", 28);
        Results results = runSaved();
        assertEquals(
                List.of(0.5, Double.NaN, 1.25, 1.5, dragged),
                ((List<?>) results.analysis()
                                .get("outputs.scenario.paths.0.values")
                                .orElseThrow())
                        .stream().map(value -> ((Number) value).doubleValue()).toList());
        assertEquals(
                List.of("policy"),
                results.analysis().get("outputs.scenario.adjust").orElseThrow());
        assertTrue(dragged > results.array("outputs/scenario/baseline").get("tbilrate", "2010Q4"));
        assertEquals(
                "scenario: "
                        + rounded(results.array("outputs/scenario/estimate").get("activity", shown.get(0)), 4),
                shown.get(1));
    }

    @Test
    void noWorkIsLostOrOverwritten() throws IOException {
        String text = example("monetary.json").replace("\"seed\": 1", "\"seed\": 9007199254740993 // odd");
        open("kept.json", text);
        page.click("Pin");
        page.type(field("model.lags"), "3");
        page.browser.navigate().refresh();
        assertEquals(text.replace("\"lags\": 4", "\"lags\": 3"), Places.read(save()));

        page.kill();
        page.type(field("model.lags"), "2");
        assertTrue(page.find(".banner").getText().contains("does not answer"));
        Path file = Places.write(page.folder.resolve("kept.json"), text + "// Changed elsewhere.\n");
        page.start();
        page.click("kept.json");
        assertEquals("2", field("model.lags").getDomProperty("value"));
        assertTrue(reading(RESPONSES, "rate, monetary shock", 1).get(4).startsWith("Run 1: "));
        page.click("Save");
        assertTrue(page.find(".banner").getText().contains("changed elsewhere"));
        assertTrue(Places.read(file).endsWith("elsewhere.\n"));

        // Another browser has only the folder's copy.
        page.browser.executeScript("localStorage.clear()");
        page.browser.navigate().refresh();
        page.click("Overwrite it with mine");
        page.await("the save", () -> Places.read(file).equals(text.replace("\"lags\": 4", "\"lags\": 2")));
        Places.write(file, text.replace("\"lags\": 4", "\"lags\": 5"));
        page.await(
                "the file's change",
                () -> field("model.lags").getDomProperty("value").equals("5"));
    }

    @Test
    void theEstimateComesFirstAndALateAnswerIsDropped() throws IOException {
        open("late.json", example("monetary.json"));
        page.click("Bands");
        page.browser.executeScript("""
            const plain = fetch;
            window.fetch = (url, request) => request.body.includes('draws\\\\": 121')
              ? plain(url, {...request, signal: undefined}).then(async answer => new Response(await answer.text()))
                  .then(answer => new Promise(resolve => window.release = () => resolve(answer)))
              : plain(url, request);""");
        field("inference.draws").sendKeys(Keys.ARROW_UP);
        page.await("the held answer", () -> (Boolean) page.browser.executeScript("return 'release' in window"));
        page.find("[data-status=estimate] progress");
        page.click("Stop");
        assertEquals(
                "Stopped. This is the estimate, without its bands.",
                page.find(".state").getText());
        field("inference.draws").sendKeys(Keys.ARROW_UP);
        page.settle();
        page.browser.executeScript("release(); return new Promise(resolve => setTimeout(resolve, 200))");
        assertEquals("Up to date, 122 draws.", page.find(".state").getText());
    }

    @Test
    void aPluginAppearsWithItsFormAndEveryMethodHasOne() throws IOException {
        open(
                "plugin.json",
                example("projections.json")
                        .replaceFirst("(?s)\"figures\".*?\"outputs\".*", "\"outputs\": [\"responses\"]}"));
        double plain = runSaved().array(RESPONSES).get("rate", "monetary", 2);
        page.click("Shocks");
        page.click("recursive");
        PluginJar.scheme("1.0.0", "1")
                .source("Scaled", "package plugin;" + PluginJar.imports() + """
    public class Scaled implements Identification<Scaled.Options> {
        public record Options(@Option(value = "Multiplies the impact.", byDefault = "1") double factor) {}
        public Description<Options> description() { return new Description<>(Options.class, "A test method.", "None", "{}"); }
        public Set<Guarantee> guarantees(Options options) { return Set.of(); }
        public Identified identify(LinearModel model, Options options, RunContext context) {
            return new StructuralModel(model, model.variables(), Algebra.scaled(options.factor(), Cholesky.ofResiduals(model.covariance()).lower()));
        }
    }""")
                .write(page.plugins.resolve("scaled.jar"));
        page.click("scaled");
        page.type(field("identification.factor"), "2");
        assertEquals(
                "value: " + rounded(2 * plain, 4),
                reading(RESPONSES, "rate, rate shock", 2).get(1));

        assertEquals(List.of(), page.browser.executeScript("""
            return (async () => {
              const [{h, render}, {Options}, {methodsOf, infoOf}] = await Promise.all(['/lib/preact.module.js', '/forms/Field.js', '/forms/schema.js'].map(name => import(name)));
              return ['Model', 'Identification', 'Inference', 'Output', 'Prior'].flatMap(methodsOf).flatMap(method => {
                const [box, keys] = [document.createElement('div'), Object.keys(method.schema.properties)];
                const example = infoOf(method).example;
                render(h(Options, {schema: method.schema, options: example.startsWith('{') ? JSON.parse(example) : {}, path: ['x'], shown: keys, onChange() {}}), box);
                return keys.filter(key => !['method', 'provider'].includes(key) && method.schema.properties[key]['x-editor'] !== 'shock-names')
                  .filter(key => !box.querySelector(`[data-key="x.${key}"] :is(input, select, button, ol)`)).map(key => method.name + ' ' + key);
              });
            })()"""));
    }

    @Test
    void anAmbiguousFileIsSettledAndUsersTextStaysText() {
        page.pick(Places.write(
                Places.scratch().resolve("odd.csv"),
                "date\t" + MARKUP + "\tb\n"
                        + IntStream.range(0, 40)
                                .mapToObj(row -> (1980 + row) + "\t1," + (100 + row * row * 7 % 900) + "\t2,"
                                        + (100 + row * row * row % 900) + "\n")
                                .collect(Collectors.joining())));
        page.choose(page.find("[data-key='data.reader.decimal'] select"), "comma");
        page.choose(page.labelled("Question"), "How do my series move one another?");
        page.click("Show the answer");
        page.settle();
        assertEquals(MARKUP + ", b shock", page.all(".panel > svg").get(1).getDomAttribute("aria-label"));
        assertEquals(List.of(), page.all("main img, main script"));
        assertEquals(1.1, runSaved().array("model/data").value(0));
    }

    @Test
    void itSeesOnlyItsFolder() throws IOException {
        Path outside = Places.write(Places.scratch().resolve("outside.json"), "{}");
        Files.createSymbolicLink(page.folder.resolve("link.json"), outside);
        for (String name : List.of(
                outside.toString(), "link.json", page.folder.relativize(outside).toString())) {
            Stream.of(
                            page.call("workbench-open", Map.of("name", name)),
                            page.call("workbench-sheets", Map.of("name", name)),
                            page.call("workbench-save", Map.of("name", name, "text", "x", "version", "")),
                            page.call("workbench-add", Map.of("name", name, "content", "")))
                    .forEach(answer -> assertTrue(
                            answer.toString().matches("name: .*(outside the folder|cannot name a file).*"),
                            answer.toString()));
        }
        assertTrue(page.call("workbench-add", Map.of("name", "plugin.jar", "content", ""))
                .toString()
                .contains("jars are left alone"));
        assertFalse(page.call("workbench-folder", Map.of()).toString().contains("link.json"));
        assertEquals("{}", Places.read(outside));
    }

    @Test
    void aLargePanelIsShownAFewSeriesAtATime() throws IOException {
        Files.copy(Places.shared("data/native/fred-qd-2024Q4.csv"), page.folder.resolve("qd.csv"));
        open(
                "panel.json",
                Places.read(Places.root().resolve("itests/workloads/workbench-panel.json"))
                        .replace("fred-qd-2024Q4.csv", "qd.csv"));
        assertEquals(12, page.all(".panel").size());
        page.labelled("Find a series").sendKeys("unratest");
        page.await("one panel", () -> page.all(".panel").size() == 1);
        assertEquals(
                "value: " + rounded(runSaved().array(RESPONSES).get("UNRATESTx", "monetary", 8), 4),
                reading(RESPONSES, "UNRATESTx, monetary shock", 8).get(1));
    }

    @Test
    void everyScreenPassesAxeAndFitsTheWindow() throws IOException {
        Assumptions.assumeTrue(
                Files.exists(AXE), "axe is not there; bundles/frontends/workbench/scripts/check fetches it");
        page.browser.executeScript(Places.read(AXE));
        assertAccessible();
        open("screens.json", example("signs.json").replace("\"outputs\": [", """
            "tables": [{"name": "t", "array": "responses"}], "figures": [{"name": "f", "array": "responses"}],
            "outputs": [{"method": "scenario", "paths": [{"variable": "tbilrate", "values": [1]}]},"""));
        page.click("Pin");
        page.click("Show the file");
        for (String button : List.of("Figures", "Data", "Shocks", "Responses", "Outputs", "Model", "bvar")) {
            page.click(button);
            page.await("the drawings", () -> page.all(".behind").isEmpty());
            assertAccessible();
        }
    }

    private static void assertAccessible() {
        assertEquals(
                List.of(),
                page.browser.executeScript(
                        "return axe.run({preload: false, resultTypes: ['violations']}).then(found => found.violations.map(rule => rule.id + ': ' + rule.nodes[0].html))"));
        assertEquals(
                List.of(),
                page.browser.executeScript(
                        "return [...document.querySelectorAll('html, .pane, .tabs, .top')].filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.className)"));
    }

    @Test
    void thePageNamesNoMethod() throws IOException {
        StringBuilder scripts = new StringBuilder();
        try (Stream<Path> files = Files.walk(BUNDLE.resolve("src/main"))) {
            files.filter(file -> file.toString().matches(".*\\.(js|java)"))
                    .forEach(file -> scripts.append(Places.read(file).replaceAll("class: '[^']*'", "")));
        }
        assertEquals(
                List.of(),
                Product.runner().methods().stream()
                        .filter(method -> !method.kind().matches("exporter|data-reader|transform|draw-executor"))
                        .map(MethodInfo::method)
                        .filter(name ->
                                scripts.indexOf("'" + name + "'") >= 0 || scripts.indexOf('"' + name + '"') >= 0)
                        .toList());
    }
}
