package org.svarkit.panels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.Scales;
import org.svarkit.numerics.sampling.Summaries;

/** The posterior of a global VAR. Its units are independent given their weakly exogenous foreign variables, and a state holds theirs one after the other. */
final class GlobalChain implements Posterior, Posterior.Gibbs {
    private final Sample sample;

    private final Units units;
    private final GlobalPrior prior;
    private final List<UnitChain> chains = new ArrayList<>();

    /** For each unit, [column of the stacked VAR, regressor]. */
    private final List<Matrix> regressors = new ArrayList<>();

    /** Where each unit's part of a state begins, and last its length. */
    private final int[] offsets;

    GlobalChain(Sample sample, GlobalRefit layout, GlobalPrior prior) {
        this.sample = sample;

        this.prior = prior;
        units = layout.units();
        offsets = new int[units.count() + 1];
        Matrix scales = Stacks.column(prior.scales()
                .map(given -> Scales.perVariable("prior.scales", Either.ofSecond(given), sample.variables()))
                .orElseGet(() -> Scales.variances(sample, 1, sample.dates().size())));
        Matrix targets = LagRegression.rawTargets(sample);
        Matrix data = Stacks.beside(LagRegression.rawRegressors(sample, sample.initialRows()), targets);
        for (int unit = 0; unit < units.count(); unit++) {
            Matrix own = layout.regressors(unit, sample);
            regressors.add(own);
            chains.add(new UnitChain(
                    sample,
                    LeastSquares.of(Algebra.times(data, own), Stacks.columns(targets, units.of(unit)))
                            .factor(),
                    layout.lags(),
                    scales.selectRows(units.of(unit)).toArray(),
                    Algebra.crossProduct(layout.averages().get(unit), scales).toArray(),
                    prior));
            offsets[unit + 1] = offsets[unit] + chains.get(unit).length();
        }
    }

    LinearModel estimate(RunContext context) {
        return model(prior.pilot().means(this, context))
                .with(Posterior.class, this)
                .withDetails(Findings.EMPTY
                        .with("estimate", "the means of a short chain")
                        .with("units", units.count()));
    }

    private LinearModel model(double[] state) {
        int size = units.series().size();
        double[][] errors = new double[size][size];
        Matrix[] equations = new Matrix[units.count()];
        double coefficients = 0;
        for (int unit = 0; unit < units.count(); unit++) {
            equations[unit] = Algebra.times(
                    regressors.get(unit),
                    chains.get(unit).coefficients(state, offsets[unit]).transpose());
            Matrix covariance = chains.get(unit).covariance(state, offsets[unit]);
            int[] places = units.of(unit);
            IntStream.range(0, places.length)
                    .forEach(i -> IntStream.range(0, places.length)
                            .forEach(j -> errors[places[i]][places[j]] = covariance.get(i, j)));
            coefficients += places.length * regressors.get(unit).columns();
        }
        return Stacked.of(Stacks.beside(equations), coefficients / size)
                .model(sample, units, Matrix.ofRows(errors), sample.fittedRows());
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return model(state);
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double[offsets[units.count()]];
        IntStream.range(0, units.count()).forEach(unit -> chains.get(unit).start(state, offsets[unit], random));
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> IntStream.range(0, units.count())
                .forEach(unit -> chains.get(unit).sweep(state, offsets[unit], random));
    }

    @Override
    public int usualThinning() {
        return prior.horseshoe() ? 5 : 1;
    }

    @Override
    public String name(int cell) {
        int unit = (int) Arrays.stream(offsets).filter(offset -> offset <= cell).count() - 1;
        return chains.get(unit).name(cell - offsets[unit]) + " of "
                + units.names().get(unit);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        return !prior.horseshoe()
                ? Findings.EMPTY
                : Findings.of(
                        "horseshoe",
                        Summaries.medians(
                                        states,
                                        (state, cell) -> Math.exp(state[
                                                        offsets[cell / 2]
                                                                + chains.get(cell / 2)
                                                                        .horseshoeAt()
                                                                + cell % 2]
                                                / 2),
                                        levels,
                                        new Axis("unit", units.names()),
                                        new Axis("lags", List.of("own", "other")))
                                .shownAs(Chart.TABLE, "The overall tightness that the data choose"));
    }
}
