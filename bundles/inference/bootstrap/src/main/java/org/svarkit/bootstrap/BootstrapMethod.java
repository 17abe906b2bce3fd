package org.svarkit.bootstrap;

import java.util.Set;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;

/** An inference method that is a bootstrap, and so has only to say which. */
abstract class BootstrapMethod<O extends Record> implements Inference<O> {
    /** What survives when whole rows are drawn. */
    static final Set<Feature> RESAMPLED = Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES, Feature.HIGHER_MOMENTS);

    static final String INITIAL =
            "Where each artificial sample starts: a random block of the data, its first observations, or after a burn-in.";
    static final String RESCALE =
            "Scale the residuals up by √(T/(T − regressors)), since fitting makes them too small.";
    static final String DESIGN =
            "Whether each artificial sample has its own lags, or keeps the actual ones as regressors.";

    abstract Bootstrap bootstrap(O options, Subject estimate, RunContext context);

    @Override
    public Subject.Uncertainty uncertainty(O options) {
        return Subject.Uncertainty.SAMPLING;
    }

    @Override
    public Set<Feature> preserves(O options) {
        return RESAMPLED;
    }

    @Override
    public Domain domain(O options) {
        return Domain.linear(
                "it draws the additive errors of a regression with fixed coefficients, whereas a nonlinear model is simulated from independent shocks. Use residual-bootstrap, or posterior if the model is Bayesian.");
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, O options, RunContext context) {
        return bootstrap(options, analysis.subject(), context).infer(analysis, context);
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, O options, RunContext context) {
        return bootstrap(options, estimate, context).sampler(estimate, stage);
    }
}
