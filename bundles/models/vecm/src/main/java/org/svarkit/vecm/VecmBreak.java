package org.svarkit.vecm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.vecm.fit.ErrorCorrectionForm;
import org.svarkit.vecm.fit.Spaces;
import org.svarkit.vecm.fit.SwitchingAlgorithm;

/** Tests a VECM for a break at a known date (Kilian and Lütkepohl 2017, equation 3.4.1). */
@Component(service = Output.class, property = Method.NAME + "=vecm-break-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VecmBreak implements Output<VecmBreak.Options> {

    public enum Part {
        BETA,
        ALPHA,
        GAMMA
    }

    public record Options(
            @Option("The first date of the second regime.") Period date,

            @Option(
                    value = "The coefficients that may change. Unrestricted terms and the covariance do not.",
                    byDefault = "[\"beta\", \"alpha\", \"gamma\"]")
            List<Part> varying) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests whether the relations, loadings or short-run coefficients of a VECM change at a known date.",
                "Hansen (2003); Kilian and Lütkepohl (2017), section 3.4",
                "{\"method\": \"vecm-break-test\", \"date\": \"1984Q1\", \"varying\": [\"beta\", \"alpha\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it tests the loadings and relations of one error-correction model for all dates. Use the model 'vecm'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        Specification specification = Specification.of(model);
        if (specification.spaces().isPresent()) {
            context.warn(
                    "chow-ignores-restrictions",
                    "The break test is for the unrestricted VECM of this rank; the model's restrictions play no part in it. Read it as a test of that wider model.");
        }
        ReducedRank constant = specification.form().data(model.sample());
        Estimates pooled = specification.johansen(constant);
        int size = model.size();
        int rank = pooled.rank();
        int levels = pooled.beta().rows();
        int lagged = options.varying().contains(Part.GAMMA) ? size * (model.lags() - 1) : 0;
        ReducedRank split = split(model, specification.form(), options.date(), lagged);

        // The alternative has 2r relations, r in each regime; what does not change is tied across them.
        int betaSize = 4 * levels * rank;
        List<double[]> onBeta = new ArrayList<>();
        List<double[]> betaTies = new ArrayList<>();
        for (int relation = 0; relation < rank; relation++) {
            for (int level = 0; level < 2 * levels; level++) {
                int cell = relation * 2 * levels + level;
                int twin = (relation + rank) * 2 * levels + (level + levels) % (2 * levels);
                if (level >= levels || specification.pivots().contains(level)) {
                    double value = level == specification.pivots().get(relation) ? 1 : 0;
                    onBeta.addAll(List.of(
                            AffineSpace.fixing(betaSize, cell, value), AffineSpace.fixing(betaSize, twin, value)));
                } else {
                    betaTies.add(tie(betaSize, cell, twin));
                }
            }
        }
        List<double[]> alphaTies = IntStream.range(0, size)
                .flatMap(equation -> IntStream.range(0, rank).map(relation -> equation * 2 * rank + relation))
                .mapToObj(cell -> tie(2 * size * rank, cell, cell + rank))
                .toList();
        boolean betaChanges = options.varying().contains(Part.BETA);
        boolean alphaChanges = options.varying().contains(Part.ALPHA);
        int freedom = (betaChanges ? betaTies.size() : 0) + (alphaChanges ? alphaTies.size() : 0) + size * lagged;
        if (freedom == 0) {
            throw new InputException("varying", "this model has no such coefficients to change. List others.");
        }
        onBeta.addAll(betaChanges ? List.of() : betaTies);
        SwitchingAlgorithm switching = new SwitchingAlgorithm(
                split,
                new Spaces(
                        AffineSpace.of(betaSize, onBeta).orElseThrow(),
                        AffineSpace.of(2 * size * rank, alphaChanges ? List.of() : alphaTies)
                                .orElseThrow(),
                        Optional.empty()));
        Estimates free = switching.maximise(Kronecker.diagonal(2, pooled.beta()));

        double wald = wald(
                free,
                switching.jointRoot(free),
                betaChanges ? betaTies : List.of(),
                alphaChanges ? alphaTies : List.of(),
                lagged);
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        tests.put(
                "likelihood ratio",
                TestStatistic.chiSquare(2 * (split.logLikelihood(free) - constant.logLikelihood(pooled)), freedom));
        tests.put("Wald", TestStatistic.chiSquare(wald, freedom));
        return Findings.of("tests", TestStatistic.table("No break in " + options.date(), tests));
    }

    /** The levels by regime, and the last {@code lagged} other regressors once more for the second regime. */
    private static ReducedRank split(LinearModel model, ErrorCorrectionForm form, Period date, int lagged) {
        Sample sample = model.sample();
        int first = sample.fittedDates().require("date", date);
        int needed = form.levels().columns() + lagged + model.size();
        if (Math.min(first, sample.fittedRows() - first) < needed) {
            throw new InputException(
                    "date",
                    "each regime needs at least " + needed + " observations. Choose a date nearer the middle of "
                            + sample.fittedDates() + ".");
        }
        Matrix regressors = LagRegression.rawRegressors(sample, form.lags());
        Matrix later =
                Matrix.of(regressors.rows(), regressors.columns(), (t, j) -> t < first ? 0 : regressors.get(t, j));
        Matrix differences = form.others().block(0, form.others().columns() - lagged, regressors.columns(), lagged);
        return ReducedRank.of(
                Stacks.beside(Algebra.times(regressors, form.others()), Algebra.times(later, differences)),
                Stacks.beside(
                        Algebra.times(Algebra.minus(regressors, later), form.levels()),
                        Algebra.times(later, form.levels())),
                Algebra.minus(LagRegression.rawTargets(sample), Algebra.times(regressors, form.base())),
                sample.fittedRows());
    }

    private static double[] tie(int size, int first, int second) {
        double[] equation = AffineSpace.fixing(size, first, 0);
        equation[second] = -1;
        return equation;
    }

    /** Where a relation has a mean and the constant does not change, β is not independent of α, so all are tested jointly. */
    private static double wald(
            Estimates free, Matrix root, List<double[]> betaTies, List<double[]> alphaTies, int lagged) {
        double[] beta = free.beta().transpose().toArray();
        double[] alpha = free.alpha().toArray();
        int size = root.rows();
        List<double[]> equations = new ArrayList<>();
        betaTies.forEach(tie -> equations.add(Arrays.copyOf(tie, size)));
        for (double[] tie : alphaTies) {
            double[] equation = new double[size];
            System.arraycopy(tie, 0, equation, beta.length, alpha.length);
            equations.add(equation);
        }
        int first = beta.length + alpha.length;
        int others = free.gamma().columns();
        IntStream.range(first, size)
                .filter(cell -> (cell - first) % others >= others - lagged)
                .forEach(cell -> equations.add(AffineSpace.fixing(size, cell, 0)));
        double[] estimates = Stream.of(beta, alpha, free.gamma().toArray())
                .flatMapToDouble(Arrays::stream)
                .toArray();
        Matrix weights = Stacks.rows(equations, size);
        Matrix covarianceFactor = Algebra.times(weights, root).transpose();
        return TestStatistic.wald(
                        Algebra.times(weights, Stacks.column(estimates)).toArray(),
                        Algebra.crossProduct(covarianceFactor, covarianceFactor))
                .statistic();
    }
}
