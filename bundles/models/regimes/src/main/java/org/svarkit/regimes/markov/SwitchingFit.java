package org.svarkit.regimes.markov;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regimes.HamiltonFilter;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * Estimates a Markov-switching VAR, and orders its regimes: from the calmest if the covariance switches, and otherwise
 * by the mean of the first switching equation's variable.
 *
 * @param from in a draw, the estimate, from which one search starts
 */
record SwitchingFit(
        MarkovSwitchingVar.Options options,
        LocalShocks<?> scheme,
        Optional<SwitchingParameters> from,
        List<Regime> estimates)
        implements NonlinearRefit {
    private static final int FEW_DATES = 10;

    /** What the regimes are ordered by, with a rough variance. */
    private record Key(double value, double variance) {}

    @Override
    public NonlinearModel fit(Sample sample, RunContext context) {
        if (options.given().isPresent() && from.isPresent()) {
            throw new InputException(
                    "the model's parameters are given, so they have no sampling error. Drop 'given' or 'inference'.");
        }
        LinearModel linear = options.dynamics().linear(sample, context);
        SwitchingLikelihood likelihood = new SwitchingLikelihood(options, linear);
        Optional<Starts> starts = options.given().isPresent()
                ? Optional.empty()
                : Optional.of(from.map(estimate -> Starts.run(
                                1, context, "", (start, random) -> likelihood.climb(estimate, QuasiNewton.ROUGH)))
                        .orElseGet(() -> likelihood.search(options.starts(), context)));
        SwitchingParameters parameters = starts.map(
                        found -> ordered(likelihood.layout.at(found.best().point()), sample))
                .orElseGet(() -> MarkovSwitchingVar.parameters(options.given().orElseThrow(), options, sample));
        List<Regime> regimes = Regime.identify(parameters.linear(sample), scheme, estimates, context);
        Findings details = Findings.EMPTY;
        if (!context.isDraw()) {
            List<String> names = SwitchingModel.names(options.regimes());
            HamiltonFilter filter = parameters.byRegime(parameters.filter(sample));
            details = InformationCriteria.of(filter.logLikelihood(), likelihood.layout.count(), sample.fittedRows())
                    .with("linear_log_likelihood", InformationCriteria.logLikelihood(linear.rawResiduals()))
                    .withAll(starts.map(found -> found.report(context)).orElse(Findings.EMPTY))
                    .withAll(report(parameters, filter, sample))
                    .withAll(Regime.report(regimes, names, scheme));
            Regime.warnIfExplosive(regimes, names, context);
            starts.ifPresent(found -> warn(
                    parameters,
                    filter,
                    sample,
                    (likelihood.layout.coefficientCount - likelihood.layout.places[0].length)
                            / Math.max(1, options.regimes() - 1),
                    context));
        }
        return new SwitchingModel(
                sample,
                parameters,
                regimes,
                details,
                List.of(from.isPresent() ? this : new SwitchingFit(options, scheme, Optional.of(parameters), regimes)));
    }

    private List<Key> keys(SwitchingParameters parameters, HamiltonFilter filter, Sample sample) {
        int variable = options.equations()
                .filter(names -> !names.isEmpty())
                .map(names -> sample.variables().indexOf(names.get(0)))
                .orElse(0);
        double[] values = LagRegression.rawTargets(sample).column(variable);
        return IntStream.range(0, options.regimes())
                .mapToObj(m -> options.varying().contains(MarkovSwitchingVar.Part.COVARIANCE)
                        ? new Key(
                                Cholesky.ofResiduals(parameters.covariances().get(m))
                                        .logDeterminant(),
                                2 * parameters.size() / filter.dates(m))
                        : new Key(
                                Subspaces.dot(values, filter.smoothed()[m]) / filter.dates(m),
                                parameters.covariances().get(m).get(variable, variable) / filter.dates(m)))
                .toList();
    }

    private SwitchingParameters ordered(SwitchingParameters parameters, Sample sample) {
        if (options.absorbing()) {
            return parameters;
        }
        List<Key> keys = keys(parameters, parameters.byRegime(parameters.filter(sample)), sample);
        return parameters.reordered(IntStream.range(0, keys.size())
                .boxed()
                .sorted(Comparator.comparingDouble(m -> keys.get(m).value()))
                .mapToInt(m -> m)
                .toArray());
    }

    private void warn(
            SwitchingParameters parameters,
            HamiltonFilter filter,
            Sample sample,
            int ownCoefficients,
            RunContext context) {
        List<Key> keys = keys(parameters, filter, sample);
        for (int m = 0; m < options.regimes(); m++) {
            if (filter.dates(m) < FEW_DATES + (double) ownCoefficients / parameters.size()) {
                context.warn(
                        "small-regime",
                        "Regime " + (m + 1) + " holds only about " + Math.round(filter.dates(m))
                                + " dates, so it may describe a few outliers. Consider fewer regimes, or let less switch.");
            }
            if (m > 0
                    && !options.absorbing()
                    && keys.get(m).value() - keys.get(m - 1).value()
                            < 2
                                    * Math.sqrt(keys.get(m).variance()
                                            + keys.get(m - 1).variance())) {
                context.warn(
                        "labels-may-switch",
                        "Regimes " + m + " and " + (m + 1) + " barely differ in the "
                                + (options.varying().contains(MarkovSwitchingVar.Part.COVARIANCE)
                                        ? "size of their covariance"
                                        : "mean")
                                + " by which they are ordered, so their labels switch between draws and bands by regime mix them."
                                + " Use fewer regimes, or let only what differs switch.");
            }
        }
    }

    private Findings report(SwitchingParameters parameters, HamiltonFilter filter, Sample sample) {
        List<String> names = SwitchingModel.names(options.regimes());
        Axis regime = new Axis("regime", names);
        Findings findings = Findings.of("transition", parameters.chain().table(names))
                .with(
                        "expected_durations",
                        LabelledArray.of(
                                        IntStream.range(0, names.size())
                                                .mapToDouble(m -> 1
                                                        / (1
                                                                - parameters
                                                                        .chain()
                                                                        .transition()
                                                                        .get(m, m)))
                                                .map(duration -> Double.isFinite(duration) ? duration : Double.NaN)
                                                .toArray(),
                                        regime)
                                .shownAs(Chart.TABLE, "Expected duration of each regime"))
                .with("initial_probabilities", options.absorbing() ? "the first regime" : "the ergodic distribution")
                .withAll(filter.report(regime, sample.fittedDates()));
        if (options.varying().contains(MarkovSwitchingVar.Part.MEAN)) {
            findings = findings.with(
                    "means",
                    LabelledArray.of(
                                    Matrix.of(
                                            names.size(),
                                            parameters.size(),
                                            (m, i) -> parameters
                                                    .coefficients()
                                                    .get(m)
                                                    .get(i, 0)),
                                    regime,
                                    new Axis("variable", sample.variables()))
                            .shownAs(Chart.TABLE, "Means"));
        }
        for (int m = 1; options.absorbing() && m < names.size(); m++) {
            int later = m;
            int first = IntStream.range(0, sample.fittedRows())
                    .filter(t -> IntStream.range(later, names.size())
                                    .mapToDouble(j -> filter.smoothed()[j][t])
                                    .sum()
                            > 0.5)
                    .findFirst()
                    .orElse(-1);
            findings = findings.with(
                    "first_dates/" + names.get(m),
                    first < 0 ? "never" : sample.fittedDates().get(first).toString());
        }
        return findings;
    }
}
