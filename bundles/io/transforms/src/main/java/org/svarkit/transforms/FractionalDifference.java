package org.svarkit.transforms;

import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cancellation;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** (1 − L)^d for any real d, with the series taken as zero before its first value. */
@Component(
        service = Transform.class,
        property = {Method.NAME + "=frac-diff", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
public final class FractionalDifference extends Filter<FractionalDifference.Options> {

    public record Options(
            @Option("The series.") Series x,

            @Option(value = "The order d; −1 gives the running sum, which undoes a difference.", min = -10, max = 10)
            double order) {}

    public FractionalDifference() {
        super(
                Options.class,
                "The difference of any real order, with zeros before the first value.",
                "Kilian and Lütkepohl (2017), section 2.1",
                "frac_diff(inflation, 0.4)");
    }

    @Override
    public double[] apply(Options options, RunContext context) {
        return onStretch(options.x(), 1, x -> {
            double[] weights = new double[x.length];
            weights[0] = 1;
            for (int j = 1; j < x.length; j++) {
                weights[j] = weights[j - 1] * (j - 1 - options.order()) / j;
            }
            return IntStream.range(0, x.length)
                    .mapToDouble(t -> {
                        Cancellation.count(t);
                        return IntStream.rangeClosed(0, t)
                                .mapToDouble(j -> weights[j] * x[t - j])
                                .sum();
                    })
                    .toArray();
        });
    }
}
