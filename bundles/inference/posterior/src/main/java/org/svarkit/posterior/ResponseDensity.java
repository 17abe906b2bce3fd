package org.svarkit.posterior;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.NormalWishart;

/**
 * The posterior density of the responses at horizons 0 to p, up to a constant (Kilian and Lütkepohl 2017, sections
 * 12.11.2 and 13.6.3), under a conjugate posterior and a uniform rotation. For s identified shocks with impact b,
 * all else integrates out. The responses after impact are A·X, where X holds the earlier responses, so with
 * E = (A − Ā)X, S̃ = S + E(X'VX)⁻¹E' and Q = b'S̃⁻¹b the density is
 * det(X'VX)^(−K/2) · (det S̃ · det Q)^(−(τ + ps + s)/2) · exp(−tr Q⁻¹/2).
 * For s = K that is f(A, Σ)·det(Σ)^(−(Kp − 1)/2), the form of Inoue and Kilian's corrigendum.
 */
final class ResponseDensity {
    private static final double ZERO = 1e-9;

    private final NormalWishart posterior;
    private final Matrix mean;
    private final Matrix scale;

    /** @param posterior of the slopes and Σ alone */
    ResponseDensity(NormalWishart posterior) {
        this.posterior = posterior;
        mean = posterior.mean();
        scale = posterior.scale();
    }

    static double[] negativeLogs(FittedAnalysis analysis, Draws draws, IntFunction<Model> models, RunContext context) {
        LinearModel estimate = analysis.subject().linearEstimate();
        NormalWishart all = estimate.facet(NormalWishart.class)
                .filter(known -> estimate.facet(Posterior.class)
                        .flatMap(Posterior::simulation)
                        .isEmpty())
                .orElseThrow(() -> refusal("a conjugate prior with fixed hyperparameters"));
        ResponseDensity density = new ResponseDensity(
                all.withoutFirst(all.regressors() - estimate.slopes().columns()));
        FittedAnalysis.Statistic impact = analysis.statistics().stream()
                .filter(statistic -> statistic.path().equals("identification/impact"))
                .findFirst()
                .orElseThrow(() -> refusal("identified shocks"));
        int size = estimate.size();
        IntFunction<Matrix> impacts = draw -> Matrix.rowMajor(
                size,
                impact.estimate().size() / size,
                Arrays.copyOfRange(
                        draws.row(draw),
                        impact.offset(),
                        impact.offset() + impact.estimate().size()));
        Matrix first = Subspaces.unitRows(impacts.apply(0));
        int[] powers =
                analysis.needs().contains(Feature.IDENTIFIED_SET) ? unrestricted(first, draws) : recursive(first);
        double[] negatives = new double[draws.count()];
        context.inParallel(negatives.length, draw -> {
            Matrix own = impacts.apply(draw);
            negatives[draw] = -density.log(((LinearModel) models.apply(draws.stream(draw))).slopes(), own);
            double[] cells = own.block(0, 0, own.rows(), size).toArray();
            for (int cell = 0; cell < powers.length; cell++) {
                negatives[draw] -= powers[cell] == 0 ? 0 : powers[cell] * Math.log(Math.abs(cells[cell]));
            }
        });
        return negatives;
    }

    double log(Matrix slopes, Matrix impact) {
        int size = impact.rows();
        int shocks = impact.columns();
        int lags = slopes.columns() / size;
        double logDensity = 0;
        Matrix widened = scale;
        if (lags > 0) {
            Cube responses = Cube.adopt(size, shocks, lags, Paths.responses(slopes, impact, lags - 1));
            Matrix earlier = IntStream.range(0, lags)
                    .mapToObj(lag -> Cube.of(
                                    size,
                                    lags,
                                    shocks,
                                    (i, step, j) -> step < lag ? 0 : responses.get(i, j, step - lag))
                            .unfolded())
                    .reduce(Stacks::above)
                    .orElseThrow();
            double[][] root = new double[shocks * lags][shocks * lags];
            Dense.absorb(root, Dense.rows(posterior.spreadOf(earlier)));
            double[][] errors = Dense.rows(Algebra.times(Algebra.minus(slopes, mean), earlier));
            for (double[] row : errors) {
                Dense.solveTransposed(root, row);
            }
            Matrix whitened = Matrix.ofRows(errors).transpose();
            widened = Algebra.plus(scale, Algebra.crossProduct(whitened, whitened));
            logDensity = -size * Dense.logDiagonal(root, 0, root.length);
        }
        Cholesky factor = Cholesky.ofResiduals(widened);
        Matrix standard = factor.whiten(impact);
        Cholesky gram = Cholesky.ofResiduals(Algebra.crossProduct(standard, standard));
        Matrix inverse = gram.inverse();
        return logDensity
                - (posterior.degreesOfFreedom() + shocks * (lags + 1))
                        / 2
                        * (factor.logDeterminant() + gram.logDeterminant())
                - IntStream.range(0, shocks).mapToDouble(j -> inverse.get(j, j)).sum() / 2;
    }

    private static int[] unrestricted(Matrix impact, Draws draws) {
        if (draws.summary().number("effective_draws") < draws.count() * (1 - ZERO)
                || Arrays.stream(impact.toArray()).anyMatch(cell -> Math.abs(cell) < ZERO)) {
            throw refusal("sign restrictions without zeros or narratives");
        }
        return new int[0];
    }

    /** The power of each cell in ∏ P_ii^(K − i), by which a Cholesky factor's Jacobian differs from a rotation's. */
    private static int[] recursive(Matrix impact) {
        int size = impact.rows();
        int[] powers = new int[size * size];
        Set<Integer> columns = new HashSet<>();
        for (int place = 1; place <= size; place++) {
            int before = columns.size();
            for (int i = 0; i < size && impact.columns() == size && columns.size() == before; i++) {
                double[] row = impact.row(i);
                int[] added = IntStream.range(0, size)
                        .filter(j -> Math.abs(row[j]) > ZERO && !columns.contains(j))
                        .toArray();
                if (added.length == 1) {
                    columns.add(added[0]);
                    powers[i * size + added[0]] = size - place;
                }
            }
            if (columns.size() == before) {
                throw refusal("a recursive scheme or sign restrictions");
            }
        }
        return powers;
    }

    private static InputException refusal(String need) {
        return new InputException(
                "joint.ranking", "the density of the responses needs " + need + ". Rank by a loss, such as absolute.");
    }
}
