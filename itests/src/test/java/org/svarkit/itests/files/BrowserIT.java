package org.svarkit.itests.files;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;
import org.svarkit.itests.harness.Chromium;

/** The report in headless Chromium. Skipped where {@code chromium} and {@code chromedriver} are not on the path. */
class BrowserIT {
    private static ChromeDriver browser;

    @BeforeEach
    void start() {
        Chromium.assumeInstalled();
        if (browser == null) {
            browser = Chromium.start(Map.of("browser", "ALL", "performance", "ALL"), Map.of());
        }
    }

    @AfterEach
    void nothingFailedAndNothingWasFetched() {
        if (browser != null) {
            assertEquals(
                    List.of(),
                    browser.manage().logs().get("browser").getAll().stream()
                            .map(Object::toString)
                            .toList());
            List<String> requests = browser.manage().logs().get("performance").getAll().stream()
                    .map(entry -> JsonParser.parseString(entry.getMessage()))
                    .filter(event -> StoredResults.at(event, "message/method")
                            .getAsString()
                            .equals("Network.requestWillBeSent"))
                    .map(event -> StoredResults.at(event, "message/params/request/url")
                            .getAsString())
                    .filter(url -> !url.startsWith("data:") && !url.startsWith("chrome"))
                    .toList();
            assertEquals(List.of(browser.getCurrentUrl()), requests);
        }
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.quit();
        }
    }

    private static Path open(Results results) {
        Path folder = Places.scratch();
        Product.runner().export(results, folder);
        setWidth(1100);
        browser.get(folder.resolve("report.html").toUri().toString());
        return folder;
    }

    private static void setWidth(int width) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 600, "deviceScaleFactor", 1, "mobile", false));
    }

    private static List<WebElement> inside(String path, String selector) {
        return browser.findElements(By.cssSelector("[data-path='" + path + "'] " + selector));
    }

    /** The lines shown with the pointer over one of a panel's slots. */
    private static List<String> hover(WebElement panel, int slot, int slots) {
        browser.executeAsyncScript(
                "arguments[0].scrollIntoView({block: 'center'}); requestAnimationFrame(() => requestAnimationFrame(arguments[1]))",
                panel);
        double width = Double.parseDouble(panel.getDomAttribute("viewBox").split(" ")[2]);
        double x = 46 + (slot + 0.5) * (width - 58) / slots;
        new Actions(browser)
                .moveToElement(
                        panel,
                        (int) Math.round((x / width - 0.5) * panel.getRect().getWidth()),
                        0)
                .perform();
        return browser.findElement(By.id("reading")).getText().lines().toList();
    }

    private static String rounded(double value, int digits) {
        return new BigDecimal(value)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    @Test
    void theNumbersShownAreThoseStored() {
        StoredResults stored = StoredResults.in(open(Product.run(Product.runner()
                .read(Places.example("monetary.json"))
                .with("inference.draws", 200)
                .with("data.labels.inflation", "Inflation, %"))));
        String path = "outputs/responses/estimate";
        BiFunction<String, Integer, String> at =
                (part, digits) -> rounded(stored.number(path + "/" + part + "/1/2/5"), digits);

        assertEquals(
                List.of(
                        "horizon 5",
                        "Inflation, monetary shock",
                        "estimate: " + at.apply("values", 4),
                        "90% band: [" + at.apply("bands/1/lower", 4) + ", " + at.apply("bands/1/upper", 4) + "]",
                        "68% band: [" + at.apply("bands/0/lower", 4) + ", " + at.apply("bands/0/upper", 4) + "]"),
                hover(inside(path, ".panels > svg").get(5), 5, 21));
        assertTrue(hover(
                        inside("outputs/variance-decomposition/estimate", ".panels > svg")
                                .get(2),
                        19,
                        20)
                .contains(
                        "cost: " + rounded(stored.number("outputs/variance-decomposition/estimate/values/2/1/19"), 4)));
        assertEquals(
                IntStream.range(0, 9)
                        .mapToObj(cell ->
                                rounded(stored.number("identification/impact/values/" + cell / 3 + "/" + cell % 3), 4))
                        .toList(),
                inside("identification/impact", "td").stream()
                        .map(cell -> cell.getText().lines().findFirst().orElseThrow())
                        .toList());
        double[] peaks = Values.flatten(stored.at(path + "/values/0/2"));
        int peak = IntStream.range(0, peaks.length)
                .boxed()
                .max(Comparator.comparingDouble(h -> Math.abs(peaks[h])))
                .orElseThrow();
        assertTrue(browser.findElements(By.cssSelector(".peaks td"))
                .get(2)
                .getText()
                .startsWith(rounded(peaks[peak], 3) + " at " + peak + "\n"));
        // The line is drawn to scale: its heights are an affine, falling function of the values.
        double[] heights = Arrays.stream(inside(path, "path[stroke-width='2.0']")
                        .get(5)
                        .getDomAttribute("d")
                        .substring(1)
                        .split("L"))
                .mapToDouble(point -> Double.parseDouble(point.split(" ")[1]))
                .toArray();
        double[] values = Values.flatten(stored.at(path + "/values/1/2"));
        double slope = (heights[1] - heights[0]) / (values[1] - values[0]);
        assertTrue(slope < 0);
        assertArrayEquals(
                Arrays.stream(values)
                        .map(value -> heights[0] + slope * (value - values[0]))
                        .toArray(),
                heights,
                0.3);
        setWidth(375);
        assertEquals(true, browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"));
        assertTrue(inside(path, ".panels > svg").get(0).getRect().getWidth() > 300);
    }

    @Test
    void noLabelOverlapsAnotherOrIsClippedAtAnyWidth() {
        String faults = """
        const faults = [];
        for (const svg of document.querySelectorAll('.panels > svg, svg.svarkit-chart')) {
          const frame = svg.getBoundingClientRect();
          const texts = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
          texts.forEach(([words, a], i) => {
            if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1) faults.push('clipped: ' + words);
            texts.slice(0, i).filter(([, b]) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
              .forEach(([other]) => faults.push(words + ' over ' + other));
          });
        }
        return document.documentElement.scrollWidth > innerWidth ? ['the page is too wide'] : faults;""";
        Results results = Product.run(Product.runner()
                .read(Places.example("monetary.json"))
                .with("inference.draws", 50)
                .with(
                        "data.labels.inflation",
                        "Consumer price inflation, all items and all urban consumers, at an annual rate")
                .with(
                        "figures",
                        List.of(Map.of(
                                "name", "fan", "array", "forecast", "from", 2000, "note", Gallery.HOSTILE.repeat(4))))
                .with("tables", List.of(Map.of("name", "path", "array", "forecast", "decimals", 1))));
        open(results);
        browser.executeScript("document.querySelectorAll('details').forEach(part => part.open = true)");
        for (int width : new int[] {1100, 375}) {
            setWidth(width);
            assertEquals(List.of(), browser.executeScript(faults));
        }
        assertEquals(
                String.format(
                        Locale.ROOT,
                        "%.1f",
                        results.array("outputs/forecast/estimate").get("growth", "2008Q2")),
                inside("tables/path", "td").get(1).getText());
        assertEquals(List.of(), browser.findElements(By.tagName("img")));
    }

    @Test
    void anyOutputIsChartedAndItsTextStaysText() {
        open(Gallery.results());

        assertEquals(Gallery.HOSTILE, browser.findElement(By.tagName("h1")).getText());
        assertEquals(List.of(), browser.findElements(By.tagName("img")));
        List<WebElement> weak = inside("outputs/gallery/weak", ".panels > svg");
        assertTrue(hover(weak.get(0), 5, 12).get(3).endsWith(", ∞)"));
        assertEquals(
                "90% band: (-∞, -0.25] ∪ [0.5, ∞)", hover(weak.get(1), 9, 12).get(3));
        assertEquals(
                80, inside("outputs/gallery/draws", ".panels path[opacity]").size());
        assertEquals(
                6,
                hover(inside("outputs/gallery/compared", ".panels > svg").get(1), 3, 12)
                        .size());
        assertTrue(hover(inside("outputs/gallery/drift", ".panels > svg").get(1), 0, 12)
                .containsAll(List.of("1970Q1: 1", "1999Q4: 1")));
        assertTrue(inside("outputs/gallery/regimes", "text").stream()
                .map(WebElement::getText)
                .toList()
                .containsAll(List.of("regime 2", "1980", "100%")));
    }

    @Test
    void aLargeModelIsFoldedAndSearchable() throws IOException {
        Path folder = open(Gallery.large());
        String visible =
                "return [...document.querySelectorAll('.panels > svg')].filter(panel => panel.checkVisibility()).length";

        assertTrue(Files.size(folder.resolve("report.html")) < 3_000_000);
        assertEquals(24L, browser.executeScript(visible));
        browser.findElement(By.tagName("input")).sendKeys("series 173");
        assertEquals(3L, browser.executeScript(visible));
    }
}
