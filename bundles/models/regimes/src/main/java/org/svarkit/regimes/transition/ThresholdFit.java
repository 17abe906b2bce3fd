package org.svarkit.regimes.transition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.lanes.RowKernels;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.simulation.LocalShocks;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * Finds the thresholds by trying every split, and fits each regime by least squares.
 *
 * @param named the transition, unless it is the cointegrating relation
 * @param estimates in a draw, the estimate's regimes
 */
record ThresholdFit(
        ThresholdVar.Options options, Optional<Transition> named, LocalShocks<?> scheme, List<Regime> estimates)
        implements NonlinearRefit {
    private static final int FEW_DEGREES_OF_FREEDOM = 10;

    private record Candidate(
            RegimeRegression form, Transition transition, Splits.Order order, int[] cuts, double loss) {

        int[] rows(int regime) {
            return Arrays.copyOfRange(
                    order.rows(),
                    regime == 0 ? 0 : cuts[regime - 1],
                    regime == cuts.length ? order.rows().length : cuts[regime]);
        }
    }

    @Override
    public NonlinearModel fit(Sample sample, RunContext context) {
        int lags = options.dynamics().lags();
        Candidate best = options.errorCorrection()
                .map(relation -> relation.candidates(sample, lags).stream().map(Optional::of))
                .orElse(Stream.of(Optional.empty()))
                .map(beta -> candidate(RegimeRegression.of(sample, lags, beta), context))
                .min(Comparator.comparingDouble(Candidate::loss))
                .orElseThrow();
        if (!Double.isFinite(best.loss())) {
            throw new NoSolutionException(
                    options.thresholds().isPresent()
                            ? "The thresholds leave a regime with too few dates, or with regressors that do not vary in it. The transition runs from "
                                    + best.order().sorted()[0] + " to "
                                    + best.order().sorted()[sample.fittedRows() - 1]
                                    + ". Move them, or use fewer lags."
                            : "No threshold leaves each regime the "
                                    + best.order().fewest() + " of " + sample.fittedRows()
                                    + " dates that it needs, with regressors that vary in it. Use fewer lags or regimes, or a smaller 'trim'.");
        }
        RegimeRegression form = best.form();
        int count = best.cuts().length + 1;
        List<LeastSquares> fits = IntStream.range(0, count)
                .mapToObj(best::rows)
                .map(rows -> LeastSquares.of(
                        form.regressors().selectRows(rows), form.targets().selectRows(rows)))
                .toList();
        Matrix pooled = fits.stream()
                .map(LeastSquares::residualCrossProduct)
                .reduce(Algebra::plus)
                .orElseThrow();
        boolean common = options.covariance() == ThresholdVar.Covariance.COMMON;
        List<Regime> regimes = Regime.identify(
                IntStream.range(0, count)
                        .mapToObj(m -> form.inLevels(
                                fits.get(m).coefficients(),
                                common
                                        ? Algebra.scaled(1.0 / sample.fittedRows(), pooled)
                                        : Algebra.scaled(
                                                1.0 / best.rows(m).length,
                                                fits.get(m).residualCrossProduct())))
                        .toList(),
                scheme,
                estimates,
                context);
        int[] assigned = new int[sample.fittedRows()];
        IntStream.range(0, count).forEach(m -> Arrays.stream(best.rows(m)).forEach(t -> assigned[t] = m));
        List<Matrix> shocks = regimes.stream()
                .map(regime -> regime.shocks(regime.model().rawResiduals()))
                .toList();
        double[] thresholds = IntStream.range(0, count - 1)
                .mapToDouble(j -> options.thresholds()
                        .map(given -> given.get(j))
                        .orElse(best.order().sorted()[best.cuts()[j] - 1]))
                .toArray();
        int[] equations = IntStream.range(0, sample.variables().size()).toArray();
        List<String> names = count == 2
                ? List.of("low", "high")
                : count == 3
                        ? List.of("low", "middle", "high")
                        : IntStream.rangeClosed(1, count)
                                .mapToObj(m -> "regime " + m)
                                .toList();
        return new TransitionModel(
                sample,
                names,
                regimes,
                IntStream.range(1, count)
                        .mapToObj(m -> new TransitionModel.Switch(
                                best.transition(),
                                m,
                                equations,
                                values -> RowKernels.markAbove(thresholds[m - 1], values),
                                true))
                        .toList(),
                assigned,
                Matrix.of(
                        assigned.length,
                        equations.length,
                        (t, k) -> shocks.get(assigned[t]).get(t, k)),
                context.isDraw()
                        ? Findings.EMPTY
                        : report(best, fits, names, thresholds, assigned, context)
                                .withAll(Regime.report(regimes, names, scheme))
                                .withAll(warnings(best, regimes, names, context)),
                new ThresholdFit(options, named, scheme, estimates.isEmpty() ? regimes : estimates));
    }

    private Candidate candidate(RegimeRegression form, RunContext context) {
        Transition transition =
                named.orElseGet(() -> Transition.ofSum("relation", form.beta().orElseThrow(), options.timing()));
        int dates = form.targets().rows();
        int needed = form.regressors().columns() + form.targets().columns() + 1;
        Splits.Order order =
                Splits.Order.of(transition.values(form.sample()), Math.max(needed, (int) (options.trim() * dates) + 1));
        RegimeRegression plain = form.orthonormal();
        Splits splits = new Splits(plain.regressors(), order);
        Splits.Best best = options.thresholds()
                .map(given -> {
                    int[] cuts = given.stream()
                            .mapToInt(threshold -> (int) Arrays.stream(order.sorted())
                                    .filter(value -> value <= threshold)
                                    .count())
                            .toArray();
                    boolean enough = IntStream.rangeClosed(0, cuts.length)
                            .allMatch(m -> (m == cuts.length ? dates : cuts[m]) - (m == 0 ? 0 : cuts[m - 1]) >= needed);
                    return new Splits.Best(
                            cuts, enough ? splits.loss(plain.targets(), cuts, options.loss()) : Double.NaN);
                })
                .orElseGet(() -> splits.search(plain.targets(), options.regimes(), options.loss(), context));
        return new Candidate(form, transition, order, best.cuts(), best.loss());
    }

    private Findings report(
            Candidate best,
            List<LeastSquares> fits,
            List<String> names,
            double[] thresholds,
            int[] assigned,
            RunContext context) {
        Sample sample = best.form().sample();
        int size = sample.variables().size();
        int count = names.size();
        boolean common = options.covariance() == ThresholdVar.Covariance.COMMON;
        Matrix pooled = fits.stream()
                .map(LeastSquares::residualCrossProduct)
                .reduce(Algebra::plus)
                .orElseThrow();
        double logLikelihood = common
                ? Gaussian.logLikelihood(pooled, assigned.length)
                : IntStream.range(0, count)
                        .mapToDouble(
                                m -> Gaussian.logLikelihood(fits.get(m).residualCrossProduct(), best.rows(m).length))
                        .sum();
        int parameters = count * size * best.form().regressors().columns()
                + (common ? 1 : count) * size * (size + 1) / 2
                + (options.thresholds().isPresent() ? 0 : count - 1)
                + (options.errorCorrection()
                                .filter(relation -> relation.beta().isEmpty())
                                .isPresent()
                        ? size - 1
                        : 0);
        RegimeRegression plain = best.form().orthonormal();
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        if (best.order().cuts().length > 0) {
            tests.put("sup LR", LinearityTests.supRatio(plain, best.order(), options.testDraws(), context));
            LinearityTests.supLagrange(plain, best.order(), options.testDraws(), context)
                    .ifPresent(test -> tests.put("sup LM", test));
        }
        tests.putAll(LinearityTests.polynomial(plain, best.transition().values(sample)));
        if (tests.getOrDefault("sup LR", TestStatistic.chiSquare(Double.POSITIVE_INFINITY, 1))
                                .pValue()
                        > 0.1
                && options.thresholds().isEmpty()) {
            context.warn(
                    "linearity-not-rejected",
                    "The sup-LR test does not reject linear coefficients at 10%, so the threshold and the differences between the regimes may be chance."
                            + " Compare with the model var, or try another 'transition'.");
        }
        Axis regime = new Axis("regime", names);
        return InformationCriteria.of(logLikelihood, parameters, assigned.length)
                .with(
                        "squared_residuals",
                        IntStream.range(0, size)
                                .mapToDouble(i -> pooled.get(i, i))
                                .sum())
                .with(
                        "thresholds",
                        LabelledArray.of(thresholds, new Axis("above", names.subList(0, count - 1)))
                                .shownAs(Chart.TABLE, "Thresholds"))
                .with(
                        "regime_dates",
                        LabelledArray.of(
                                        IntStream.range(0, count)
                                                .mapToDouble(m -> best.rows(m).length)
                                                .toArray(),
                                        regime)
                                .shownAs(Chart.TABLE, "Dates in each regime"))
                .with("linearity_tests", TestStatistic.table(LinearityTests.TITLE, tests))
                .with(
                        "regimes",
                        LabelledArray.of(
                                        Matrix.of(count, assigned.length, (m, t) -> assigned[t] == m ? 1 : 0),
                                        regime,
                                        Axis.dates(sample.fittedDates()))
                                .shownAs(Chart.PROBABILITIES, "Regimes"))
                .withAll(best.form()
                        .report(
                                names,
                                fits.stream().map(LeastSquares::coefficients).toList(),
                                options.dynamics().lags()));
    }

    private Findings warnings(Candidate best, List<Regime> regimes, List<String> names, RunContext context) {
        int regressors = best.form().regressors().columns();
        for (int m = 0; m < names.size(); m++) {
            if (best.rows(m).length < Math.max(2 * regressors, regressors + FEW_DEGREES_OF_FREEDOM)) {
                context.warn(
                        "small-regime",
                        "The regime '" + names.get(m) + "' has " + best.rows(m).length + " dates for " + regressors
                                + " coefficients in each equation, so it is estimated very imprecisely. Consider fewer lags or a larger 'trim'.");
            }
        }
        int[] allowed = best.order().cuts();
        if (options.thresholds().isEmpty()
                && (best.cuts()[0] == allowed[0]
                        || best.cuts()[best.cuts().length - 1] == allowed[allowed.length - 1])) {
            context.warn(
                    "threshold-at-edge",
                    "A threshold lies at the edge of the range that 'trim' allows, so the best one may lie outside it, or a few extreme dates drive it."
                            + " Try another 'trim', and see whether it moves.");
        }
        options.errorCorrection()
                .flatMap(Relation::search)
                .filter(ends -> ends.stream()
                        .anyMatch(end -> Math.abs(end - best.form().beta().orElseThrow()[1])
                                < 1e-9 * (ends.get(1) - ends.get(0))))
                .ifPresent(ends ->
                        context.warn("relation-at-edge", "The best relation lies at an end of 'search'. Widen it."));
        best.transition().warnIfExternal(context);
        Regime.warnIfExplosive(regimes, names, context);
        return Findings.of(
                "transition_variable", best.transition().chart(best.form().sample()));
    }
}
