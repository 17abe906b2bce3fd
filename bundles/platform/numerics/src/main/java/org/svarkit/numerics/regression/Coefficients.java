package org.svarkit.numerics.regression;

import java.util.ArrayList;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Lays out and labels a linear model's coefficients, or numbers that go with them such as standard errors, for the results. */
public final class Coefficients {
    private Coefficients() {}

    /** [lag, equation, variable] from a matrix in the shape of [A_1 … A_p]. */
    public static LabelledArray ofLags(List<String> variables, Matrix slopes) {
        int size = variables.size();
        return LabelledArray.of(
                Axis.range("lag", 1, slopes.columns() / size),
                new Axis("equation", variables),
                new Axis("variable", variables),
                (lag, i, j) -> slopes.get(i, lag * size + j));
    }

    /** [equation, term]. */
    public static LabelledArray ofTerms(Sample sample, Matrix coefficients) {
        return LabelledArray.of(
                coefficients,
                new Axis("equation", sample.variables()),
                new Axis("term", sample.terms().stream().map(Term::name).toList()));
    }

    /** All of a model's coefficients, [equation, regressor]: the terms, then the lags. */
    public static Matrix of(LinearModel model) {
        int terms = model.termCoefficients().columns();
        return Matrix.of(
                model.size(),
                terms + model.slopes().columns(),
                (i, j) -> j < terms
                        ? model.termCoefficients().get(i, j)
                        : model.slopes().get(i, j - terms));
    }

    /** The model with other coefficients, in the layout of {@link #of}, and another covariance. */
    public static LinearModel replace(LinearModel model, Matrix coefficients, Matrix covariance) {
        int terms = model.termCoefficients().columns();
        return model.withEstimates(
                coefficients.block(0, terms, model.size(), coefficients.columns() - terms),
                coefficients.block(0, 0, model.size(), terms),
                covariance);
    }

    /** The regressors of one equation. */
    public static int count(Sample sample, int lags) {
        return sample.terms().size() + sample.variables().size() * lags;
    }

    /** The model with these coefficients, [equation][regressor], in the layout of {@link #of}. */
    public static LinearModel model(Sample sample, double[][] coefficients, LinearModel.Covariance covariance) {
        int size = coefficients.length;
        int terms = sample.terms().size();
        int lagged = coefficients[0].length - terms;
        double[] slopes = new double[size * lagged];
        double[] others = new double[size * terms];
        for (int i = 0; i < size; i++) {
            System.arraycopy(coefficients[i], 0, others, i * terms, terms);
            System.arraycopy(coefficients[i], terms, slopes, i * lagged, lagged);
        }
        return new LinearModel(
                sample, Matrix.adopt(size, lagged, slopes), Matrix.adopt(size, terms, others), covariance);
    }

    /** The names of the regressors, in the layout of {@link #of}: "constant", "gdp(-1)". */
    public static List<String> names(Sample sample, int lags) {
        List<String> names =
                new ArrayList<>(sample.terms().stream().map(Term::name).toList());
        for (int lag = 1; lag <= lags; lag++) {
            for (String variable : sample.variables()) {
                names.add(variable + "(-" + lag + ")");
            }
        }
        return names;
    }

    /** The entries {@code lag_standard_errors} and {@code other_standard_errors} of a model's details. */
    public static Findings standardErrors(LinearModel model, CoefficientCovariance covariance) {
        int terms = model.termCoefficients().columns();
        int count = terms + model.slopes().columns();
        Matrix errors = Matrix.of(
                model.size(),
                count,
                (i, j) -> Math.sqrt(Math.max(
                        0, covariance.among(new int[] {i * count + j}).get(0, 0))));
        return Findings.EMPTY
                .with(
                        "lag_standard_errors",
                        ofLags(model.variables(), errors.block(0, terms, model.size(), count - terms))
                                .shownAs(Chart.TABLE, "Standard errors of the lag coefficients"))
                .with(
                        "other_standard_errors",
                        ofTerms(model.sample(), errors.block(0, 0, model.size(), terms))
                                .shownAs(Chart.TABLE, "Standard errors of the other coefficients"));
    }
}
