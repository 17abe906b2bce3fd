package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Admissibility;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Step;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.LinearStep;
import org.svarkit.numerics.simulation.LocalShocks;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.RaoTest;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * A VAR plus weighted {@link Features}, by least squares. For curves it is penalised, which gives their posterior mean
 * for a given smoothness. The scheme sees the linear VAR's coefficients and this model's covariance.
 *
 * @param coefficients [equation, regressor]: the terms, the lags, then the features
 */
record SieveModel(
        SieveVar.Options options,
        Sample sample,
        Features features,
        Matrix coefficients,
        LocalShocks<?> scheme,
        Regime structure,
        Matrix shockHistory,
        Findings details,
        Optional<Posterior> posterior)
        implements LaneModel, NonlinearRefit, Admissibility {

    static SieveModel of(
            SieveVar.Options options, Sample sample, LocalShocks<?> scheme, List<Regime> estimate, RunContext context) {
        LinearModel linear = options.dynamics().linear(sample, context);
        Matrix plain = LagRegression.rawRegressors(sample, linear.lags());
        int terms = sample.terms().size();
        double[][] lags = Dense.rows(
                plain.block(0, terms, plain.rows(), plain.columns() - terms).transpose());
        Features features = Features.of(options, lags);
        Matrix added = features.ofRegressors(plain);
        LeastSquares partial = LeastSquares.of(plain, added);
        Ridge ridge = new Ridge(Algebra.minus(added, Algebra.times(plain, partial.coefficients())), plain.columns());
        double[] penalties = IntStream.range(0, linear.size())
                .mapToDouble(i -> features.knots() == 0
                        ? 0
                        : options.smoothness()
                                .orElseGet(() ->
                                        ridge.bestPenalty(linear.rawResiduals().column(i))))
                .toArray();
        Matrix weights = Stacks.rows(
                IntStream.range(0, linear.size())
                        .mapToObj(i -> ridge.coefficients(linear.rawResiduals().column(i), penalties[i]))
                        .toList(),
                features.count());
        Matrix coefficients = Stacks.beside(
                Algebra.minus(
                        Coefficients.of(linear),
                        Algebra.times(weights, partial.coefficients().transpose())),
                weights);
        Matrix residuals = Algebra.minus(
                LagRegression.rawTargets(sample), Algebra.times(Stacks.beside(plain, added), coefficients.transpose()));
        Regime structure = Regime.identify(
                        List.of(Regime.linear(
                                sample, Coefficients.of(linear), LongRunCovariance.autocovariance(residuals, 0))),
                        scheme,
                        estimate,
                        context)
                .get(0);
        Findings details = Findings.EMPTY;
        if (!context.isDraw()) {
            double effective =
                    Arrays.stream(penalties).map(ridge::effectiveCount).sum()
                            + linear.size() * (plain.columns() + (linear.size() + 1) / 2.0);
            Curves curves = new Curves(sample, features);
            details = InformationCriteria.of(
                            InformationCriteria.logLikelihood(residuals), Math.round(effective), plain.rows())
                    .with("lags", linear.lags())
                    .withAll(structure.report(scheme))
                    .with("curves", curves.of(coefficients))
                    .with("ranges", curves.ranges(features));
            if (features.knots() > 0) {
                details = details.with(
                        "smoothness",
                        LabelledArray.of(penalties, new Axis("equation", sample.variables()))
                                .shownAs(Chart.TABLE, "Smoothness of the curves"));
            }
            int rank = (int) Math.round(ridge.effectiveCount(0));
            if (rank > 0 && plain.columns() + rank + linear.size() < plain.rows()) {
                Matrix free = Algebra.minus(linear.rawResiduals(), ridge.fitted(linear.rawResiduals()));
                details = details.with(
                        "linearity_tests",
                        TestStatistic.table(
                                "Test that the model is linear",
                                Map.of(
                                        "F",
                                        RaoTest.of(
                                                        2
                                                                * (InformationCriteria.logLikelihood(free)
                                                                        - InformationCriteria.logLikelihood(
                                                                                linear.rawResiduals()))
                                                                / plain.rows(),
                                                        linear.size(),
                                                        rank,
                                                        plain.rows() - plain.columns() - rank)
                                                .test())));
            }
        }
        return new SieveModel(
                options,
                sample,
                features,
                coefficients,
                scheme,
                structure,
                structure.shocks(residuals),
                details,
                Optional.empty());
    }

    /** [date, regressor]. */
    Matrix regressors() {
        Matrix plain = LagRegression.rawRegressors(sample, options.dynamics().lags());
        return Stacks.beside(plain, features.ofRegressors(plain));
    }

    /** A posterior draw. The scheme sees the linear VAR that is nearest to its mean. */
    SieveModel drawn(Matrix drawn, Matrix covariance, RunContext context) {
        Matrix means = Algebra.times(regressors(), drawn.transpose());
        Matrix nearest = LeastSquares.of(
                        LagRegression.rawRegressors(sample, options.dynamics().lags()), means)
                .coefficients();
        Regime own = Regime.identify(
                        List.of(Regime.linear(sample, nearest.transpose(), covariance)),
                        scheme,
                        List.of(structure),
                        context)
                .get(0);
        return new SieveModel(
                options,
                sample,
                features,
                drawn,
                scheme,
                own,
                own.shocks(Algebra.minus(LagRegression.rawTargets(sample), means)),
                Findings.EMPTY,
                Optional.empty());
    }

    SieveModel withPosterior(RunContext context) {
        return new SieveModel(
                options,
                sample,
                features,
                coefficients,
                scheme,
                structure,
                shockHistory,
                details,
                Optional.of(new AdditiveChain(this, context)));
    }

    @Override
    public <T> Optional<T> facet(Class<T> type) {
        return type == Posterior.class ? posterior.map(type::cast) : LaneModel.super.facet(type);
    }

    @Override
    public List<String> shocks() {
        return structure.structure().shocks();
    }

    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        return of(options, other, scheme, List.of(structure), context);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        LinearStep linear = new LinearStep(coefficients, sample.terms().size(), structure.impact());
        return new LagSimulator(history, options.dynamics().lags()) {
            @Override
            protected void advance(Step step, double[][] next) {
                double[][] inputs = Arrays.copyOf(step.lags(), step.lags().length + features.count());
                System.arraycopy(features.at(step.lags()), 0, inputs, step.lags().length, features.count());
                linear.apply(step.terms(), inputs, step.shocks(), next);
            }
        };
    }

    @Override
    public OptionalDouble logShare() {
        return LocalShocks.logShare(Stream.of(structure.structure()));
    }
}
