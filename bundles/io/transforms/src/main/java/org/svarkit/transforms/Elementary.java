package org.svarkit.transforms;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.MovingFunction;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** The elementary functions of formulas. */
public final class Elementary {
    private static final String SOURCE = "Kilian and Lütkepohl (2017), section 2.1";

    private Elementary() {}

    public record Input(@Option("The series.") Series x) {}

    public record Shifted(
            @Option("The series.") Series x,

            @Option(
                    value = "How many periods back; a negative number looks ahead.",
                    byDefault = "1",
                    min = -100_000,
                    max = 100_000)
            int periods) {}

    public record Differenced(
            @Option("The series.") Series x,

            @Option(
                    value = "The span of the change; 4 gives year-on-year changes of quarterly data.",
                    byDefault = "1",
                    min = 1,
                    max = 100_000)
            int periods) {}

    public record Dated(@Option("A date of the data.") Period date) {}

    public record Span(
            @Option("The series.") Series x,
            @Option("The first date to keep.") Period first,
            @Option("The last date to keep.") Period last) {}

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=log", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class Log implements Transform<Input> {
        @Override
        public Description<Input> description() {
            return new Description<>(Input.class, "The natural logarithm.", SOURCE, "100 * log(gdp)");
        }

        @Override
        public Optional<MovingFunction> moving(Input options, Frequency frequency) {
            return Optional.of(MovingFunction.of(0, (x, date) -> x[date] > 0 ? Math.log(x[date]) : Double.NaN));
        }

        @Override
        public double[] apply(Input options, RunContext context) {
            return logs(options.x(), context);
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=exp", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class Exp implements Transform<Input> {
        @Override
        public Description<Input> description() {
            return new Description<>(Input.class, "The exponential function.", SOURCE, "exp(rate / 100)");
        }

        @Override
        public Optional<MovingFunction> moving(Input options, Frequency frequency) {
            return Optional.of(MovingFunction.of(0, (x, date) -> Math.exp(x[date])));
        }

        @Override
        public double[] apply(Input options, RunContext context) {
            return Arrays.stream(options.x().toArray()).map(Math::exp).toArray();
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=diff", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class Diff implements Transform<Differenced> {
        @Override
        public Description<Differenced> description() {
            return new Description<>(Differenced.class, "The change from an earlier period.", SOURCE, "diff(rate)");
        }

        @Override
        public Optional<MovingFunction> moving(Differenced options, Frequency frequency) {
            double[] weights = new double[options.periods() + 1];
            weights[0] = 1;
            weights[options.periods()] = -1;
            return Optional.of(MovingFunction.linear(weights));
        }

        @Override
        public double[] apply(Differenced options, RunContext context) {
            return changes(options.x().toArray(), options.periods());
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=dlog", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class Dlog implements Transform<Differenced> {
        @Override
        public Description<Differenced> description() {
            return new Description<>(
                    Differenced.class, "The change in the logarithm: a growth rate.", SOURCE, "400 * dlog(gdp)");
        }

        @Override
        public Optional<MovingFunction> moving(Differenced options, Frequency frequency) {
            int back = options.periods();
            return Optional.of(MovingFunction.of(
                    back,
                    (x, date) -> x[date] > 0 && x[date - back] > 0
                            ? Math.log(x[date]) - Math.log(x[date - back])
                            : Double.NaN));
        }

        @Override
        public double[] apply(Differenced options, RunContext context) {
            return changes(logs(options.x(), context), options.periods());
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=lag", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class Lag implements Transform<Shifted> {
        @Override
        public Description<Shifted> description() {
            return new Description<>(Shifted.class, "The value of an earlier period.", SOURCE, "lag(rate, 4)");
        }

        @Override
        public Optional<MovingFunction> moving(Shifted options, Frequency frequency) {
            if (options.periods() < 0) {
                return Optional.empty();
            }
            double[] weights = new double[options.periods() + 1];
            weights[options.periods()] = 1;
            return Optional.of(MovingFunction.linear(weights));
        }

        @Override
        public double[] apply(Shifted options, RunContext context) {
            return IntStream.range(0, options.x().size())
                    .mapToDouble(row -> options.x().get(row - options.periods()))
                    .toArray();
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=step", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class StepDummy implements Transform<Dated> {
        @Override
        public Description<Dated> description() {
            return new Description<>(
                    Dated.class, "A dummy that is 0 before a date and 1 from it on.", SOURCE, "step(1984Q1)");
        }

        @Override
        public double[] apply(Dated options, RunContext context) {
            Timeline dates = context.data().dates();
            int start = dates.require("date", options.date());
            return IntStream.range(0, dates.size())
                    .mapToDouble(row -> row >= start ? 1 : 0)
                    .toArray();
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=impulse", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class ImpulseDummy implements Transform<Dated> {
        @Override
        public Description<Dated> description() {
            return new Description<>(
                    Dated.class, "A dummy that is 1 at one date and 0 elsewhere.", SOURCE, "impulse(2008Q4)");
        }

        @Override
        public double[] apply(Dated options, RunContext context) {
            Timeline dates = context.data().dates();
            double[] values = new double[dates.size()];
            values[dates.require("date", options.date())] = 1;
            return values;
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=window", Method.FORMER_PROVIDER + "=org.svarkit.data"})
    public static final class Window implements Transform<Span> {
        @Override
        public Description<Span> description() {
            return new Description<>(
                    Span.class,
                    "The series between two dates, and missing elsewhere, as for an instrument with a sample of its own.",
                    SOURCE,
                    "window(surprises, 1991-01, 2012-06)");
        }

        @Override
        public double[] apply(Span options, RunContext context) {
            Timeline dates = options.x().dates();
            int first = dates.require("first", options.first());
            int last = dates.require("last", options.last());
            if (last < first) {
                throw new InputException(
                        "last", options.last() + " is before the first date, " + options.first() + ".");
            }
            return IntStream.range(0, dates.size())
                    .mapToDouble(row ->
                            row < first || row > last ? Double.NaN : options.x().get(row))
                    .toArray();
        }
    }

    /** Outside a chosen sample, a value without a logarithm is merely missing. */
    private static double[] logs(Series series, RunContext context) {
        Timeline used = context.data().sample().orElse(series.dates());
        double[] logs = new double[series.size()];
        for (int row = 0; row < logs.length; row++) {
            if (series.get(row) <= 0 && used.indexOf(series.dates().get(row)) >= 0) {
                throw new InputException("'" + series.name() + "' is " + series.get(row) + " in "
                        + series.dates().get(row)
                        + ", which has no logarithm. Use its level, or set data.sample to leave that date out.");
            }
            logs[row] = series.get(row) > 0 ? Math.log(series.get(row)) : Double.NaN;
        }
        return logs;
    }

    private static double[] changes(double[] values, int periods) {
        return IntStream.range(0, values.length)
                .mapToDouble(row -> row < periods ? Double.NaN : values[row] - values[row - periods])
                .toArray();
    }
}
