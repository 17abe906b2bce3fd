package org.svarkit.instruments;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.linear.Matrices;

/** What is known of a policy shock's impact when futures do not identify it: their path, and a box around it. */
public record FuturesBox(
        @Option(value = "", inline = true) FuturesPath path,

        @Option(
                "The covariance of the estimated responses after the first. Default: that of their regressions; numbers are taken as known.")
        Optional<Matrix> covariance,

        @Option(
                value = "The least and the greatest impact allowed, for each variable but the rate.",
                refers = Option.Refers.VARIABLE)
        Map<String, List<Double>> box,

        @Option(value = "The coverage of the set of impacts, 1 − γ1.", byDefault = "0.95", min = 0.5, max = 0.9999)
        double setLevel) {

    public FuturesBox {
        int equations = path.steps() - 1;
        if (equations < 1) {
            throw new InputException("responses", "give at least one response after that on impact.");
        }
        covariance.ifPresent(matrix -> Matrices.requireFilled("covariance", matrix, equations, equations));
    }

    /** The least and the greatest impact on each variable. That on the rate is given. */
    List<List<Double>> ranges(List<String> variables) {
        double size = path.size();
        return variables.stream()
                .map(name -> {
                    List<Double> range = name.equals(path.rate()) ? List.of(size, size) : box.get(name);
                    if (range == null || range.size() != 2 || range.get(0) > range.get(1)) {
                        throw new InputException(
                                "box", "give the least and the greatest impact on '" + name + "', as in [-0.1, 0].");
                    }
                    return range;
                })
                .toList();
    }
}
