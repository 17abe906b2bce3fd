package org.svarkit.var;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.TestStatistic;

/** The VARs with {@code min} to {@code longest.lags()} lags on one sample, and the rules that compare their fits. */
record LagOrders(LagRegression longest, int min, int excluded) {

    int best(InformationCriterion criterion) {
        return min
                + smallest(orders().mapToDouble(lags -> score(criterion, lags)).toArray());
    }

    Findings tables() {
        List<InformationCriterion> all = List.of(InformationCriterion.values());
        Axis criteria = new Axis(
                "criterion", all.stream().map(InformationCriterion::key).toList());
        Axis lags = Axis.range("lags", min, longest.lags());
        Matrix table = Matrix.of(lags.size(), all.size(), (row, column) -> {
            double score = score(all.get(column), min + row);
            return all.get(column) == InformationCriterion.FPE ? Math.exp(score) : score;
        });
        double[] likelihoods = orders().mapToDouble(order -> Gaussian.logLikelihood(product(order), dates()))
                .toArray();
        return Findings.of(
                        "lag_criteria",
                        LabelledArray.of(table, lags, criteria).shownAs(Chart.TABLE, "Information criteria"))
                .with(
                        "lags_chosen",
                        LabelledArray.of(all.stream().mapToDouble(this::best).toArray(), criteria)
                                .shownAs(Chart.TABLE, "Lags that each criterion chooses"))
                .with(
                        "lag_log_likelihoods",
                        LabelledArray.of(likelihoods, lags).shownAs(Chart.TABLE, "Log-likelihood of each order"));
    }

    /** The longest order whose last lag, or whose lags from there to the longest, are significant (section 2.6.1). */
    LagSearch.Choice testDown(LagSearch.Rule rule, boolean againstMax, double level) {
        List<TestStatistic> tests = orders().skip(1)
                .mapToObj(lags -> test(rule, lags - 1, againstMax ? longest.lags() : lags))
                .toList();
        return new LagSearch.Choice(
                orders().skip(1)
                        .filter(lags -> tests.get(lags - min - 1).pValue() < level)
                        .max()
                        .orElse(min),
                Findings.of(
                        "lag_tests",
                        TestStatistic.table(
                                "Tests that one lag fewer is enough",
                                tests,
                                Axis.range("lags", min + 1, longest.lags()))));
    }

    /** The shortest order whose residuals pass the test (section 2.6.2). */
    LagSearch.Choice testUp(Function<LinearModel, TestStatistic> test, double level) {
        List<TestStatistic> tests = orders().mapToObj(lags ->
                        test.apply(LagRegression.of(longest.sample(), lags).model(dates())))
                .toList();
        return new LagSearch.Choice(
                orders().filter(lags -> tests.get(lags - min).pValue() >= level)
                        .min()
                        .orElse(longest.lags()),
                Findings.of(
                        "lag_tests",
                        TestStatistic.table(
                                "Tests for autocorrelation at each order",
                                tests,
                                Axis.range("lags", min, longest.lags()))));
    }

    static int smallest(double[] values) {
        return IntStream.range(0, values.length)
                .reduce((best, next) -> values[next] < values[best] ? next : best)
                .orElseThrow();
    }

    private TestStatistic test(LagSearch.Rule rule, int shorter, int longer) {
        double distance = rule == LagSearch.Rule.WALD
                ? Gaussian.traceOfRatio(product(longer), product(shorter)) - size()
                : Gaussian.logDeterminant(product(shorter), dates())
                        - Gaussian.logDeterminant(product(longer), dates());
        return TestStatistic.chiSquare(
                (dates() - (rule == LagSearch.Rule.LR ? 0 : regressors(longer))) * distance,
                size() * size() * (longer - shorter));
    }

    private double score(InformationCriterion criterion, int lags) {
        return criterion.score(Gaussian.logDeterminant(product(lags), dates()), size(), regressors(lags), dates());
    }

    private IntStream orders() {
        return IntStream.rangeClosed(min, longest.lags());
    }

    private Matrix product(int lags) {
        return longest.fit().residualCrossProduct(regressors(lags) + excluded);
    }

    private int regressors(int lags) {
        return longest.sample().terms().size() - excluded + size() * lags;
    }

    private int dates() {
        return longest.sample().fittedRows() - excluded;
    }

    private int size() {
        return longest.sample().variables().size();
    }
}
