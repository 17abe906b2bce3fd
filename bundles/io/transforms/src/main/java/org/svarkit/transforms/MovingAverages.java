package org.svarkit.transforms;

import java.util.Arrays;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.MovingFunction;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** Means over the latest dates, and the growth of calendar years that follows from them. */
public final class MovingAverages {

    private static final String SOURCE = "Kilian and Lütkepohl (2017), section 19.2";

    private MovingAverages() {}

    public record Trailing(
            @Option("The series.") Series x,

            @Option(value = "How many dates, this one included.", min = 1, max = 100_000)
            int periods) {}

    @Component(service = Transform.class, property = Method.NAME + "=moving-mean")
    public static final class Mean implements Transform<Trailing> {
        @Override
        public Description<Trailing> description() {
            return new Description<>(Trailing.class, "The mean of the latest values.", SOURCE, "moving_mean(rate, 4)");
        }

        @Override
        public Optional<MovingFunction> moving(Trailing options, Frequency frequency) {
            double[] weights = new double[options.periods()];
            Arrays.fill(weights, 1.0 / weights.length);
            return Optional.of(MovingFunction.linear(weights));
        }

        @Override
        public double[] apply(Trailing options, RunContext context) {
            return moving(options, options.x().dates().frequency())
                    .orElseThrow()
                    .apply(options.x().toArray());
        }
    }

    @Component(service = Transform.class, property = Method.NAME + "=annual-growth")
    public static final class AnnualGrowth implements Transform<Elementary.Input> {
        @Override
        public Description<Elementary.Input> description() {
            return new Description<>(
                    Elementary.Input.class,
                    "The per cent by which the mean of the last year's values exceeds that of the year before. At a year's end it is that year's growth. Give it a level, not a logarithm.",
                    SOURCE,
                    "annual_growth(gdp)");
        }

        @Override
        public Optional<MovingFunction> moving(Elementary.Input options, Frequency frequency) {
            if (frequency == Frequency.DAILY || frequency == Frequency.UNDATED) {
                throw new InputException("the data are " + frequency
                        + ", so a year has no fixed number of values. Give data.start or data.frequency.");
            }
            int year = frequency.seasons();
            return Optional.of(new MovingFunction(
                    2 * year - 1,
                    (x, date) -> 100 * (sum(x, date, year) / sum(x, date - year, year) - 1),
                    Optional.empty(),
                    true));
        }

        @Override
        public double[] apply(Elementary.Input options, RunContext context) {
            return moving(options, options.x().dates().frequency())
                    .orElseThrow()
                    .apply(options.x().toArray());
        }

        private static double sum(double[] x, int last, int count) {
            double sum = 0;
            for (int lag = 0; lag < count; lag++) {
                sum += x[last - lag];
            }
            return sum;
        }
    }
}
