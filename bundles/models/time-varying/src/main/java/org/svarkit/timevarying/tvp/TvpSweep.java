package org.svarkit.timevarying.tvp;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.svarkit.common.volatility.LogChiSquareMixture;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.timevarying.SimulationSmoother;

/**
 * One Gibbs sweep of the time-varying VAR. Lag and contemporaneous coefficients are drawn without regard to the mixture components, so
 * these are drawn anew just before the volatilities (Del Negro and Primiceri 2015). In the order of 2005 they are drawn
 * after them, and kept at the end of the state. Holds working storage for one chain.
 */
final class TvpSweep implements BiConsumer<double[], RandomGenerator> {
    /** Distant knots move Q furthest, but fail where the coefficients drift fast. */
    private static final int[] KNOT_SPACINGS = {4, 8, 16};

    private final TvpLayout layout;
    private final boolean keepsComponents;
    private final int size;
    private final int count;
    private final int dates;
    private final double[][] rows;
    private final double[] offsets;
    private final SimulationSmoother coefficients;
    private final BridgeStep bridges;
    private final List<SimulationSmoother> contemporaneous;
    private final SimulationSmoother volatilities;

    /** 1/σ, residuals and log squared shocks, each [date][variable]. */
    private final double[][] weights;

    private final double[][] residuals;
    private final double[][] logSquares;

    TvpSweep(TvpLayout layout, TvpVar.Options options) {
        this.layout = layout;
        keepsComponents = options.algorithm() == TvpVar.Algorithm.PRIMICERI;
        size = layout.size();
        count = layout.regressors();
        dates = layout.sample().fittedRows();
        rows = NormalWishart.rows(layout.sample(), layout.lags());
        offsets = Arrays.stream(layout.volatilities().mean())
                .map(log -> options.volatility().offset(Math.exp(log)))
                .toArray();
        coefficients = SimulationSmoother.of(layout.coefficients(), size);
        bridges = new BridgeStep(layout.coefficients());
        // The order of 2005 has no posterior to keep, so other steps would change what it draws.
        BiFunction<RandomWalk, Integer, SimulationSmoother> smoother =
                keepsComponents ? SimulationSmoother::of : SimulationSmoother::collapsed;
        contemporaneous = layout.contemporaneous().stream()
                .map(link -> smoother.apply(link, 1))
                .toList();
        volatilities = smoother.apply(layout.volatilities(), size);
        weights = new double[dates][size];
        residuals = new double[dates][size];
        logSquares = new double[dates][size];
    }

    @Override
    public void accept(double[] state, RandomGenerator random) {
        for (int t = 0; t < dates; t++) {
            for (int i = 0; i < size; i++) {
                weights[t][i] = Math.exp(-state[layout.volatilities().at(t) + i] / 2);
            }
        }
        drawCoefficients(state, random);
        layout.coefficients().drawStepCovariance(state, random);
        if (!keepsComponents && layout.coefficients().steps().isPresent()) {
            bridges.move(state, KNOT_SPACINGS[random.nextInt(KNOT_SPACINGS.length)], this::logLikelihood, random);
        }
        findResiduals(state);
        for (int i = 1; i < size; i++) {
            drawLinks(i, state, random);
            layout.contemporaneous().get(i - 1).drawStepCovariance(state, random);
        }
        drawVolatilities(state, random);
        layout.volatilities().drawStepCovariance(state, random);
    }

    /** Row i of A y_t = A (I ⊗ x_t') b_t + σ_t ∘ ε_t involves the first i equations' coefficients. */
    private void drawCoefficients(double[] state, RandomGenerator random) {
        for (int t = 0; t < dates; t++) {
            double[] row = rows[t];
            for (int i = 0; i < size; i++) {
                double[] design = coefficients.observe(t, i, weights[t][i] * orthogonalised(state, t, i, row, count));
                for (int k = 0; k <= i; k++) {
                    double factor = weights[t][i]
                            * (k == i
                                    ? 1
                                    : state[layout.contemporaneous().get(i - 1).at(t) + k]);
                    for (int j = 0; j < count; j++) {
                        design[k * count + j] = factor * row[j];
                    }
                }
            }
        }
        coefficients.draw(state, random);
    }

    /** As a function of the lag coefficients. */
    private double logLikelihood(double[] state) {
        findResiduals(state);
        double squares = 0;
        for (int t = 0; t < dates; t++) {
            for (int i = 0; i < size; i++) {
                double shock = weights[t][i] * orthogonalised(state, t, i, residuals[t], 0);
                squares += shock * shock;
            }
        }
        return -squares / 2;
    }

    private void findResiduals(double[] state) {
        for (int t = 0; t < dates; t++) {
            double[] row = rows[t];
            for (int i = 0, cell = layout.coefficients().at(t); i < size; i++) {
                double residual = row[count + i];
                for (int j = 0; j < count; j++) {
                    residual -= state[cell++] * row[j];
                }
                residuals[t][i] = residual;
            }
        }
    }

    private void drawLinks(int equation, double[] state, RandomGenerator random) {
        SimulationSmoother smoother = contemporaneous.get(equation - 1);
        for (int t = 0; t < dates; t++) {
            double[] design = smoother.observe(t, 0, weights[t][equation] * residuals[t][equation]);
            for (int k = 0; k < equation; k++) {
                design[k] = -weights[t][equation] * residuals[t][k];
            }
        }
        smoother.draw(state, random);
    }

    private void drawVolatilities(double[] state, RandomGenerator random) {
        RandomWalk walk = layout.volatilities();
        for (int t = 0; t < dates; t++) {
            for (int i = 0; i < size; i++) {
                double shock = orthogonalised(state, t, i, residuals[t], 0);
                logSquares[t][i] = Math.log(shock * shock + offsets[i]);
                int component = keepsComponents
                        ? (int) state[walk.end() + t * size + i]
                        : LogChiSquareMixture.component(logSquares[t][i] - state[walk.at(t) + i], random.nextDouble());
                double weight = LogChiSquareMixture.weight(component);
                volatilities.observe(t, i, weight * (logSquares[t][i] - LogChiSquareMixture.mean(component)))[i] =
                        weight;
            }
        }
        volatilities.draw(state, random);
        for (int cell = 0; keepsComponents && cell < dates * size; cell++) {
            state[walk.end() + cell] = LogChiSquareMixture.component(
                    logSquares[cell / size][cell % size] - state[walk.at(0) + cell], random.nextDouble());
        }
    }

    /** A row of A times the values that start at an offset. */
    private double orthogonalised(double[] state, int date, int equation, double[] values, int offset) {
        double sum = values[offset + equation];
        for (int k = 0; k < equation; k++) {
            sum += state[layout.contemporaneous().get(equation - 1).at(date) + k] * values[offset + k];
        }
        return sum;
    }
}
