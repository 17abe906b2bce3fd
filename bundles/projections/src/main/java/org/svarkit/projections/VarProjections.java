package org.svarkit.projections;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.DeltaMethod;

/** Local projections of the model's variables, with the impact of the model's identification (Kilian and Lütkepohl 2017, section 12.8). */
@Component(service = Output.class, property = Method.NAME + "=local-projections")
public final class VarProjections implements Output<VarProjections.Options> {

    public enum Estimation {
        LEAST_SQUARES,
        GLS
    }

    public record Options(
            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(value = "The lags in each projection. Default: the model's.", min = 1, max = 1000)
            Optional<Integer> lags,

            @Option(
                    value =
                            "Least squares with Newey-West bands, or GLS, which takes the known future errors off each target and has no bands.",
                    byDefault = "least-squares")
            Estimation estimation,

            @Option(value = "The coverage of each band. The bands take the impact as known.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses from a regression for each horizon, times the identified impact, beside those of the VAR.",
                "Jordà (2005); Kilian and Lütkepohl (2017), section 12.8",
                "{\"method\": \"local-projections\", \"horizon\": 12}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StructuralModel structure = subject.structural();
        Sample fitted = structure.model().sample();
        int lags = options.lags().orElse(Math.max(1, structure.model().lags()));
        int size = fitted.variables().size();
        int steps = options.horizon() + 1;
        int initial = Math.max(lags, fitted.initialRows());
        if (fitted.dates().size() - initial - options.horizon()
                <= fitted.terms().size() + (long) size * lags) {
            throw new InputException(
                    "horizon",
                    "the last projection would have too few observations for its " + lags
                            + " lags. Use a shorter horizon or fewer lags.");
        }
        Projections projections = new Projections(
                new Sample(fitted.variables(), fitted.dates(), fitted.values(), initial, fitted.terms()),
                lags,
                options.estimation() == Estimation.GLS);
        Matrix impact = structure.impact();
        int shocks = impact.columns();
        double[] values = new double[size * shocks * steps];
        double[] errors = new double[values.length];
        for (int h = 0; h < steps; h++) {
            context.checkCancelled();
            List<SingleEquation> equations = h == 0 ? List.of() : projections.next();
            Matrix responses = Algebra.times(projections.multiplier(h), impact);
            for (int i = 0; i < size; i++) {
                int terms = fitted.terms().size();
                Matrix spread = h == 0
                        ? Matrix.zeros(size, size)
                        : equations.get(i).covariance(StandardErrors.HAC, h).block(terms, terms, size, size);
                Matrix variances = Algebra.crossProduct(impact, Algebra.times(spread, impact));
                for (int j = 0; j < shocks; j++) {
                    values[(i * shocks + j) * steps + h] = responses.get(i, j);
                    errors[(i * shocks + j) * steps + h] = Math.sqrt(variances.get(j, j));
                }
            }
        }
        LabelledArray estimate = LabelledArray.of(
                        values,
                        new Axis("variable", fitted.variables()),
                        new Axis("shock", structure.shocks()),
                        Axis.range("horizon", 0, options.horizon()))
                .shownAs(Chart.LINES, "Local projections");
        Findings findings = Findings.EMPTY;
        if (options.estimation() == Estimation.LEAST_SQUARES) {
            findings = findings.with(
                    "estimate_standard_error", estimate.withValues(errors).shownAs(Chart.NONE, "Standard errors"));
            estimate = DeltaMethod.withBands(estimate, errors, options.levels());
        }
        return Findings.of("estimate", estimate)
                .with(
                        "beside_var",
                        beside(estimate, Paths.responses(structure.model().slopes(), impact, options.horizon())))
                .withAll(findings);
    }

    private static LabelledArray beside(LabelledArray projections, double[] ofVar) {
        List<Axis> axes = projections.axes();
        int steps = axes.get(2).size();
        BiFunction<IntToDoubleFunction, IntToDoubleFunction, double[]> both = (first, second) -> Matrix.of(
                        2 * ofVar.length / steps,
                        steps,
                        (line, h) -> (line % 2 == 0 ? first : second).applyAsDouble(line / 2 * steps + h))
                .toArray();
        return LabelledArray.of(
                        both.apply(projections::value, cell -> ofVar[cell]),
                        axes.get(0),
                        axes.get(1),
                        new Axis("estimator", List.of("local projections", "VAR")),
                        axes.get(2))
                .withBands(projections.bands().stream()
                        .map(band -> new Band(
                                band.level(),
                                both.apply(band::lower, cell -> Double.NaN),
                                both.apply(band::upper, cell -> Double.NaN)))
                        .toList())
                .shownAs(Chart.COMPARED_LINES, "Local projections beside the VAR");
    }
}
