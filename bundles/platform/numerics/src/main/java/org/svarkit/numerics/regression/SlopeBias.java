package org.svarkit.numerics.regression;

import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;

/** @deprecated it has moved to {@link org.svarkit.numerics.uncertainty.SlopeBias}. */
@Deprecated
public final class SlopeBias {
    public record Corrected(LinearModel model, double share) {}

    private SlopeBias() {}

    public static Corrected removePope(LinearModel model) {
        return released(org.svarkit.numerics.uncertainty.SlopeBias.removePope(model));
    }

    public static Matrix pope(LinearModel model) {
        return org.svarkit.numerics.uncertainty.SlopeBias.pope(model);
    }

    public static Corrected remove(LinearModel model, Matrix bias) {
        return released(org.svarkit.numerics.uncertainty.SlopeBias.remove(model, bias));
    }

    private static Corrected released(org.svarkit.numerics.uncertainty.SlopeBias.Corrected corrected) {
        return new Corrected(corrected.model(), corrected.share());
    }
}
