package org.svarkit.itests.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.WorkbenchSession;

/** From a changed option to the painted chart in the workbench, beside the time that the service takes for the same run. */
final class WorkbenchSpeed {
    private static final int CHANGES = 15;
    private static final Duration WARM_UP_TIME = Duration.ofSeconds(12);

    /** Types the lags. Gives the milliseconds to the frame after the first new chart and after the last, and the page's longest pause. */
    private static final String CHANGE = """
        const [lags, done] = arguments;
        const chart = () => document.querySelector('[data-path="outputs/responses/estimate"] .drawn').dataset.run;
        const old = chart();
        const painted = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start))));
        let [first, pause, tick] = [undefined, 0, performance.now()];
        const timer = setInterval(() => [pause, tick] = [Math.max(pause, performance.now() - tick), performance.now()], 10);
        const observer = new MutationObserver(async () => {
          if (!chart() || chart() === old) return;
          first ??= painted();
          if (!document.querySelector('[data-status=final]')) return;
          observer.disconnect();
          const times = await Promise.all([first, painted()]);
          clearInterval(timer);
          done([...times, pause]);
        });
        observer.observe(document.body, {subtree: true, attributeFilter: ['data-run', 'data-status']});
        const box = document.querySelector('[data-key="model.lags"] input');
        const start = performance.now();
        box.value = lags;
        box.dispatchEvent(new Event('input'));""";

    private WorkbenchSpeed() {}

    static void run() {
        try (WorkbenchSession page = new WorkbenchSession("", 1366)) {
            Files.copy(Places.example("us-macro.csv"), page.folder.resolve("us-macro.csv"));
            Files.copy(Places.shared("data/native/fred-qd-2024Q4.csv"), page.folder.resolve("fred-qd-2024Q4.csv"));
            System.out.printf(
                    Locale.ROOT,
                    "%nworkbench, median ms of %d changes%n%-40s %9s %9s %9s%n",
                    CHANGES,
                    "",
                    "page",
                    "service",
                    "limit");
            double[] small = measure(
                    page,
                    "monetary.json",
                    Product.runner().read(Places.example("monetary.json")).with("inference.draws", 1000));
            print("monetary: the estimate", small[0], small[3], 3 * small[3] + 100);
            print("monetary: bands from 1,000 draws", small[1], small[4], 1.5 * small[4] + 100);
            page.home();
            double[] large = measure(
                    page,
                    "panel.json",
                    Product.runner().read(Places.root().resolve("itests/workloads/workbench-panel.json")));
            System.out.printf(
                    Locale.ROOT,
                    "%-40s %9.0f %9.0f%n%-40s %9.0f%n",
                    "245 series: the estimate",
                    large[0],
                    large[3],
                    "245 series: the page's longest pause",
                    large[2]);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The medians of the page's three times, and of the service's without and with inference. */
    private static double[] measure(WorkbenchSession page, String name, Analysis analysis) {
        Places.write(page.folder.resolve(name), Product.runner().format(analysis));
        page.click(name);
        page.settle();
        List<double[]> rounds = new ArrayList<>();
        long warm = System.nanoTime() + WARM_UP_TIME.toNanos();
        for (int change = 0; rounds.size() < CHANGES; change++) {
            int lags = 3 + change % 2;
            boolean counts = System.nanoTime() > warm;
            Analysis changed = analysis.with("model.lags", lags);
            double[] times = Stream.concat(
                            ((List<?>) page.browser.executeAsyncScript(CHANGE, lags)).stream(),
                            Stream.of(changed.without("inference"), changed).map(own -> serviceTime(page, own)))
                    .mapToDouble(time -> ((Number) time).doubleValue())
                    .toArray();
            if (counts) {
                rounds.add(times);
            }
        }
        return IntStream.range(0, rounds.get(0).length)
                .mapToDouble(k ->
                        rounds.stream().mapToDouble(times -> times[k]).sorted().toArray()[CHANGES / 2])
                .toArray();
    }

    /** By its own clock, without the request, and while the page is idle. */
    private static double serviceTime(WorkbenchSession page, Analysis analysis) {
        return 1000
                * ((Number) page.browser.executeScript(
                                "return import('/service.js').then(service => service.call('run', {analysis: arguments[0], arrays: [], cache: false})).then(ran => ran.seconds)",
                                Product.runner().format(analysis)))
                        .doubleValue();
    }

    private static void print(String row, double shown, double service, double limit) {
        System.out.printf(Locale.ROOT, "%-40s %9.0f %9.0f %9.0f%n", row, shown, service, limit);
    }
}
