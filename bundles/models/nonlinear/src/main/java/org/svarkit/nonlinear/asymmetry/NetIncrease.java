package org.svarkit.nonlinear.asymmetry;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** Hamilton's (1996) net increase, as a series for formulas (Kilian and Lütkepohl 2017, section 18.9). */
@Component(service = Transform.class, property = Method.NAME + "=net-increase")
public final class NetIncrease implements Transform<NetIncrease.Options> {

    record Options(
            @Option("The level, such as 100 times the log of a price.")
            Series x,

            @Option(
                    value = "The earlier periods whose maximum it is compared with; 1 gives the plain increase.",
                    byDefault = "1",
                    min = 1,
                    max = 10_000)
            int span) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "By how much a level exceeds its maximum over the previous periods, or else 0.",
                "Mork (1989); Hamilton (1996); Kilian and Lütkepohl (2017), section 18.9",
                "net_increase(100 * log(oil), 12)");
    }

    @Override
    public double[] apply(Options options, RunContext context) {
        context.warn(
                "censored-series",
                "A VAR with a censored series among its variables is misspecified, and its responses are inconsistent whether or not the economy is asymmetric."
                        + " For responses use the model asymmetric-var on the uncensored changes.");
        Series level = options.x();
        return IntStream.range(0, level.size())
                .mapToDouble(t -> Math.max(
                        0,
                        level.get(t)
                                - IntStream.rangeClosed(1, options.span())
                                        .mapToDouble(lag -> level.get(t - lag))
                                        .max()
                                        .orElseThrow()))
                .toArray();
    }

    /** The same from changes: the least of their sums over the last 1 to {@code span} periods, if that is positive. */
    static double ofChanges(IntToDoubleFunction changeAtLag, int span) {
        double sum = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag < span; lag++) {
            sum += changeAtLag.applyAsDouble(lag);
            least = Math.min(least, sum);
        }
        return Math.max(0, least);
    }
}
