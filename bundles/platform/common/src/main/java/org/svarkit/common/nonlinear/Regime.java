package org.svarkit.common.nonlinear;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.LinearStep;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * One linear model within a nonlinear one, with its shocks.
 *
 * @param impact all K columns: those of the structure, then any unidentified ones
 */
public record Regime(StructuralModel structure, Matrix impact) {

    /** @param coefficients [equation, regressor] */
    public static LinearModel linear(Sample sample, Matrix coefficients, Matrix covariance) {
        return LagRegression.model(
                sample,
                coefficients.transpose(),
                new LinearModel.Covariance(covariance, sample.fittedRows(), coefficients.columns()));
    }

    /** @param estimates in a draw, the same regimes of the estimate; otherwise none */
    public static List<Regime> identify(
            List<LinearModel> models, LocalShocks<?> scheme, List<Regime> estimates, RunContext context) {
        if (scheme.findsSets()
                && !(scheme.weighs() && context.analysis().get("inference").isPresent())) {
            context.warn(
                    "one-of-a-set",
                    "The restrictions allow a set of shocks in each regime. The estimate is the member whose impact is nearest to the set's median,"
                            + " and each draw of a bootstrap takes a random member, so its bands mix the width of the set with sampling error."
                            + " For bands of sampling error alone, use a scheme that gives one model, such as recursive.");
        }
        return IntStream.range(0, models.size())
                .mapToObj(m -> estimates.isEmpty()
                        ? scheme.estimate(models.get(m))
                        : scheme.draw(models.get(m), estimates.get(m).structure(), context.random()))
                .map(structure -> new Regime(structure, LocalShocks.fullImpact(structure)))
                .toList();
    }

    public LinearModel model() {
        return structure.model();
    }

    public LinearStep step() {
        return new LinearStep(
                Coefficients.of(model()), model().termCoefficients().columns(), impact);
    }

    /** The shocks behind residuals, both [date, ·]. */
    public Matrix shocks(Matrix residuals) {
        return Algebra.times(
                residuals, Shocks.weights(model().covariance(), impact).transpose());
    }

    /** For a model with one covariance and one impact. */
    public Findings report(LocalShocks<?> scheme) {
        Axis variable = new Axis("variable", model().variables());
        return Findings.EMPTY
                .with("assumptions", scheme.assumptions())
                .with(
                        "covariance",
                        LabelledArray.of(model().covariance(), new Axis("equation", model().variables()), variable)
                                .shownAs(Chart.TABLE, "Residual covariance"))
                .with(
                        "impact",
                        LabelledArray.of(structure.impact(), variable, new Axis("shock", structure.shocks()))
                                .shownAs(Chart.TABLE, "Responses on impact"));
    }

    /** The coefficients, covariances and impacts of all regimes. */
    public static Findings report(List<Regime> regimes, List<String> names, LocalShocks<?> scheme) {
        LinearModel first = regimes.get(0).model();
        Axis regime = new Axis("regime", names);
        Axis equation = new Axis("equation", first.variables());
        Axis variable = new Axis("variable", first.variables());
        Function<Function<Regime, Matrix>, double[]> stacked = part -> regimes.stream()
                .map(part)
                .flatMapToDouble(matrix -> Arrays.stream(matrix.toArray()))
                .toArray();
        return Findings.EMPTY
                .with("lags", first.lags())
                .with("assumptions", scheme.assumptions())
                .with(
                        "coefficients",
                        LabelledArray.of(
                                        stacked.apply(own -> Coefficients.of(own.model())),
                                        regime,
                                        equation,
                                        new Axis("regressor", Coefficients.names(first.sample(), first.lags())))
                                .shownAs(Chart.TABLE, "Coefficients"))
                .with(
                        "covariances",
                        LabelledArray.of(stacked.apply(own -> own.model().covariance()), regime, equation, variable)
                                .shownAs(Chart.TABLE, "Residual covariances"))
                .with(
                        "impacts",
                        LabelledArray.of(
                                        stacked.apply(own -> own.structure().impact()),
                                        regime,
                                        variable,
                                        new Axis(
                                                "shock",
                                                regimes.get(0).structure().shocks()))
                                .shownAs(Chart.TABLE, "Responses on impact"));
    }

    /** A regime may explode by itself and the whole model not, if it is soon left. */
    public static void warnIfExplosive(List<Regime> regimes, List<String> names, RunContext context) {
        for (int m = 0; m < regimes.size(); m++) {
            List<Companion.Root> roots = Companion.roots(regimes.get(m).model());
            if (!roots.isEmpty()
                    && roots.get(0).modulus()
                            > Stability.notableModulus(regimes.get(m).model())) {
                context.warn(
                        "explosive-regime",
                        String.format(
                                Locale.ROOT,
                                "The regime '%s' is explosive by itself, with a root of modulus %.3f. Frozen responses grow without bound, and others may be driven by a few paths. Rely on short horizons, or use growth rates or fewer lags.",
                                names.get(m),
                                roots.get(0).modulus()));
            }
        }
    }
}
