package org.svarkit.dsge;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.regression.Design;

/** y_t = (I + Λ/T) y_(t-1) + Γ_1 Δy_(t-1) + … + u_t (Kilian and Lütkepohl 2017, equation 3.2.19). */
@Component(
        service = Estimator.class,
        property = {Method.NAME + "=local-to-unity", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
public final class LocalToUnity implements Estimator<LocalToUnity.Options> {

    public record Options(
            @Option(
                    value = "The series that give the model its names, dates and initial values.",
                    refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The diagonal of Λ; 0 is a unit root.", max = 0)
            List<Double> distances,

            @Option(value = "T. Default: the observations of the sample.", min = 1)
            Optional<Integer> observations,

            @Option(value = "One matrix [equation, variable] for each lagged difference.", byDefault = "[]")
            List<Matrix> shortRun,

            @Option("The covariance of the errors. Default: the identity.")
            Optional<Matrix> covariance) {
        public Options {
            int size = variables.size();
            if (distances.size() != size) {
                throw new InputException("distances", "give one number for each of the " + size + " variables.");
            }
            shortRun.forEach(matrix -> Matrices.requireFilled("short_run", matrix, size, size));
            covariance.ifPresent(matrix -> Matrices.requireCovariance("covariance", matrix, size));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A given VAR whose roots approach 1 as the sample grows, to simulate from.",
                "Kilian and Lütkepohl (2017), sections 3.2.3 and 11.4.4",
                "{\"method\": \"local-to-unity\", \"variables\": [\"productivity\", \"hours\"], \"distances\": [0, -5]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(new Design(options.variables(), List.of(), List.of(), 0)
                .sample(data, options.shortRun().size() + 1));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        int size = options.variables().size();
        int observations = options.observations().orElse(sample.fittedRows());
        List<Matrix> gamma = options.shortRun();
        Matrix slopes = Cube.of(size, gamma.size() + 1, size, (i, lag, j) -> {
                    double level = lag > 0
                            ? -gamma.get(lag - 1).get(i, j)
                            : i == j ? 1 + options.distances().get(i) / observations : 0;
                    return level + (lag < gamma.size() ? gamma.get(lag).get(i, j) : 0);
                })
                .unfolded();
        return new LinearModel(
                sample,
                slopes,
                Matrix.zeros(size, 0),
                new LinearModel.Covariance(options.covariance().orElse(Matrix.identity(size)), sample.fittedRows(), 0));
    }
}
