package org.svarkit.bootstrap.options;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

/** A condition on one path of an output whose axes are variable, shock and horizon. */
public record Shape(
        @Option(value = "The name of the output.", byDefault = "responses")
        String output,

        @Option(value = "The variable.", refers = Option.Refers.VARIABLE)
        String variable,

        @Option(value = "The shock.", refers = Option.Refers.SHOCK)
        String shock,

        @Option(
                "What the path does over the horizons: stays above or below zero, or has a positive peak or a negative trough strictly inside them.")
        Form is,

        @Option(
                value =
                        "Whether a hump must also rise at every horizon up to its peak and fall at every one after it; a trough the reverse.",
                byDefault = "false",
                onlyWith = "is=hump|trough")
        boolean monotone,

        @Option(value = "The first horizon.", byDefault = "0", min = 0)
        int from,

        @Option(value = "The last horizon. Default: the output's last.", min = 0)
        Optional<Integer> to) {

    public enum Form {
        POSITIVE,
        NEGATIVE,
        HUMP,
        TROUGH;

        public boolean holds(double[] path) {
            double sign = this == POSITIVE || this == HUMP ? 1 : -1;
            double peak = Arrays.stream(path).map(value -> sign * value).max().orElseThrow();
            return this == POSITIVE || this == NEGATIVE
                    ? Arrays.stream(path).allMatch(value -> sign * value > 0)
                    : peak > Math.max(0, Math.max(sign * path[0], sign * path[path.length - 1]));
        }
    }

    public Shape {
        if (to.orElse(from) < from) {
            throw new InputException("to", "it lies before 'from'. Give the first horizon first.");
        }
    }

    /** Whether a draw's row meets the condition. */
    public Predicate<double[]> on(FittedAnalysis.Statistic statistic) {
        LabelledArray array = statistic.estimate();
        Axis last = array.axes().get(array.axes().size() - 1);
        int first = statistic.offset() + array.cell(variable, shock, from);
        int end = statistic.offset()
                + array.cell(
                        variable,
                        shock,
                        to.isPresent() ? to.get() : last.labels().get(last.size() - 1))
                + 1;
        return row -> {
            double[] path = Arrays.copyOfRange(row, first, end);
            return is.holds(path) && (!monotone || is == Form.POSITIVE || is == Form.NEGATIVE || turns(path) == 1);
        };
    }

    /** How often the slope changes its sign. */
    private static long turns(double[] path) {
        return IntStream.range(2, path.length)
                .filter(h -> Math.signum(path[h] - path[h - 1]) != Math.signum(path[h - 1] - path[h - 2]))
                .count();
    }
}
