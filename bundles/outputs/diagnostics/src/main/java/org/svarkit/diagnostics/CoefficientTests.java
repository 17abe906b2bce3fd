package org.svarkit.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.expressions.CoefficientEquation;
import org.svarkit.expressions.Source;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.CoefficientSet;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.ConstrainedFit;
import org.svarkit.numerics.regression.Constraint;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** Wald, LR and LM tests of hypotheses on the coefficients (Kilian and Lütkepohl 2017, equations 2.3.6 and 2.3.14 to 2.3.16). */
@Component(service = Output.class, property = Method.NAME + "=coefficient-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class CoefficientTests extends ModelTest<CoefficientTests.Options> {
    /** The step of a numerical derivative, in standard errors. */
    private static final double STEP = 1e-4;

    public record Options(
            @Option(value = "Coefficients that are zero under the hypothesis.", byDefault = "[]")
            List<CoefficientSet> zeros,

            @Option(
                    value =
                            "Equations, linear or not, in coefficient(equation, variable, lag) and coefficient(equation, term).",
                    byDefault = "[]")
            List<String> restrictions) {
        public Options {
            if (zeros.isEmpty() && restrictions.isEmpty()) {
                throw new InputException("restrictions", "state a hypothesis, here or under 'zeros'.");
            }
            restrictions.forEach(text -> new Source(text).parse());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The Wald test of a hypothesis on the coefficients; for a linear one in a least-squares VAR, also the LR and LM tests.",
                "Kilian and Lütkepohl (2017), sections 2.3.1 and 2.3.4",
                "{\"method\": \"coefficient-test\", \"restrictions\": [\"coefficient(growth, rate, 1) + coefficient(growth, rate, 2) = 0\"]}");
    }

    @Override
    Findings test(LinearModel model, Options options, RunContext context) {
        CoefficientCovariance covariance = SamplingTheory.covariance(model);
        double[] estimates = Coefficients.of(model).toArray();
        List<Constraint> constraints = new ArrayList<>();
        options.zeros().stream()
                .flatMapToInt(set -> Arrays.stream(WaldTests.cells(model, set)))
                .distinct()
                .forEach(cell -> constraints.add(Constraint.zero(cell)));
        boolean linear = true;
        for (String text : options.restrictions()) {
            CoefficientEquation equation =
                    new CoefficientEquation(text, model.variables(), Coefficients.names(model.sample(), model.lags()));
            linear &= equation.linear().isPresent();
            constraints.add(equation.linear()
                    .map(row -> Constraint.of(equation.cells(), row))
                    .orElseGet(() -> tangent(equation, estimates, covariance)));
        }
        int[] cells = constraints.stream()
                .flatMapToInt(row -> Arrays.stream(row.cells()))
                .distinct()
                .toArray();
        Matrix weights = Matrix.of(
                cells.length,
                constraints.size(),
                (k, row) -> constraints.get(row).apply(cell -> cell == cells[k] ? 1 : 0));
        TestStatistic wald = TestStatistic.wald(
                constraints.stream()
                        .mapToDouble(row -> row.apply(cell -> estimates[cell]) - row.value())
                        .toArray(),
                Algebra.crossProduct(weights, Algebra.times(covariance.among(cells), weights)));
        Map<String, TestStatistic> tests = new LinkedHashMap<>(Map.of("wald", wald));
        LagRegression regression = LagRegression.of(model.sample(), model.lags());
        if (linear && regression.fit().coefficients().transpose().equals(Coefficients.of(model))) {
            int dates = model.regression().observations();
            Matrix free = regression.fit().residualCrossProduct();
            Matrix restricted = new ConstrainedFit(
                            regression.fit(), constraints, new KroneckerCovariance(regression.fit(), free))
                    .iterated()
                    .residualCrossProduct();
            tests.put(
                    "wald ml", TestStatistic.chiSquare(wald.statistic() * dates / model.divisor(), constraints.size()));
            tests.put(
                    "lr",
                    TestStatistic.chiSquare(
                            2 * (Gaussian.logLikelihood(free, dates) - Gaussian.logLikelihood(restricted, dates)),
                            constraints.size()));
            tests.put(
                    "lm",
                    TestStatistic.chiSquare(
                            dates * (model.size() - Gaussian.traceOfRatio(restricted, free)), constraints.size()));
        }
        WaldTests.warnOfUnitRoots(model, context);
        return Findings.of("tests", TestStatistic.table("Tests of the hypothesis", tests));
    }

    /** The delta method: the linear constraint with the same value and slope at the estimate. */
    private static Constraint tangent(
            CoefficientEquation equation, double[] estimates, CoefficientCovariance covariance) {
        int[] cells = equation.cells();
        double[] point =
                Arrays.stream(cells).mapToDouble(cell -> estimates[cell]).toArray();
        Matrix variances = covariance.among(cells);
        double[] slopes = new double[cells.length];
        double value = -equation.gap(point);
        for (int k = 0; k < cells.length; k++) {
            double step = STEP * Math.sqrt(variances.get(k, k));
            double[] above = point.clone();
            double[] below = point.clone();
            above[k] += step;
            below[k] -= step;
            slopes[k] = step == 0 ? 0 : (equation.gap(above) - equation.gap(below)) / (2 * step);
            value += slopes[k] * point[k];
        }
        if (!Double.isFinite(value)) {
            throw new InputException(
                    "restrictions", "an equation has no finite value at the estimates. Multiply out its divisions.");
        }
        return new Constraint(cells, slopes, value);
    }
}
