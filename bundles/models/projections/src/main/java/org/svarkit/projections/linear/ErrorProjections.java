package org.svarkit.projections.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.DirectErrors;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.DirectRefit;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.uncertainty.RobustPerturbation;
import org.svarkit.projections.core.ErrorFactor;
import org.svarkit.projections.core.Origins;

/** The responses to each one-step error, with the VAR of those errors. The two move together in every draw. */
final class ErrorProjections implements DirectErrors, DirectRefit {
    private final Sample sample;
    private final int lags;
    private final int horizon;
    private final Origins origins;
    private final ReducedFormProjections multipliers;
    private final LinearModel oneStep;
    private final DirectModel estimate;
    private final Optional<VarPrior> prior;

    /** @param prior shrinks the responses; their errors stay those of least squares, whose sandwich allows for the overlap */
    ErrorProjections(Sample sample, int horizon, Optional<VarPrior> prior) {
        this.prior = prior;
        this.sample = sample;
        this.lags = sample.initialRows();
        this.horizon = horizon;
        this.origins = Origins.range(0, sample.fittedRows());
        this.multipliers = new ReducedFormProjections(sample, lags, horizon, false, origins, lead -> row -> 1);
        this.oneStep = oneStep(LagRegression.of(sample, lags));
        this.estimate = model(origins.rows(), () -> multipliers, oneStep);
    }

    static Sample sample(Dataset data, ProjectionOptions options) {
        Sample sample = new Design(options.variables(), List.of(Deterministic.CONSTANT), List.of(), 0)
                .regressionSample(data, options.lags());
        int longest = sample.fittedRows() - sample.variables().size() * options.lags() - 2;
        if (options.horizon() > longest) {
            throw new InputException(
                    "horizon",
                    "with " + options.lags() + " lags the sample has room for a horizon of at most " + longest
                            + ". Use a shorter one, or fewer lags.");
        }
        return sample;
    }

    /** It can be fitted again, for a scheme that tests or adjusts by simulation. */
    private static LinearModel oneStep(LagRegression regression) {
        LinearModel model = regression.model(regression.sample().fittedRows() - regression.count());
        return model.with(CoefficientCovariance.class, new KroneckerCovariance(regression.fit(), model.covariance()))
                .with(Refit.class, other -> oneStep(LagRegression.of(other, regression.lags())));
    }

    private DirectModel model(int[] rows, Supplier<ReducedFormProjections> leastSquares, LinearModel oneStep) {
        IntFunction<Matrix> atHorizon = prior.<IntFunction<Matrix>>map(shrunk -> h -> shrunk.multipliers(rows, h))
                .orElseGet(() -> leastSquares.get()::at);
        List<Matrix> responses =
                IntStream.rangeClosed(0, horizon).mapToObj(atHorizon).toList();
        return new DirectModel(
                        sample,
                        LabelledArray.of(
                                new Axis("variable", sample.variables()),
                                new Axis("shock", sample.variables()),
                                Axis.range("horizon", 0, horizon),
                                (variable, error, h) -> responses.get(h).get(variable, error)))
                .with(DirectModel.ReducedForm.class, new DirectModel.ReducedForm(oneStep));
    }

    DirectModel model() {
        return estimate.with(DirectErrors.class, this).with(DirectRefit.class, this);
    }

    /** Dated by the one-step errors, the scores are serially uncorrelated, and so need no bandwidth. */
    @Override
    public Distribution own() {
        return jointly(multipliers.influenceOfErrors(), 0);
    }

    @Override
    public Distribution robust(int hacLags) {
        return jointly(multipliers.influenceOfOrigins(), hacLags);
    }

    /** A direction gives the same dates more weight in the projections and in the VAR. */
    private Distribution jointly(List<List<Matrix>> influence, int hacLags) {
        List<double[]> cells = new ArrayList<>();
        for (int variable = 0; variable < oneStep.size(); variable++) {
            for (int error = 0; error < oneStep.size(); error++) {
                for (List<Matrix> atHorizon : influence) {
                    cells.add(atHorizon.get(variable).row(error));
                }
            }
        }
        Distribution responses = ErrorFactor.neweyWest(cells, hacLags).around(estimate);
        Perturbation errors = new RobustPerturbation(oneStep, hacLags);
        return new Distribution(
                responses.directions(),
                z -> responses
                        .at()
                        .apply(z)
                        .with(DirectModel.ReducedForm.class, new DirectModel.ReducedForm(errors.at(z))));
    }

    @Override
    public int dates() {
        return sample.fittedRows();
    }

    /** The errors of a projection overlap, and its regressors are predictable. */
    @Override
    public int serialCorrelation() {
        return Math.max(0, horizon - 1);
    }

    @Override
    public DirectModel fit(int[] drawn) {
        Matrix regressors = LagRegression.rawRegressors(sample, lags).selectRows(drawn);
        Matrix targets = LagRegression.rawTargets(sample).selectRows(drawn);
        Sample replicate = sample.replicate(
                sample.values(), Resample.ofRows(sample.initialValues(), oneStep.rawResiduals(), drawn));
        LinearModel fitted = oneStep(LagRegression.ofRows(replicate, lags, regressors, targets));
        return model(
                drawn,
                () -> new ReducedFormProjections(sample, lags, horizon, false, origins.drawn(drawn), lead -> row -> 1),
                fitted.withResiduals(Algebra.minus(
                        targets,
                        Algebra.times(regressors, Coefficients.of(fitted).transpose()))));
    }
}
