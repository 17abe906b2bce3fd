package org.svarkit.common.paths;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.HiddenStart;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Paths;

/** What the errors of a {@link HiddenStart} do to a forecast. */
public final class StartErrors {
    private StartErrors() {}

    /** For each error its effects, [step, variable]; none if all was observed. */
    public static List<Matrix> ahead(LinearModel model, int horizon) {
        return model.facet(HiddenStart.class).map(HiddenStart::errors).orElse(List.of()).stream()
                .map(error -> Paths.after(model.slopes(), error, Matrix.zeros(horizon, model.size())))
                .toList();
    }

    /** A standard deviation widened by the root mean square of one cell of these effects. */
    public static double widen(double deviation, List<Matrix> effects, int row, int column) {
        return effects.isEmpty()
                ? deviation
                : Math.sqrt(deviation * deviation
                        + effects.stream()
                                .mapToDouble(effect -> Math.pow(effect.get(row, column), 2))
                                .average()
                                .orElseThrow());
    }
}
