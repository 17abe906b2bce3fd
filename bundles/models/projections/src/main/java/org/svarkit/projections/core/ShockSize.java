package org.svarkit.projections.core;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.linear.Dense;

/** The size of a shock, set by what it does on impact. */
public record ShockSize(
        @Option("The variable whose impact sets the size.") String variable,
        @Option("That variable's response on impact.") double impact) {
    public ShockSize {
        if (impact == 0) {
            throw new InputException("impact", "a shock of size zero moves nothing. Give another number.");
        }
    }

    /** That of the only shock, whose variable must be the shock's own series or one that responds. */
    public static Optional<ShockSize> ofOnly(Map<String, ShockSize> scales, String shock, List<String> variables) {
        scales.forEach((name, scale) -> {
            Names.indexOf("scale", "shock", name, List.of(shock));
            if (!scale.variable().equals(shock)) {
                Names.indexOf("scale." + name + ".variable", "variable", scale.variable(), variables);
            }
        });
        return Optional.ofNullable(scales.get(shock));
    }

    /**
     * What to multiply the shock by.
     *
     * @param usual a size against which the actual impact may be zero, up to rounding
     */
    public double factor(String key, double actual, double usual) {
        if (!(Math.abs(actual) > 1e-9 * usual)) {
            throw new InputException(
                    key,
                    "the shock does not move '" + variable
                            + "' on impact, so that cannot set its size. Choose a variable that it moves.");
        }
        return impact / actual;
    }

    /**
     * The responses to the shock of this size. The error in the impact enters by the delta method.
     *
     * @param onImpact the variable's; empty if it is the shock's own series, which rises by exactly 1
     * @param lags for the position of a response, those of its Newey-West error
     */
    public List<Response> applied(List<Response> responses, Optional<Response> onImpact, IntUnaryOperator lags) {
        double largest = responses.stream()
                .mapToDouble(response -> Math.abs(response.value()))
                .max()
                .orElse(0);
        double factor = factor("scale", onImpact.map(Response::value).orElse(1.0), onImpact.isPresent() ? largest : 0);
        return IntStream.range(0, responses.size())
                .mapToObj(cell -> {
                    Response plain = responses.get(cell);
                    Supplier<double[]> influence = () -> {
                        double[] shares = Arrays.stream(plain.influence().get())
                                .map(share -> factor * share)
                                .toArray();
                        onImpact.ifPresent(base -> Dense.add(
                                shares,
                                -factor * (plain.value() / base.value()),
                                base.influence().get(),
                                0,
                                shares.length));
                        return shares;
                    };
                    return new Response(
                            factor * plain.value(),
                            influence,
                            () -> onImpact.isEmpty()
                                    ? Math.abs(factor) * plain.standardError().getAsDouble()
                                    : Math.sqrt(Projection.neweyWest(List.of(influence.get()), lags.applyAsInt(cell))
                                            .get(0, 0)));
                })
                .toList();
    }
}
