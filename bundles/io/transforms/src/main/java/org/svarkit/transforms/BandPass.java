package org.svarkit.transforms;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cancellation;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** Filters that keep the cycles between two periods (Kilian and Lütkepohl 2017, section 19.1.2). */
public final class BandPass {

    private BandPass() {}

    public record Truncated(
            @Option("The series.") Series x,

            @Option(value = "The shortest period to keep, such as 6 quarters.", min = 2)
            double shortest,

            @Option(value = "The longest period to keep, such as 32 quarters.", min = 2)
            double longest,

            @Option(
                    value = "The leads and lags of the filter, which are lost at each end.",
                    byDefault = "12",
                    min = 1,
                    max = 10_000)
            int reach) {}

    public record FullSample(
            @Option("The series.") Series x,

            @Option(value = "The shortest period to keep, such as 6 quarters.", min = 2)
            double shortest,

            @Option(value = "The longest period to keep, such as 32 quarters.", min = 2)
            double longest,

            @Option(value = "First remove the line through the first and last value.", byDefault = "true")
            boolean drift) {}

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=bk-cycle", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class BaxterKing extends Filter<Truncated> {
        public BaxterKing() {
            super(
                    Truncated.class,
                    "The cycle of the symmetric Baxter-King band-pass filter.",
                    "Baxter and King (1999)",
                    "bk_cycle(100 * log(gdp), 6, 32)");
        }

        @Override
        public double[] apply(Truncated options, RunContext context) {
            warnOfLeakage(context);
            int halfWidth = options.reach();
            double[] weights = truncated(options.shortest(), options.longest(), halfWidth);
            return onStretch(
                    options.x(),
                    2 * halfWidth + 1,
                    x -> IntStream.range(0, x.length)
                            .mapToDouble(t -> t < halfWidth || t + halfWidth >= x.length
                                    ? Double.NaN
                                    : IntStream.rangeClosed(-halfWidth, halfWidth)
                                            .mapToDouble(j -> weights[Math.abs(j)] * x[t + j])
                                            .sum())
                            .toArray());
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=cf-cycle", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class ChristianoFitzgerald extends Filter<FullSample> {
        public ChristianoFitzgerald() {
            super(
                    FullSample.class,
                    "The cycle of the Christiano-Fitzgerald band-pass filter for a random walk, at every date.",
                    "Christiano and Fitzgerald (2003)",
                    "cf_cycle(100 * log(gdp), 6, 32)");
        }

        /** The ideal filter on data padded with their end values. Its weights on one side sum to −B_0/2. */
        @Override
        public double[] apply(FullSample options, RunContext context) {
            warnOfLeakage(context);
            return onStretch(options.x(), 3, raw -> {
                int last = raw.length - 1;
                double slope = options.drift() ? (raw[last] - raw[0]) / last : 0;
                double[] x = IntStream.rangeClosed(0, last)
                        .mapToDouble(t -> raw[t] - slope * t)
                        .toArray();
                double[] weights = ideal(options.shortest(), options.longest(), last);
                return IntStream.rangeClosed(0, last)
                        .mapToDouble(t -> {
                            Cancellation.count(last);
                            return weights[0] * (x[t] - (x[0] + x[last]) / 2)
                                    + IntStream.rangeClosed(0, last)
                                            .filter(s -> s != t)
                                            .mapToDouble(s -> weights[Math.abs(s - t)] * (x[s] - x[s < t ? 0 : last]))
                                            .sum();
                        })
                        .toArray();
            });
        }
    }

    /** Baxter and King's weights from lag 0 on: the ideal ones less their mean. */
    static double[] truncated(double shortest, double longest, int halfWidth) {
        double[] ideal = ideal(shortest, longest, halfWidth);
        double mean = (2 * Arrays.stream(ideal).sum() - ideal[0]) / (2 * halfWidth + 1);
        return Arrays.stream(ideal).map(weight -> weight - mean).toArray();
    }

    private static double[] ideal(double shortest, double longest, int last) {
        if (shortest >= longest) {
            throw new InputException("the shortest period, " + shortest + ", is not below the longest. Give it first.");
        }
        double low = 2 * Math.PI / longest;
        double high = 2 * Math.PI / shortest;
        return IntStream.rangeClosed(0, last)
                .mapToDouble(j -> (j == 0 ? high - low : (Math.sin(j * high) - Math.sin(j * low)) / j) / Math.PI)
                .toArray();
    }
}
