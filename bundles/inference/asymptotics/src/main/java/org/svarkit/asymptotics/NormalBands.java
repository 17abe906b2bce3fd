package org.svarkit.asymptotics;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.PValues;

/** Turns standard errors into symmetric bands around the estimates. */
final class NormalBands {
    private static final double NEAR_UNIT_ROOT = 0.98;

    private NormalBands() {}

    /**
     * @param errors one for each cell of a row of statistics
     * @param debiased likewise, the centres of the bands where the estimates are penalised
     */
    static Findings of(
            FittedAnalysis analysis,
            double[] errors,
            Optional<double[]> debiased,
            List<Double> levels,
            RunContext context) {
        Model model = analysis.subject().estimate().orElseThrow();
        if (model instanceof LinearModel linear) {
            warnOfPersistence(linear, context);
        }
        double[] again = analysis.evaluate(model);
        Findings arrays = Findings.EMPTY;
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            LabelledArray estimate = statistic.estimate();
            if (statistic.isRandom(again)) {
                context.warn(
                        "no-asymptotic-bands",
                        "'" + statistic.path() + "' has no bands: it adds random errors of its own to each draw,"
                                + " which standard errors of the estimates do not cover. Use a bootstrap for it.");
                continue;
            }
            double[] own = Arrays.copyOfRange(errors, statistic.offset(), statistic.offset() + estimate.size());
            statistic
                    .ownErrors()
                    .ifPresent(more -> Arrays.setAll(own, cell -> Math.hypot(own[cell], more.value(cell))));
            LabelledArray centre = debiased.map(row -> estimate.withValues(
                            Arrays.copyOfRange(row, statistic.offset(), statistic.offset() + estimate.size())))
                    .orElse(estimate);
            arrays = arrays.with(
                            statistic.path(),
                            estimate.withBands(DeltaMethod.withBands(centre, withFutureErrors(estimate, own), levels)
                                    .bands()))
                    .with(
                            statistic.path() + "_standard_error",
                            estimate.withValues(own).shownAs(Chart.NONE, "Standard errors"));
            if (debiased.isPresent()) {
                arrays = arrays.with(
                        statistic.path() + "_debiased",
                        centre.shownAs(Chart.NONE, "Debiased estimates, the centres of the bands"));
            }
        }
        return arrays;
    }

    /** A path that comes with normal bands for its future errors keeps those, widened by the error in the estimates. */
    private static double[] withFutureErrors(LabelledArray estimate, double[] errors) {
        if (estimate.bands().isEmpty()) {
            return errors;
        }
        Band band = estimate.bands().get(0);
        double width = 2 * PValues.normalWidth(band.level());
        return IntStream.range(0, errors.length)
                .mapToDouble(cell -> Math.hypot(errors[cell], (band.upper(cell) - band.lower(cell)) / width))
                .toArray();
    }

    private static void warnOfPersistence(LinearModel model, RunContext context) {
        int imposed = model.facet(Cointegration.class)
                .map(relations -> model.size() - relations.rank())
                .orElse(0);
        Companion.roots(model).stream()
                .skip(imposed)
                .findFirst()
                .filter(root -> root.modulus() > NEAR_UNIT_ROOT)
                .ifPresent(root -> context.warn(
                        "persistent-model",
                        String.format(
                                Locale.ROOT,
                                "The largest root has modulus %.3f. So near a unit root, normal bands cover less than"
                                        + " they claim, above all at long horizons. Consider a bootstrap that corrects for bias.",
                                root.modulus())));
    }
}
