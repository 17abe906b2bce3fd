package org.svarkit.transforms;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** Splits the surprise in a rate by whether stocks moved against it (Jarociński and Karadi 2020). The rest is the central bank's information. */
@Component(service = Transform.class, property = Method.NAME + "=policy-surprise")
public final class PolicySurprise implements Transform<PolicySurprise.Options> {
    public enum Split {
        MEDIAN,
        SIMPLE
    }

    public record Options(
            @Option("The surprise in the rate at each announcement.")
            Series rate,

            @Option("That in stock prices.") Series stocks,

            @Option(
                    value =
                            "The median rotation (rate − k·stocks)/2, or the whole surprise where the two have opposite signs.",
                    byDefault = "median")
            Split split,

            @Option(
                    value =
                            "k, for surprises that are already summed over months. Default: the root of the ratio of their sums of squares.",
                    min = 0)
            Optional<Double> ratio) {
        public Options {
            if (split == Split.SIMPLE && ratio.isPresent()) {
                throw new InputException("ratio", "the simple split has none. Remove it.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The part of a rate surprise that is policy; the rest is information. Apply it to announcements, in their file's own 'series', before they are summed.",
                "Jarociński and Karadi (2020); Jarociński (2022)",
                "policy_surprise(rate, stocks)");
    }

    @Override
    public double[] apply(Options options, RunContext context) {
        double[] rate = options.rate().toArray();
        double[] stocks = options.stocks().toArray();
        double ratio = options.split() == Split.SIMPLE ? 0 : options.ratio().orElseGet(() -> ratio(rate, stocks));
        return IntStream.range(0, rate.length)
                .mapToDouble(t -> Double.isNaN(rate[t] + stocks[t])
                        ? Double.NaN
                        : options.split() == Split.MEDIAN
                                ? (rate[t] - ratio * stocks[t]) / 2
                                : rate[t] * stocks[t] < 0 ? rate[t] : 0)
                .toArray();
    }

    /** Surprises have mean zero, so they are not centred. */
    private static double ratio(double[] rate, double[] stocks) {
        int[] both = IntStream.range(0, rate.length)
                .filter(t -> !Double.isNaN(rate[t] + stocks[t]))
                .toArray();
        double ratio = Math.sqrt(Arrays.stream(both)
                        .mapToDouble(t -> rate[t] * rate[t])
                        .sum()
                / Arrays.stream(both).mapToDouble(t -> stocks[t] * stocks[t]).sum());
        if (!Double.isFinite(ratio)) {
            throw new InputException("stocks", "it never moves at a date that the rate has. Check the two series.");
        }
        return ratio;
    }
}
