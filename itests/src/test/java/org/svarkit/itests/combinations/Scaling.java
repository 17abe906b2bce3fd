package org.svarkit.itests.combinations;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.testkit.oracles.Case;
import org.svarkit.testkit.oracles.Cases;
import org.svarkit.testkit.oracles.Catalogue.Entry;
import org.svarkit.testkit.oracles.SmallData;

/**
 * The command {@code itests/scaling [METHOD...]}. It times every method on the oracles' small case, and then with ten times the dates, the
 * variables, the horizon and the draws. Times are the processor's, for the one thread that does the work.
 */
public final class Scaling {
    private static final Duration LIMIT = Duration.ofSeconds(Long.getLong("limit", 4));
    private static final int DATES = 160;
    private static final int HORIZON = 20;
    private static final List<String> VARIABLES = List.of("growth", "inflation", "rate");
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    /** A run that is shorter than this is repeated, since its code may not have been compiled yet. */
    private static final double SHORT_SECONDS = 0.3;

    private static final double LONGEST_SILENCE_SECONDS = 2;

    private final Cases cases = new Cases(Product.runner());
    private final Dataset usual = widened(SmallData.of(1, DATES));
    private final Dataset longer = widened(SmallData.of(1, 10 * DATES));

    /** Thirty variables need more than the usual dates. */
    private final Dataset wide = widened(SmallData.of(1, 3 * DATES));

    private final List<String> doubts = new ArrayList<>();
    private final List<String> refusals = new ArrayList<>();
    private String refusal = "";

    /** The longest time of the last run in which it reported no progress. */
    private double silentSeconds;

    /** Arithmetic is linear in all but the variables, where it is cubic. Twice that growth is doubtful. */
    private enum Size {
        DATES(20),
        VARIABLES(2000),
        HORIZON(20),
        DRAWS(20);

        private final double doubtful;

        Size(double doubtful) {
            this.doubtful = doubtful;
        }
    }

    private Scaling() {}

    public static void main(String[] only) {
        Scaling sweep = new Scaling();
        System.out.printf("%-40s %9s %9s %9s %9s %9s%n", "", "usual, ms", "dates", "variables", "horizon", "draws");
        for (String role : List.of("model", "identification", "inference", "output")) {
            sweep.cases.all(role).stream()
                    .filter(entry -> only.length == 0 || List.of(only).contains(entry.name()))
                    .forEach(sweep::measure);
        }
        System.out.println(
                "\nA column gives the factor by which the time grows; > marks a run that was stopped after "
                        + LIMIT.toSeconds()
                        + " s, and - a size that the method lacks or refuses.\nFaster than the usual arithmetic, stopped or silent:");
        sweep.doubts.forEach(System.out::println);
        System.out.println("\nRefused:");
        sweep.refusals.forEach(System.out::println);
        Product.stop();
        System.exit(0);
    }

    /** With 27 more series, which follow the variables loosely. */
    private static Dataset widened(Dataset data) {
        Dataset all = data;
        for (int more = 0; more < 9 * VARIABLES.size(); more++) {
            Series leader = data.get(VARIABLES.get(more % VARIABLES.size()));
            Random random = new Random(more);
            all = all.with(
                    Series.of("x" + (more + 1), data.dates(), t -> 0.3 * leader.get(t) + random.nextExponential()));
        }
        return all;
    }

    private void measure(Entry entry) {
        Analysis home = cases.home(entry).analysis();
        String path = entry.role().equals("output") ? "outputs." + entry.name() : entry.role();
        Case small = new Case(home, usual);
        double seconds = seconds(small, 3);
        StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%-40s %9.1f", entry.name(), 1000 * seconds));
        line.append(growth(entry, Size.DATES, seconds, Optional.of(new Case(home, longer))));
        line.append(growth(
                entry,
                Size.VARIABLES,
                seconds(new Case(home, wide), 1),
                Optional.of(new Case(widened(home, path), wide))
                        .filter(many -> !many.analysis().equals(home))));
        // A long horizon needs a long sample.
        Optional<Case> horizon = horizonKey(entry, home, path).map(key -> new Case(home.with(key, HORIZON), longer));
        line.append(growth(
                entry,
                Size.HORIZON,
                horizon.map(base -> seconds(base, 2)).orElse(Double.NaN),
                horizon.map(base -> base.with(horizonKey(entry, home, path).orElseThrow(), 10 * HORIZON))));
        line.append(growth(
                entry,
                Size.DRAWS,
                seconds,
                Stream.of("draws", "test_draws", "replications", "pilot_sweeps")
                        .map(key -> path + "." + key)
                        .filter(key -> home.get(key).isPresent())
                        .findFirst()
                        .map(key -> small.with(key, 10 * ((Number) home.get(key).orElseThrow()).longValue()))));
        System.out.println(line);
    }

    private static Optional<String> horizonKey(Entry entry, Analysis home, String path) {
        if (entry.options().contains("horizon")) {
            return Optional.of(path + ".horizon");
        }
        return Optional.of("outputs.responses.horizon")
                .filter(key -> home.get(key).isPresent());
    }

    /** Every list of all three variables, in the model, the scheme and the method itself, becomes one of thirty. */
    private static Analysis widened(Analysis home, String path) {
        List<String> all = Stream.concat(VARIABLES.stream(), Simulated.names("x", 9 * VARIABLES.size()).stream())
                .toList();
        Analysis many = home;
        for (String key : List.of(
                "model.variables",
                "model.units",
                "model.shocks",
                "identification.shocks",
                "identification.order",
                path + ".variables",
                path + ".series",
                path + ".order")) {
            many = home.get(key)
                            .filter(given -> given instanceof List<?> names
                                    && names.size() == VARIABLES.size()
                                    && names.containsAll(VARIABLES))
                            .isPresent()
                    ? many.with(key, all)
                    : many;
        }
        return many;
    }

    private String growth(Entry entry, Size size, double usualSeconds, Optional<Case> large) {
        double seconds = Double.isFinite(usualSeconds)
                ? large.map(analysis -> seconds(analysis, 2)).orElse(Double.NaN)
                : Double.NaN;
        boolean stopped = Double.isInfinite(seconds);
        double factor = (stopped ? LIMIT.toSeconds() : seconds) / usualSeconds;
        String text = Double.isNaN(factor) ? "-" : (stopped ? ">" : "") + String.format(Locale.ROOT, "%.1f", factor);
        String name = "  " + entry.name() + ", " + size.name().toLowerCase(Locale.ROOT) + ": ";
        boolean hasRun = large.isPresent() && Double.isFinite(usualSeconds);
        boolean silent = hasRun && silentSeconds > LONGEST_SILENCE_SECONDS;
        if (stopped || silent || factor > size.doubtful) {
            doubts.add(name
                    + text
                    + (silent ? String.format(Locale.ROOT, ", with %.0f s of no progress", silentSeconds) : ""));
        }
        if (hasRun && Double.isNaN(seconds)) {
            refusals.add(name + refusal.substring(0, Math.min(refusal.length(), 150)));
        }
        return String.format("%10s", text);
    }

    /** The least of some runs: infinite if it was stopped, and NaN if it was refused or has no solution. */
    private double seconds(Case analysis, int runs) {
        double least = once(analysis);
        for (int run = 1; run < runs && least < SHORT_SECONDS; run++) {
            least = Math.min(least, once(analysis));
        }
        return least;
    }

    private double once(Case analysis) {
        long start = CLOCK.getCurrentThreadCpuTime();
        AtomicBoolean isLate = new AtomicBoolean();
        AtomicBoolean hasReported = new AtomicBoolean();
        AtomicLong lastReport = new AtomicLong(start);
        AtomicLong silence = new AtomicLong();
        long thread = Thread.currentThread().getId();
        // Reading the processor's clock at every check would slow the tightest loops.
        Timer watch = new Timer(true);
        watch.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        long now = CLOCK.getThreadCpuTime(thread);
                        if (hasReported.getAndSet(false)) {
                            lastReport.set(now);
                        }
                        silence.accumulateAndGet(now - lastReport.get(), Math::max);
                        isLate.set(now - start > LIMIT.toNanos());
                    }
                },
                100,
                100);
        Monitor monitor = new Monitor() {
            @Override
            public void progress(String task, long done, long total) {
                hasReported.set(true);
            }

            @Override
            public boolean isCancelled() {
                return isLate.get();
            }
        };
        try {
            Product.runner()
                    .run(RunRequest.of(analysis.analysis())
                            .withData(analysis.observed())
                            .withThreads(1)
                            .withMonitor(monitor));
            return (CLOCK.getCurrentThreadCpuTime() - start) / 1e9;
        } catch (CancellationException stopped) {
            return Double.POSITIVE_INFINITY;
        } catch (InputException | NoSolutionException refused) {
            refusal = refused.getMessage();
            return Double.NaN;
        } finally {
            watch.cancel();
            silentSeconds = silence.get() / 1e9;
        }
    }
}
