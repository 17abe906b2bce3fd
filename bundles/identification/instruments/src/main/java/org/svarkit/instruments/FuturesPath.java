package org.svarkit.instruments;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Paths;

/** What futures say of the policy rate's response to a surprise, and the equations Rδ = r that follow (equation 15.1.1). */
public record FuturesPath(
        @Option(value = "The policy rate.", refers = Option.Refers.VARIABLE)
        String rate,

        @Option(
                "The rate's response to a surprise at horizons 0, 1, …, from regressions on announcement days. The first is the size of the shock.")
        List<Double> responses) {

    public FuturesPath {
        if (responses.isEmpty() || responses.get(0) == 0) {
            throw new InputException("responses", "start with the rate's response on impact, such as 0.25.");
        }
    }

    int variable(LinearModel model) {
        return Names.indexOf("rate", "variable", rate, model.variables());
    }

    /** R, [horizon, variable]: the rate's rows of Φ_0, Φ_1, …. */
    Matrix equations(LinearModel model) {
        int steps = responses.size();
        double[] paths = Paths.responses(ExtraLags.usedSlopes(model), Matrix.identity(model.size()), steps - 1);
        int first = variable(model) * model.size() * steps;
        return Matrix.of(steps, model.size(), (h, j) -> paths[first + j * steps + h]);
    }
}
