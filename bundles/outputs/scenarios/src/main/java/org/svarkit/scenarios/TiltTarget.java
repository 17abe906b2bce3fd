package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Option;

/** What is believed about one future value. */
public record TiltTarget(
        @Option(value = "The variable, or derived series.", refers = Option.Refers.SHOWN)
        String variable,

        @Option(value = "The step ahead.", min = 1, max = 200)
        Optional<Integer> step,

        @Option("Or the date.") Optional<Period> date,
        @Option("Its mean.") Optional<Double> mean,

        @Option(value = "Its standard deviation. Without 'mean', the mean stays as it is.", min = 0)
        Optional<Double> standardDeviation,

        @Option("A quantile, which the value stays below with 'probability'.")
        Optional<Double> below,

        @Option(value = "That probability.", min = 0, max = 1)
        Optional<Double> probability) {
    public TiltTarget {
        if (step.isPresent() == date.isPresent()) {
            throw new InputException("give either 'step' or 'date'.");
        }
        if (below.isPresent() != probability.isPresent()
                || (mean.isEmpty() && standardDeviation.isEmpty() && below.isEmpty())) {
            throw new InputException("give a 'mean', a 'standard_deviation', or 'below' with its 'probability'.");
        }
        if (probability.filter(share -> share == 0 || share == 1).isPresent()
                || standardDeviation.filter(size -> size == 0).isPresent()) {
            throw new InputException("no weights make a value certain. To fix or bound one, use scenario.");
        }
    }

    /** Counted from 0 among the forecast's dates. */
    int position(Timeline dates) {
        if (step.filter(ahead -> ahead > dates.size()).isPresent()) {
            throw new InputException(
                    "targets", "a target lies past the horizon of " + dates.size() + ". Raise the horizon.");
        }
        return step.map(ahead -> ahead - 1).orElseGet(() -> dates.require("targets", date.orElseThrow()));
    }

    /** Functions of the value's draws, whose weighted means must be zero. */
    Stream<double[]> moments(double[] draws) {
        double centre = mean.orElseGet(() -> Arrays.stream(draws).average().orElseThrow());
        List<DoubleUnaryOperator> functions = new ArrayList<>();
        if (mean.isPresent() || standardDeviation.isPresent()) {
            functions.add(value -> value - centre);
        }
        standardDeviation.ifPresent(size -> functions.add(value -> (value - centre) * (value - centre) - size * size));
        below.ifPresent(quantile -> functions.add(value -> (value <= quantile ? 1 : 0) - probability.orElseThrow()));
        return functions.stream()
                .map(function -> Arrays.stream(draws).map(function).toArray());
    }
}
