package org.svarkit.itests.combinations;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.MethodInfo.OptionInfo;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.Case;
import org.svarkit.testkit.oracles.Cases;
import org.svarkit.testkit.oracles.Catalogue.Entry;
import org.svarkit.testkit.oracles.SmallData;

/**
 * The command {@code itests/cancellation [METHOD...]}. It makes every method slow, by each of its counts in turn and by a long sample, and reports
 * where it was if it did not look for a stop for a second, or had not ended a second after one.
 */
public final class Stopping {
    private static final Duration BEFORE_STOP = Duration.ofMillis(1000);
    private static final Duration ALLOWED = Duration.ofSeconds(1);
    private static final List<Long> COUNTS = List.of(10_000_000L, 1_000_000L, 100_000L, 10_000L, 1000L, 200L, 40L);
    private static final int LONG_SAMPLE = 8000;

    private int tried;
    private int stopped;
    private int late;

    private Stopping() {}

    public static void main(String[] only) throws InterruptedException {
        Stopping sweep = new Stopping();
        Cases cases = new Cases(Product.runner());
        for (String role : List.of("model", "identification", "inference", "output")) {
            for (Entry entry : cases.all(role)) {
                if (only.length == 0 || List.of(only).contains(entry.name())) {
                    sweep.tryMethod(entry, cases);
                }
            }
        }
        System.out.println(sweep.tried + " analyses, of which " + sweep.stopped + " ran long enough to be stopped and "
                + sweep.late + " stopped late.");
        Product.stop();
        System.exit(sweep.late == 0 ? 0 : 1);
    }

    private void tryMethod(Entry entry, Cases cases) throws InterruptedException {
        Case home = cases.home(entry);
        String path = entry.role().equals("output") ? "outputs." + entry.name() : entry.role();
        for (OptionInfo option : entry.isPrior() ? List.<OptionInfo>of() : cases.options(entry)) {
            if (option.type().startsWith("a whole number")) {
                Optional<Case> largest = COUNTS.stream()
                        .map(count -> home.with(path + "." + option.key(), count))
                        .filter(large -> large.checked().isPresent())
                        .findFirst();
                if (largest.isPresent()) {
                    stop(entry.name() + " " + option.key(), largest.get());
                }
            }
        }
        stop(entry.name() + " on " + LONG_SAMPLE + " dates", new Case(home.analysis(), LongSample.DATA));
    }

    private static final class LongSample {
        static final Dataset DATA = SmallData.of(1, LONG_SAMPLE);
    }

    @SuppressWarnings({"deprecation", "removal"}) // nothing else ends a loop that never looks
    private void stop(String name, Case analysis) throws InterruptedException {
        AtomicBoolean cancelled = new AtomicBoolean();
        AtomicBoolean hasLooked = new AtomicBoolean();
        RunRequest request = RunRequest.of(analysis.analysis())
                .withData(analysis.observed())
                .withThreads(1)
                .withMonitor(new Monitor() {
                    @Override
                    public void progress(String task, long done, long total) {}

                    @Override
                    public boolean isCancelled() {
                        hasLooked.set(true);
                        return cancelled.get();
                    }
                });
        Thread run = new Thread(() -> Product.runner().run(request));
        run.setUncaughtExceptionHandler((thread, refusedOrStopped) -> {});
        run.start();
        // Processor time, so that a busy machine raises no false alarm.
        ThreadMXBean clock = ManagementFactory.getThreadMXBean();
        for (long now = 0, since = 0;
                run.isAlive() && now - since < ALLOWED.toNanos();
                now = clock.getThreadCpuTime(run.getId())) {
            if (!cancelled.get() && hasLooked.getAndSet(false)) {
                since = now;
                cancelled.set(now >= BEFORE_STOP.toNanos());
            }
            run.join(10);
        }
        tried++;
        stopped += cancelled.get() ? 1 : 0;
        List<String> place = Arrays.stream(run.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("org.svarkit"))
                .limit(7)
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .toList();
        if (!place.isEmpty()) {
            late++;
            System.out.println(name + ": " + String.join(" < ", place));
            run.stop();
            run.join();
        }
    }
}
