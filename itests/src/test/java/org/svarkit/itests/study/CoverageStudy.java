package org.svarkit.itests.study;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.itests.harness.Product;

/** Measures how often each band method covers the truth, through the product's own services, and prints Markdown tables. */
public final class CoverageStudy {
    private static final int SAMPLES = Integer.getInteger("samples", 1000);
    private static final int DRAWS = Integer.getInteger("draws", 299);
    private static final String METHODS = System.getProperty("methods", ".*");
    private static final int[] HORIZONS = {0, 4, BandMethod.HORIZON};

    private record Design(Dgp truth, int dates, List<BandMethod> methods) {}

    private CoverageStudy() {}

    /** @param names the processes to study; all if none is named */
    public static void main(String[] names) {
        List<BandMethod> recursive = BandMethod.recursive(DRAWS);
        try {
            Stream.of(
                            new Design(new Dgp("stable", 0.5, false, 0), 500, recursive),
                            new Design(new Dgp("strong", 0.5, false, 0.5), 500, BandMethod.instrumented(DRAWS)),
                            new Design(new Dgp("weak", 0.5, false, 0.05), 500, BandMethod.instrumented(DRAWS)),
                            new Design(new Dgp("persistent", 0.97, false, 0), 100, recursive),
                            new Design(new Dgp("persistent-long", 0.97, false, 0), 500, recursive),
                            new Design(new Dgp("garch", 0.5, true, 0), 500, recursive))
                    .filter(design -> names.length == 0
                            || List.of(names).contains(design.truth().name()))
                    .forEach(CoverageStudy::print);
        } finally {
            Product.stop();
        }
    }

    private static void print(Design design) {
        System.out.printf(
                "%n### %s, T = %d%n%n| method | h = 0 | h = 4 | h = 12 | width at 0 | at 4 | at 12 |%n|%s%n",
                design.truth().name(), design.dates(), " --- |".repeat(7));
        for (BandMethod method : design.methods().stream()
                .filter(each -> each.name().matches(METHODS))
                .toList()) {
            List<BandMethod.Outcome> outcomes = IntStream.range(0, SAMPLES)
                    .parallel()
                    .mapToObj(seed -> method.apply(design.truth(), design.dates(), seed, HORIZONS))
                    .toList();
            StringJoiner row = new StringJoiner(" | ", "| ", " |").add(method.name());
            IntStream.range(0, HORIZONS.length)
                    .forEach(i -> row.add(coverage(outcomes.stream()
                            .filter(outcome -> outcome.covers()[i])
                            .count())));
            IntStream.range(0, HORIZONS.length)
                    .forEach(i -> row.add(width(outcomes.stream()
                            .mapToDouble(outcome -> outcome.widths()[i])
                            .sorted()
                            .toArray())));
            System.out.println(row);
        }
    }

    private static String coverage(long hits) {
        double share = (double) hits / SAMPLES;
        return String.format(Locale.ROOT, "%.1f ±%.1f", 100 * share, 100 * Math.sqrt(share * (1 - share) / SAMPLES));
    }

    /** The median, whose standard error is half the distance between the order statistics √n/2 to either side. */
    private static String width(double[] sorted) {
        int middle = sorted.length / 2;
        int step = (int) Math.round(Math.sqrt(sorted.length) / 2);
        return Double.isInfinite(sorted[middle])
                ? "unbounded"
                : String.format(
                        Locale.ROOT,
                        "%.3g ±%.1f%%",
                        sorted[middle],
                        50 * (sorted[middle + step] - sorted[middle - step]) / sorted[middle]);
    }
}
