package org.svarkit.var;

import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.SerialCorrelation;

/** Chooses the lag order (Kilian and Lütkepohl 2017, section 2.6). */
public record LagSearch(
        @Option(
                "An information criterion; lr, sims-lr or wald to test down from max; portmanteau or lm to go up to the first order without autocorrelation; mspe for recursive forecasts; sieve for T^0.3 lags. All orders are compared on the sample that the longest leaves.")
        Rule criterion,

        @Option(value = "The fewest lags to try.", byDefault = "0", min = 0, max = 1000)
        int min,

        @Option(value = "The most lags to try.", byDefault = "8", min = 0, max = 1000)
        int max,

        @Option(
                value = "The size of each test. Default: 0.05.",
                min = 0,
                max = 1,
                onlyWith = "criterion=lr|sims-lr|wald|portmanteau|lm")
        Optional<Double> level,

        @Option(
                value = "Test each order against max, not against the next. Default: false.",
                onlyWith = "criterion=lr|sims-lr|wald")
        Optional<Boolean> againstMax,

        @Option(
                value = "The lags of the residuals to test. Default: max + 8 for portmanteau, 4 for lm.",
                min = 1,
                max = 1000,
                onlyWith = "criterion=portmanteau|lm")
        Optional<Integer> testLags,

        @Option(
                value = "The forecasts that mspe ranks. Default: one step ahead, from half the sample on.",
                onlyWith = "criterion=mspe")
        Optional<RecursiveForecasts> forecasts,

        @Option(
                "Chooses the order again in each bootstrap draw. The model then keeps the sample that the longest order leaves. Default: false.")
        Optional<Boolean> inDraws) {

    /** Below 1/3, so that p³/T vanishes (section 2.3.6). */
    private static final double SIEVE_RATE = 0.3;

    public enum Rule {
        AIC,
        HQC,
        SIC,
        FPE,
        LR,
        SIMS_LR,
        WALD,
        PORTMANTEAU,
        LM,
        MSPE,
        SIEVE
    }

    record Choice(int lags, Findings findings) {}

    public LagSearch {
        if (min > max) {
            throw new InputException("min", min + " is above max, " + max + ". Lower it, or raise max.");
        }
    }

    /**
     * @param longest the regression with {@code max} lags, whose leading regressors are those of every shorter order
     * @param excluded how many of its observations are taken out by a term of their own
     */
    Choice choose(LagRegression longest, int excluded, RunContext context) {
        LagOrders orders = new LagOrders(longest, min, excluded);
        Choice choice = apply(orders, longest);
        if (choice.lags() == max && min < max) {
            context.warn(
                    "lags-at-limit",
                    criterion.name().replace('_', ' ') + " chose " + max
                            + " lags, the most it was allowed. A longer order may fit better: raise model.lags.max.");
        }
        return new Choice(choice.lags(), orders.tables().withAll(choice.findings()));
    }

    /** The order alone, for a draw. */
    int order(Sample sample) {
        LagRegression longest = LagRegression.of(sample, max);
        return apply(new LagOrders(longest, min, sample.excluded()), longest).lags();
    }

    private Choice apply(LagOrders orders, LagRegression longest) {
        double size = level.orElse(0.05);
        return switch (criterion) {
            case AIC, HQC, SIC, FPE ->
                new Choice(orders.best(InformationCriterion.valueOf(criterion.name())), Findings.EMPTY);
            case LR, SIMS_LR, WALD -> orders.testDown(criterion, againstMax.orElse(false), size);
            case PORTMANTEAU ->
                orders.testUp(model -> SerialCorrelation.portmanteau(model, testLags.orElse(max + 8), true), size);
            case LM ->
                orders.testUp(
                        model -> SerialCorrelation.multiplier(model, 1, testLags.orElse(4))
                                .rao()
                                .test(),
                        size);
            case MSPE -> forecasts.orElse(RecursiveForecasts.USUAL).choose(longest.sample(), min, max);
            case SIEVE ->
                new Choice(
                        Math.max(min, Math.min(max, (int)
                                Math.ceil(Math.pow(longest.sample().dates().size(), SIEVE_RATE)))),
                        Findings.EMPTY);
        };
    }
}
