package org.svarkit.numerics.regression;

import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;

/** @deprecated it has moved to {@link org.svarkit.numerics.uncertainty.SlopeBias}. */
@Deprecated
public final class SlopeBias {
    /**
     * A model with its bias removed.
     *
     * @param model with the corrected slopes
     * @param share how much of the bias was removed
     */
    public record Corrected(LinearModel model, double share) {}

    private SlopeBias() {}

    /** As in {@link org.svarkit.numerics.uncertainty.SlopeBias}. */
    public static Corrected removePope(LinearModel model) {
        return released(org.svarkit.numerics.uncertainty.SlopeBias.removePope(model));
    }

    /** As in {@link org.svarkit.numerics.uncertainty.SlopeBias}. */
    public static Matrix pope(LinearModel model) {
        return org.svarkit.numerics.uncertainty.SlopeBias.pope(model);
    }

    /** As in {@link org.svarkit.numerics.uncertainty.SlopeBias}. */
    public static Corrected remove(LinearModel model, Matrix bias) {
        return released(org.svarkit.numerics.uncertainty.SlopeBias.remove(model, bias));
    }

    private static Corrected released(org.svarkit.numerics.uncertainty.SlopeBias.Corrected corrected) {
        return new Corrected(corrected.model(), corrected.share());
    }
}
