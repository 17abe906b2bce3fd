package org.svarkit.asymptotics;

import java.util.Arrays;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/**
 * The limiting distribution of a VAR whose order grows with the sample (Lütkepohl and Poskitt 1991; Kilian and
 * Lütkepohl 2017, equation 12.1.4). The estimated MA operator is Φ(L)(I + E(L)), with independent E_m = P·Z_m·P⁻¹/√T for
 * standard normal Z_m and PP' = Σ. To first order that is the VAR (I − E(L))A(L), which is longer by the horizon.
 */
final class SievePerturbation implements Perturbation {
    private final LinearModel model;
    private final int horizon;
    private final Perturbation finite;
    private final int firstOfCovariance;
    private final Matrix factor;
    private final Matrix inverseFactor;
    private final Sample longer;

    SievePerturbation(LinearModel model, int horizon) {
        this.model = model;
        this.horizon = horizon;
        this.finite = NormalPerturbation.of(model);
        this.firstOfCovariance = finite.directions() - model.size() * (model.size() + 1) / 2;
        Cholesky cholesky = Cholesky.ofResiduals(model.covariance());
        this.factor = cholesky.lower();
        this.inverseFactor = cholesky.whiten(Matrix.identity(model.size()));
        Sample sample = model.sample();
        if (!(finite instanceof NormalPerturbation)
                || model.regressors() != sample.terms().size() + model.slopes().columns()
                || horizon >= sample.fittedRows()) {
            throw new InputException(
                    "infinite_order_horizon",
                    "this holds for an unrestricted VAR, and a horizon shorter than the sample. Drop the option.");
        }
        this.longer = new Sample(
                sample.variables(), sample.dates(), sample.values(), sample.initialRows() + horizon, sample.terms());
    }

    @Override
    public int directions() {
        return horizon * model.size() * model.size() + finite.directions() - firstOfCovariance;
    }

    @Override
    public LinearModel at(double[] z) {
        int size = model.size();
        int cells = size * size;
        int width = size * (model.lags() + horizon);
        double[] slopes = Matrix.of(
                        size,
                        width,
                        (i, j) -> j < model.slopes().columns() ? model.slopes().get(i, j) : 0)
                .toArray();
        Matrix operator = Matrix.of(
                size,
                size * (model.lags() + 1),
                (i, j) -> j >= size ? -model.slopes().get(i, j - size) : i == j ? 1 : 0);
        for (int lag = 0; lag < horizon; lag++) {
            Matrix error = Matrix.rowMajor(size, size, Arrays.copyOfRange(z, lag * cells, (lag + 1) * cells));
            if (Algebra.maxAbs(error) > 0) {
                Matrix change = Algebra.times(Algebra.times(Algebra.times(factor, error), inverseFactor), operator);
                for (int i = 0; i < size; i++) {
                    for (int j = 0; j < change.columns(); j++) {
                        slopes[i * width + lag * size + j] +=
                                change.get(i, j) / Math.sqrt(model.sample().includedObservations());
                    }
                }
            }
        }
        double[] ofCovariance = new double[finite.directions()];
        System.arraycopy(z, horizon * cells, ofCovariance, firstOfCovariance, ofCovariance.length - firstOfCovariance);
        return new LinearModel(
                longer,
                Matrix.adopt(size, width, slopes),
                model.termCoefficients(),
                new LinearModel.Covariance(finite.at(ofCovariance).covariance(), model.divisor(), model.regressors()));
    }
}
