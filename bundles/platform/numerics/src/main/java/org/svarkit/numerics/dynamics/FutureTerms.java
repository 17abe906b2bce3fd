package org.svarkit.numerics.dynamics;

import java.util.List;
import java.util.Map;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;

/** The values of a model's terms after the end of its sample. */
public final class FutureTerms {
    private FutureTerms() {}

    /**
     * The terms at each of so many steps after the sample.
     *
     * @param future the option of that name: paths of exogenous series, which replace what the data hold
     * @return [step, term]
     * @throws InputException if an exogenous series is not known far enough
     */
    public static Matrix of(Sample sample, int horizon, Map<String, List<Double>> future) {
        future.forEach((name, path) -> {
            Names.indexOf("future", "exogenous series", name, sample.exogenous());
            if (path.size() < horizon) {
                throw new InputException(
                        "future." + name,
                        "it has " + path.size() + " values for a horizon of " + horizon
                                + ". Give one for each period.");
            }
        });
        return Matrix.of(horizon, sample.terms().size(), (step, column) -> {
            Term term = sample.terms().get(column);
            List<Double> path = term.series().map(future::get).orElse(null);
            double value = path != null && step >= term.lag()
                    ? path.get(step - term.lag())
                    : term.values().applyAsDouble(sample.dates().size() + step);
            if (Double.isNaN(value)) {
                throw new InputException(
                        "future",
                        "the exogenous series '" + term.series().orElse(term.name()) + "' has no value in "
                                + sample.dates().following(step + 1).last()
                                + ". Give its path here, or use a shorter horizon.");
            }
            return value;
        });
    }
}
