package org.svarkit.factors.panel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Chooses the number of static factors (Bai and Ng 2002; Kilian and Lütkepohl 2017, section 16.1.3). */
public record FactorChoice(
        @Option(
                value =
                        "A criterion of Bai and Ng, or share for the fewest factors that explain 'share' of the variance.",
                byDefault = "icp2")
        Rule criterion,

        @Option(value = "The most factors to try.", byDefault = "8", min = 1, max = 200)
        int max,

        @Option(
                value = "The share of the variance that the criterion share asks for.",
                byDefault = "0.5",
                min = 0,
                max = 1,
                onlyWith = "criterion=share")
        double share) {
    public enum Rule {
        ICP1,
        ICP2,
        ICP3,
        SHARE;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The eigenvalues of a panel, and what the rules make of them. */
    public record Spectrum(FactorChoice choice, Components components, int series, int dates) {
        public int best(Rule rule) {
            IntStream counts = IntStream.rangeClosed(1, choice.max);
            return rule == Rule.SHARE
                    ? counts.filter(count -> explained(count) >= choice.share * components.total())
                            .findFirst()
                            .orElse(choice.max)
                    : counts.boxed()
                            .min(Comparator.comparingDouble(count -> score(rule, count)))
                            .orElseThrow();
        }

        public int best() {
            return best(choice.criterion);
        }

        private double explained(int count) {
            return Arrays.stream(components.eigenvalues(), 0, count).sum();
        }

        /** Without noise the dropped eigenvalues are rounding errors, so they have a floor. */
        private double score(Rule rule, int count) {
            double rate = (series + dates) / ((double) series * dates);
            double least = Math.min(series, dates);
            double penalty = rule == Rule.ICP1
                    ? -rate * Math.log(rate)
                    : rule == Rule.ICP2 ? rate * Math.log(least) : Math.log(least) / least;
            double dropped = Math.max(components.total() - explained(count), 1e-12 * components.total());
            return Math.log(dropped * (dates - 1) / dates / series) + count * penalty;
        }

        public Findings report(RunContext context) {
            if (best() == choice.max) {
                context.warn(
                        "factors-at-limit",
                        choice.criterion.key() + " chose " + choice.max
                                + " factors, the most it was allowed. Raise 'max' to see whether it wants more.");
            }
            Axis counts = Axis.range("factors", 1, choice.max);
            List<String> rules = Arrays.stream(Rule.values()).map(Rule::key).toList();
            return Findings.of(
                            "factors_chosen",
                            LabelledArray.of(
                                            Arrays.stream(Rule.values())
                                                    .mapToDouble(this::best)
                                                    .toArray(),
                                            new Axis("criterion", rules))
                                    .shownAs(Chart.TABLE, "Static factors that each criterion chooses"))
                    .with(
                            "factor_criteria",
                            LabelledArray.of(
                                            Matrix.of(choice.max, 3, (i, j) -> score(Rule.values()[j], i + 1)),
                                            counts,
                                            new Axis("criterion", rules.subList(0, 3)))
                                    .shownAs(Chart.TABLE, "Criteria of Bai and Ng"))
                    .with(
                            "variance_share",
                            LabelledArray.of(
                                            Arrays.stream(components.eigenvalues())
                                                    .map(value -> value / components.total())
                                                    .toArray(),
                                            counts)
                                    .shownAs(Chart.LINES, "Scree plot: each component's share of the variance"));
        }
    }

    public Spectrum on(StandardisedPanel panel) {
        if (max >= Math.min(panel.size(), panel.dates().size() - 1)) {
            throw new InputException("a panel of " + panel.size() + " series and "
                    + panel.dates().size() + " dates has no room to try " + max + " factors. Lower 'max'.");
        }
        return new Spectrum(
                this, Components.of(panel, max), panel.size(), panel.dates().size());
    }
}
