package org.svarkit.projections.linear;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.Resampler;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Band;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.numerics.uncertainty.SlopeBias;
import org.svarkit.projections.core.Response;
import org.svarkit.projections.core.ShockSize;

/**
 * Percentile-t bands for lag-augmented projections (Montiel Olea and Plagborg-Møller 2021, section 5). A VAR in the controls, corrected for
 * bias, generates samples from its residuals times normal multipliers. In each, the t-ratios are centred on that VAR's responses, which are
 * the truth there.
 */
final class WildPercentileT {
    private final String impulse;
    private final ProjectionOptions options;
    private final ShockSize size;
    private final LinearModel generator;

    WildPercentileT(Dataset data, String impulse, ProjectionOptions options, ShockSize size) {
        this.impulse = impulse;
        this.options = options;
        this.size = size;
        List<String> controls = options.controls().orElse(options.variables());
        List<String> all = Stream.of(controls, options.variables(), options.before(), List.of(impulse))
                .flatMap(List::stream)
                .distinct()
                .toList();
        generator = generator(
                new Design(all, List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, options.lags()),
                controls.size());
    }

    /** Every series depends on the lags of the first few alone, as it does in the projections. The residuals stay those of least squares. */
    private static LinearModel generator(Sample sample, int controls) {
        int lags = sample.initialRows();
        int all = sample.variables().size();
        Sample own = new Sample(
                sample.variables().subList(0, controls),
                sample.dates(),
                sample.values().block(0, 0, sample.dates().size(), controls),
                lags,
                sample.terms());
        Matrix regressors = LagRegression.rawRegressors(own, lags);
        Matrix targets = LagRegression.rawTargets(sample);
        Matrix fitted = LeastSquares.of(regressors, targets).coefficients();
        Matrix residuals = Algebra.minus(targets, Algebra.times(regressors, fitted));
        double divisor = targets.rows() - regressors.columns();
        Matrix coefficients = Stacks.above(
                Coefficients.of(SlopeBias.removePope(LagRegression.of(own, lags).model(divisor))
                        .model()),
                fitted.transpose().block(controls, 0, all - controls, regressors.columns()));
        return new LinearModel(
                        sample,
                        Cube.of(
                                        all,
                                        lags,
                                        all,
                                        (i, lag, j) -> j < controls ? coefficients.get(i, 1 + lag * controls + j) : 0)
                                .unfolded(),
                        Stacks.columns(coefficients, 0),
                        new LinearModel.Covariance(
                                Algebra.scaled(1 / divisor, Algebra.crossProduct(residuals, residuals)),
                                divisor,
                                regressors.columns()))
                .withResiduals(residuals);
    }

    /** What the projections estimate in the generator, by variable and then by horizon. */
    private double[] truth() {
        List<String> names = generator.variables();
        Matrix residuals = generator.rawResiduals();
        int[] held = Stream.concat(Stream.of(impulse), options.before().stream())
                .mapToInt(names::indexOf)
                .toArray();
        Matrix impact = LeastSquares.of(Stacks.columns(residuals, held), residuals)
                .coefficients()
                .block(0, 0, 1, names.size())
                .transpose();
        int steps = options.horizon() + 1;
        double[] paths = Paths.responses(
                generator.slopes(),
                Algebra.scaled(size.impact() / impact.get(names.indexOf(size.variable()), 0), impact),
                options.horizon());
        options.cumulate().forEach(name -> Paths.cumulate(paths, names.indexOf(name) * steps, steps));
        return Matrix.adopt(names.size(), steps, paths)
                .selectRows(
                        options.variables().stream().mapToInt(names::indexOf).toArray())
                .toArray();
    }

    /** @param joint whether a band covers a whole path, by the largest absolute t-ratio along it; otherwise it is equal-tailed */
    List<Band> bands(List<Response> responses, int draws, boolean joint, List<Double> levels, RunContext context) {
        double[] values = Response.values(responses);
        double[] errors = Response.standardErrors(responses);
        int steps = options.horizon() + 1;
        Matrix drawn = Stacks.rows(ratios(draws, context), values.length);
        return levels.stream()
                .map(level -> {
                    double[] lower = new double[values.length];
                    double[] upper = new double[values.length];
                    double[] ends = new double[2];
                    for (int cell = 0; cell < values.length; cell++) {
                        if (!joint) {
                            ends = new Quantiles(draws, (1 - level) / 2, (1 + level) / 2).of(drawn.column(cell));
                        } else if (cell % steps == 0) {
                            ends = symmetric(drawn.block(0, cell, draws, steps), level);
                        }
                        lower[cell] = values[cell] - ends[1] * errors[cell];
                        upper[cell] = values[cell] - ends[0] * errors[cell];
                    }
                    return new Band(level, lower, upper);
                })
                .toList();
    }

    private static double[] symmetric(Matrix path, double level) {
        double critical = new Quantiles(path.rows(), level)
                .of(IntStream.range(0, path.rows())
                        .mapToDouble(draw -> Algebra.maxAbs(path.block(draw, 0, 1, path.columns())))
                        .toArray())[0];
        return new double[] {-critical, critical};
    }

    private List<double[]> ratios(int draws, RunContext context) {
        Sample actual = generator.sample();
        double[] truth = truth();
        int steps = options.horizon() + 1;
        ErrorDraws wild = ErrorDraws.wild(generator, false, RandomGenerator::nextGaussian, 1);
        Resampler.Scheme fromAnyDate = random -> wild.draw(
                actual.values().block(random.nextInt(actual.fittedRows() + 1), 0, options.lags(), generator.size()),
                random);
        return context.resampler().samples(generator, fromAnyDate, draws, sample -> {
            ImpulseProjections projections = new ImpulseProjections(
                    Dataset.of(sample.dates().first(), sample.variables(), sample.values()), impulse, options);
            List<Response> responses =
                    projections.scaled(projections.fit(projections.origins()).responses(), size);
            double[] errors = Response.standardErrors(responses);
            return IntStream.range(0, truth.length)
                    .mapToDouble(cell -> cell % steps == 0
                                    && isFixedOnImpact(options.variables().get(cell / steps))
                            ? 0
                            : (responses.get(cell).value() - truth[cell]) / errors[cell])
                    .toArray();
        });
    }

    private boolean isFixedOnImpact(String variable) {
        return variable.equals(size.variable()) || options.before().contains(variable);
    }
}
