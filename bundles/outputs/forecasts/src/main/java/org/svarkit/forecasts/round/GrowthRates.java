package org.svarkit.forecasts.round;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.run.Analysis;
import org.svarkit.common.publication.Answers;
import org.svarkit.common.text.Numbers;

/** How a series becomes a growth rate, going by how the data define it. */
record GrowthRates(Nowcast.Growth growth, Form form, double logFactor) {

    private static final double ROUNDING = 1e-9;

    enum Form {
        LEVEL,
        LOG,
        AS_IT_IS
    }

    /** A change, a derived series, and a level that is not always positive stay as they are. */
    static GrowthRates of(String name, Nowcast.Growth growth, boolean isDerived, RunContext context) {
        Dataset data = context.data();
        List<double[]> steps =
                growth == Nowcast.Growth.NONE || isDerived ? List.of() : steps(name, data, context.analysis());
        if (growth == Nowcast.Growth.NONE
                || isDerived
                || context.data().get(name).differences() > 0
                || steps.stream().anyMatch(step -> Math.abs(step[0]) + Math.abs(step[1]) < ROUNDING)) {
            return new GrowthRates(growth, Form.AS_IT_IS, 1);
        }
        for (double[] step : steps) {
            if (step[0] > 0 && Math.abs(step[1] - step[0]) < ROUNDING * step[0]) {
                return new GrowthRates(growth, Form.LOG, step[0]);
            }
        }
        return new GrowthRates(
                growth,
                Arrays.stream(context.data().get(name).toArray()).anyMatch(value -> value <= 0)
                        ? Form.AS_IT_IS
                        : Form.LEVEL,
                1);
    }

    /**
     * For each input of the series' formula, how its last value moves as that input goes from 1 to e and on to e² at all dates. A change
     * does not move, and k·log(x) moves by k both times.
     */
    private static List<double[]> steps(String name, Dataset data, Analysis analysis) {
        String formulas = analysis.get("data.series").map(Object::toString).orElse("");
        double[] values = data.get(name).toArray();
        int length = 1 + Answers.largest(values.length, date -> Double.isNaN(values[date]) ? -1 : date);
        List<double[]> steps = new ArrayList<>();
        for (String input : data.names()) {
            if (!input.equals(name) && formulas.contains(input)) {
                backward(data, name, input).ifPresent(formula -> {
                    double[] last = IntStream.rangeClosed(0, 2)
                            .mapToDouble(power -> {
                                double[] path = new double[length];
                                Arrays.fill(path, Math.exp(power));
                                return formula.along(
                                                data.dates().first(),
                                                length,
                                                series -> series.equals(input) ? path : null)[length - 1];
                            })
                            .toArray();
                    steps.add(new double[] {last[1] - last[0], last[2] - last[1]});
                });
            }
        }
        return steps;
    }

    private static Optional<DerivedSeries> backward(Dataset data, String name, String input) {
        try {
            return data.formula(name, input);
        } catch (InputException looksAhead) {
            return Optional.empty();
        }
    }

    /** The periods back to the value that is compared. */
    int span(int periodsInAYear) {
        return growth == Nowcast.Growth.YEARLY ? periodsInAYear : 1;
    }

    /** In per cent: of logs their difference, and of levels the compounded change. */
    double of(double now, double before, int periodsInAYear) {
        int times = growth == Nowcast.Growth.ANNUALISED ? periodsInAYear : 1;
        return switch (form) {
            case AS_IT_IS -> now;
            case LOG -> 100 * times * (now - before) / logFactor;
            case LEVEL -> 100 * (Math.pow(now / before, times) - 1);
        };
    }

    String words(double value) {
        String number = rounded(value);
        return form == Form.AS_IT_IS
                ? number
                : "growth of " + number + "% "
                        + switch (growth) {
                            case ANNUALISED -> "at an annual rate";
                            case YEARLY -> "on a year earlier";
                            default -> "on the period before";
                        };
    }

    /** Larger values keep two decimals, so that the band of a level does not round away. */
    static String rounded(double value) {
        return Math.abs(value) < 10 ? Numbers.rounded(value, 3) : Numbers.fixed(value, 2);
    }
}
