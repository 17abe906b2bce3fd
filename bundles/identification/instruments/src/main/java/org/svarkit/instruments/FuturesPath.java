package org.svarkit.instruments;

import java.util.List;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Observed;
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
        return Observed.series(model).contains(rate)
                        && Observed.series(model).size() > model.size()
                        && !Observed.isSummed(model, rate)
                ? Observed.responses(model, rate, false, Matrix.identity(model.size()), steps - 1)
                : own(model, steps);
    }

    private Matrix own(LinearModel model, int steps) {
        Cube paths = Cube.adopt(
                model.size(),
                model.size(),
                steps,
                Paths.responses(ExtraLags.usedSlopes(model), Matrix.identity(model.size()), steps - 1));
        int row = variable(model);
        return Matrix.of(steps, model.size(), (h, j) -> paths.get(row, j, h));
    }
}
