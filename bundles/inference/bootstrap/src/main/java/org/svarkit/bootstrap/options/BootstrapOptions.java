package org.svarkit.bootstrap.options;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Band;

/** The options that all bootstraps share. Resampling, bias adjustment and interval are separate choices. */
public record BootstrapOptions(
        @Option(value = "The number of draws to keep.", byDefault = "2000", min = 1, max = 100_000_000)
        int draws,

        @Option(value = "The coverage of each band, between 0 and 1.", byDefault = "[0.68, 0.9]")
        List<Double> levels,

        @Option(
                value = "How bands are made from the draws. From bonferroni on they are joint, not pointwise.",
                byDefault = "percentile")
        Interval interval,

        @Option(
                value =
                        "Removes the small-sample bias of the slopes from the generating model and from each draw: by Pope's formula, or by a first bootstrap.",
                byDefault = "none")
        Bias bias,

        @Option(
                value = "The draws of that first bootstrap.",
                byDefault = "1000",
                min = 10,
                max = 10_000_000,
                onlyWith = "bias=bootstrap")
        int biasDraws,

        @Option(
                value =
                        "The draws within each draw, for percentile-t and wald-responses. With 0, percentile-t uses the delta method.",
                byDefault = "100",
                onlyWith = "interval=percentile-t|symmetric-t|wald-responses",
                min = 0,
                max = 100_000)
        int innerDraws,

        @Option(
                value = "The consecutive observations that the jackknife of bca leaves out at a time.",
                byDefault = "1",
                min = 1,
                onlyWith = "interval=bca")
        int jackknifeLength,

        @Option(
                value =
                        "The labels of each axis that a joint band covers, as in {\"shock\": [\"monetary\"]}. Default: each whole array.",
                byDefault = "{}")
        Map<String, List<Either<String, Integer>>> joint,

        @Option(
                "For wald-responses, the values of the covered responses under the null hypothesis, in the order of the array. Default: zeros.")
        Optional<List<Double>> hypothesis,

        @Option(
                value = "How many draws to show as paths; under a Wald band, members of the joint set.",
                byDefault = "0",
                min = 0,
                max = 2000)
        int shotgun,

        @Option(
                value =
                        "Named patterns, each a list of conditions on paths, whose share among those draws is reported.",
                byDefault = "{}")
        Map<String, List<Shape>> shapes) {

    public BootstrapOptions {
        Band.checkLevels(levels);
        if (!interval.isJoint() && !joint.isEmpty()) {
            throw new InputException("joint", "this goes with a joint interval such as sup-t. Set 'interval'.");
        }
        if (hypothesis.isPresent() && interval != Interval.WALD_RESPONSES) {
            throw new InputException("hypothesis", "this goes with the interval wald-responses. Set 'interval'.");
        }
        if (innerDraws == 1) {
            throw new InputException("inner_draws", "one draw gives no variance. Use about 100.");
        }
    }

    public double widest() {
        return levels.stream().mapToDouble(Double::doubleValue).max().orElse(0);
    }
}
