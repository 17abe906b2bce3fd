package org.svarkit.itests.study;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.fixtures.Dgp;
import org.svarkit.fixtures.Product;

/** Measures how often each band method covers the truth, through the product's own services, and prints Markdown tables. */
public final class CoverageStudy {
    private static final int SAMPLES = Integer.getInteger("samples", 1000);
    private static final int DRAWS = Integer.getInteger("draws", 299);
    private static final String METHODS = System.getProperty("methods", ".*");

    /** The methods that resample or drop rows of the regression, and the analytic percentile-t. */
    private static final String ON_ROWS = "residual, (percentile|bca|percentile-t|fixed design)|pairs";

    private static final String USUAL = "delta|delta, robust|auto";

    private record Design(Dgp truth, int dates, List<BandMethod> methods) {
        static Design recursive(Dgp truth, int dates) {
            return new Design(
                    truth,
                    dates,
                    Stream.concat(BandMethod.recursive(DRAWS).stream(), Stream.of(BandMethod.futures(truth, DRAWS)))
                            .toList());
        }

        /** A response to a series' own innovation is 1 on impact, so its table starts a period later. */
        int[] horizons() {
            return new int[] {methods.get(0).target() == BandMethod.Target.OWN_RESPONSE ? 1 : 0, 4, BandMethod.HORIZON};
        }
    }

    private CoverageStudy() {}

    /** @param names the processes to study; all if none is named */
    public static void main(String[] names) {

        try {
            Stream.of(
                            Design.recursive(new Dgp("stable", 0.5, false, 0), 500),
                            new Design(new Dgp("strong", 0.5, false, 0.5), 500, BandMethod.instrumented(DRAWS)),
                            new Design(new Dgp("weak", 0.5, false, 0.05), 500, BandMethod.instrumented(DRAWS)),
                            Design.recursive(new Dgp("persistent", 0.97, false, 0), 100),
                            Design.recursive(new Dgp("persistent-long", 0.97, false, 0), 500),
                            Design.recursive(new Dgp("garch", 0.5, true, 0), 500),
                            new Design(
                                    new Dgp("subset", 0.5, false, 0),
                                    500,
                                    BandMethod.onModel(
                                            ON_ROWS,
                                            DRAWS,
                                            "subset-var",
                                            Map.of("exogenous_blocks", List.of(List.of("y1"))))),
                            new Design(
                                    new Dgp("cointegrated", 1, false, 0),
                                    500,
                                    BandMethod.onModel(
                                            ON_ROWS, DRAWS, "vecm", Map.of("rank", 1, "restricted", "constant"))),
                            new Design(twisted("episode", Dgp.Twist.EPISODE), 200, episode()),
                            new Design(
                                    twisted("exogenous", Dgp.Twist.TRENDING_EXOGENOUS),
                                    200,
                                    BandMethod.onModel(USUAL, DRAWS, "var", Map.of("exogenous", List.of("x")))),
                            new Design(
                                    twisted("fat-tails", Dgp.Twist.FAT_TAILS),
                                    200,
                                    BandMethod.onModel("delta|delta, robust", DRAWS, "student-var", Map.of())),
                            new Design(
                                    twisted("volatility", Dgp.Twist.VOLATILITY_BREAK),
                                    200,
                                    BandMethod.volatilityBreak(DRAWS)),
                            new Design(new Dgp("nonlinear", 0.5, false, 0), 200, BandMethod.threshold(DRAWS)),
                            new Design(new Dgp("sets", 0.5, false, 0.5), 200, BandMethod.posteriorsAndSets(DRAWS)),
                            new Design(new Dgp("own", 0.97, false, 0), 100, BandMethod.nearOne(DRAWS)),
                            new Design(new Dgp("own-long", 0.97, false, 0), 500, BandMethod.nearOne(DRAWS)),
                            new Design(new Dgp("own-garch", 0.97, true, 0), 100, BandMethod.nearOne(DRAWS)),
                            new Design(new Dgp("own-stable", 0.5, false, 0), 100, BandMethod.nearOne(DRAWS)))
                    .filter(design -> names.length == 0
                            || List.of(names).contains(design.truth().name()))
                    .forEach(CoverageStudy::print);
        } finally {
            Product.stop();
        }
    }

    private static Dgp twisted(String name, Dgp.Twist twist) {
        return new Dgp(name, 0.5, false, 0, twist);
    }

    private static List<BandMethod> episode() {
        String first = Dgp.CHANGE.toString();
        return Stream.of(
                        BandMethod.onModel(
                                USUAL + "|pairs|projections on the VAR's impact",
                                DRAWS,
                                "var",
                                Map.of("exclude", List.of(List.of(first, "1830Q3")))),
                        BandMethod.onModel(
                                USUAL,
                                DRAWS,
                                "pandemic-var",
                                Map.of("from", first, "scales", List.of(10, 10, 10), "decay", 0)))
                .flatMap(List::stream)
                .toList();
    }

    private static void print(Design design) {
        int[] horizons = design.horizons();
        System.out.printf(
                "%n### %s, T = %d%n%n| method | h = %d | h = 4 | h = 12 | width at %3$d | at 4 | at 12 |%n|%s%n",
                design.truth().name(), design.dates(), horizons[0], " --- |".repeat(7));
        for (BandMethod method : design.methods().stream()
                .filter(each -> each.name().matches(METHODS))
                .toList()) {
            List<BandMethod.Outcome> outcomes = IntStream.range(0, SAMPLES)
                    .parallel()
                    .mapToObj(seed -> method.apply(design.truth(), design.dates(), seed, horizons))
                    .toList();
            StringJoiner row = new StringJoiner(" | ", "| ", " |").add(method.name());
            IntStream.range(0, horizons.length).forEach(i -> row.add(coverage(outcomes, i)));
            IntStream.range(0, horizons.length)
                    .forEach(i -> row.add(width(outcomes.stream()
                            .mapToDouble(outcome -> outcome.widths()[i])
                            .filter(width -> !Double.isNaN(width))
                            .sorted()
                            .toArray())));
            System.out.println(row);
        }
    }

    /** A sample without a band counts as a miss, and their share is shown. */
    private static String coverage(List<BandMethod.Outcome> outcomes, int place) {
        long missing = outcomes.stream()
                .filter(outcome -> Double.isNaN(outcome.widths()[place]))
                .count();
        double share = (double) outcomes.stream()
                        .filter(outcome -> outcome.covers()[place])
                        .count()
                / SAMPLES;
        if (missing == SAMPLES) {
            return "no band";
        }
        return String.format(Locale.ROOT, "%.1f ±%.1f", 100 * share, 100 * Math.sqrt(share * (1 - share) / SAMPLES))
                + (missing == 0 ? "" : " (" + missing + " without a band)");
    }

    /** The median, whose standard error is half the distance between the order statistics √n/2 to either side. */
    private static String width(double[] sorted) {
        if (sorted.length < SAMPLES / 10) {
            return "";
        }
        int middle = sorted.length / 2;
        int step = (int) Math.round(Math.sqrt(sorted.length) / 2);
        return Double.isInfinite(sorted[middle])
                ? "unbounded"
                : sorted[middle] == 0
                        ? "0"
                        : String.format(
                                Locale.ROOT,
                                "%.3g ±%.1f%%",
                                sorted[middle],
                                50 * (sorted[middle + step] - sorted[middle - step]) / sorted[middle]);
    }
}
