package org.svarkit.statistical.likelihood;

import java.util.Arrays;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;

/**
 * Every scheme here works on the observations of the regression as estimated, so excluded dates are gone. This goes
 * between those and the fitted dates. GARCH and Markov chains run on across a gap.
 */
public final class IncludedObservations {
    private IncludedObservations() {}

    /** Of values by fitted date, those of the observations. */
    public static double[] of(Sample sample, double[] dated) {
        return Arrays.stream(sample.includedRows())
                .mapToDouble(row -> dated[row])
                .toArray();
    }

    public static Axis dates(Sample sample) {
        Axis all = Axis.dates(sample.fittedDates());
        return new Axis(
                all.name(),
                Arrays.stream(sample.includedRows()).mapToObj(all.labels()::get).toList());
    }

    /** The model with a volatility that draws one error for each observation. */
    public static LinearModel withVolatility(LinearModel model, Volatility byObservation) {
        Regression regression = model.regression();
        return model.with(Volatility.class, random -> regression.dated(byObservation.errors(random)));
    }
}
