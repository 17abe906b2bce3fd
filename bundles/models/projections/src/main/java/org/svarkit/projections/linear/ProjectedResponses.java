package org.svarkit.projections.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.ErrorFactor;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;

/**
 * The projections of a linear model's variables, weighted as its own regression is, for any impact.
 *
 * @param covariances by horizon and then by variable, that of its row of Φ_h
 * @param factors likewise, [error, source]: the same independent sources drive all rows, which gives their correlations
 */
record ProjectedResponses(List<Matrix> multipliers, List<List<Matrix>> covariances, List<List<Matrix>> factors) {

    int steps() {
        return multipliers.size();
    }

    Cube responses(Matrix impact) {
        return Cube.ofLayers(multipliers.stream()
                .map(multiplier -> Algebra.times(multiplier, impact))
                .toList());
    }

    LabelledArray responses(StructuralModel structure) {
        return LabelledArray.of(
                        responses(structure.impact()),
                        new Axis("variable", structure.model().variables()),
                        new Axis("shock", structure.shocks()),
                        Axis.range("horizon", 0, steps() - 1))
                .shownAs(Chart.LINES, "Local projections");
    }

    /** Given the impact b: √(b'Vb). */
    double standardError(int variable, double[] impact, int horizon) {
        return Math.sqrt(Math.max(
                0,
                Subspaces.dot(
                        impact,
                        Algebra.times(covariances.get(horizon).get(variable), Stacks.column(impact))
                                .toArray())));
    }

    double[] standardErrors(Matrix impact) {
        return Cube.of(
                        impact.rows(),
                        impact.columns(),
                        steps(),
                        (variable, shock, h) -> standardError(variable, impact.column(shock), h))
                .toArray();
    }

    /** The joint errors of the responses, given the impact. */
    ErrorFactor errors(Matrix impact) {
        List<double[]> columns = new ArrayList<>();
        int sources = factors.stream()
                .mapToInt(byVariable -> byVariable.get(0).columns())
                .max()
                .orElseThrow();
        for (int variable = 0; variable < impact.rows(); variable++) {
            int row = variable;
            List<Matrix> byHorizon = factors.stream()
                    .map(byVariable -> Algebra.crossProduct(impact, byVariable.get(row)))
                    .toList();
            IntStream.range(0, impact.columns())
                    .forEach(shock ->
                            byHorizon.forEach(shares -> columns.add(Arrays.copyOf(shares.row(shock), sources))));
        }
        return new ErrorFactor(columns).scaledTo(standardErrors(impact));
    }

    static ProjectedResponses of(LinearModel model, VarProjections.Options options) {
        Sample fitted = model.sample();
        int lags = options.lags().orElse(Math.max(1, model.lags()));
        int horizon = options.horizon();
        String tooFew = "the last projection would have too few observations for its " + lags
                + " lags. Use a shorter horizon or fewer lags.";
        int initial = Math.max(lags, fitted.initialRows());
        if (initial + Math.max(1, horizon) > fitted.dates().size()) {
            throw new InputException("horizon", tooFew);
        }
        Sample sample = new Sample(fitted.variables(), fitted.dates(), fitted.values(), initial, fitted.terms());
        Regression regression = model.regression();
        List<double[]> weights = IntStream.range(0, Math.max(1, horizon))
                .mapToObj(regression::leadWeights)
                .map(all -> Arrays.copyOfRange(all, initial - fitted.initialRows(), all.length))
                .toList();
        long observations = Arrays.stream(weights.get(weights.size() - 1))
                .filter(weight -> weight > 0)
                .count();
        if (observations <= Columns.terms(sample).size() + (long) model.size() * lags + 1) {
            throw new InputException("horizon", tooFew);
        }
        boolean gls = options.estimation() == VarProjections.Estimation.GLS;
        ReducedFormProjections multipliers = new ReducedFormProjections(
                sample,
                lags,
                horizon,
                gls,
                Origins.range(0, sample.fittedRows()),
                lead -> row -> weights.get(lead)[row]);
        List<List<Matrix>> influence = gls ? multipliers.influenceOfErrors() : multipliers.influenceOfOrigins();
        return new ProjectedResponses(
                IntStream.rangeClosed(0, horizon).mapToObj(multipliers::at).toList(),
                IntStream.rangeClosed(0, horizon)
                        .mapToObj(h -> influence.get(h).stream()
                                .map(shares -> Projection.neweyWest(shares.transpose(), gls ? 0 : h))
                                .toList())
                        .toList(),
                influence.stream()
                        .map(byVariable -> byVariable.stream()
                                .map(shares -> factor(shares, gls ? 0 : horizon))
                                .toList())
                        .toList());
    }

    private static Matrix factor(Matrix shares, int lags) {
        return Stacks.rows(
                ErrorFactor.neweyWest(
                                IntStream.range(0, shares.rows())
                                        .mapToObj(shares::row)
                                        .toList(),
                                lags)
                        .columns(),
                shares.columns() + lags);
    }
}
