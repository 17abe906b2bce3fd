package org.svarkit.nearunitroot;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Term;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.sets.PartialBands;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;
import org.svarkit.numerics.uncertainty.Reweightings;

/** Bands for the responses of a VAR whose series all have roots near 1 (Kilian and Lütkepohl 2017, sections 12.7.1 and 12.7.4). */
@Component(service = Inference.class, property = Method.NAME + "=pesavento-rossi")
@Honours({})
public final class PesaventoRossiBands implements Inference<PesaventoRossiBands.Options> {
    private static final double ROUNDING = 1e-8;

    public record Options(
            @Option(value = "The coverage of each band.", byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(
                    value =
                            "Bands for horizons beyond a tenth of the sample only, or conservative ones for all, which split the error evenly between the root and the short-run dynamics.",
                    byDefault = "hybrid")
            LocalRoots.Approximation approximation,

            @Option(
                    value = "The simulations behind the ADF test's quantiles.",
                    byDefault = "2000",
                    min = 99,
                    max = 100_000)
            int draws) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    /** The responses of one variable to one shock, by the cell of their impact in the row of statistics. */
    private record ResponsePath(int variable, int first, int steps) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands for the responses of a VAR in levels whose series are highly persistent and not cointegrated. They hold at long horizons.",
                "Pesavento and Rossi (2006); Stock (1991); Kilian and Lütkepohl (2017), sections 12.7.1 and 12.7.4",
                "{\"method\": \"pesavento-rossi\", \"levels\": [0.9]}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.ASYMPTOTIC;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it takes each series to have one fixed root near 1. Use residual-bootstrap, or posterior if the model is Bayesian.");
    }

    @Override
    public void require(Optional<Configured<Identification<?>>> identification, Options options) {
        if (identification.isEmpty()) {
            throw new InputException(
                    "method", "these bands are for responses to identified shocks. Add the key \"identification\".");
        }
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        LinearModel model = analysis.subject().linearEstimate();
        LocalRoots local = new LocalRoots(
                levels(model), model.lags(), model.sample().terms().size() > 1, options.draws(), context);
        LinearModel differenced = local.inDifferences();
        Function<LinearModel, double[]> statistics = moved -> analysis.evaluate(withUnitRoots(model, moved));
        double[] row = statistics.apply(differenced);
        LabelledArray cumulated = LabelledArray.of(row, Axis.range("cell", 1, row.length));
        double[] errors =
                DeltaMethod.standardErrors(NormalPerturbation.of(differenced), row.length, statistics, context);
        List<ResponsePath> paths = analysis.statistics().stream()
                .flatMap(statistic -> paths(statistic, analysis.subject().structural()).stream())
                .toList();
        List<Band> bands = new ArrayList<>();
        Findings summary = Findings.EMPTY;
        for (double level : options.levels().stream().sorted().toList()) {
            double each = options.approximation() == LocalRoots.Approximation.HYBRID ? (1 + level) / 2 : level;
            Matrix roots = local.intervals(each, context);
            Band dynamics = DeltaMethod.withBands(cumulated, errors, List.of(each))
                    .bands()
                    .get(0);
            double[][] cells = new double[3][row.length];
            paths.forEach(path -> local.fill(
                    cells,
                    path.first(),
                    path.steps(),
                    cumulated,
                    dynamics,
                    roots.row(path.variable()),
                    options.approximation()));
            bands.add(new Band(level, cells[1], cells[2]));
            summary = Findings.of("roots", local.table(roots)).with("root_level", each);
        }
        PartialBands partial =
                new PartialBands(analysis, bands.stream().map(Band::level).toList());
        paths.forEach(path -> IntStream.range(path.first(), path.first() + path.steps())
                .forEach(cell -> partial.set(cell, bands, cell)));
        return new Outcome(
                summary,
                partial.arrays(
                        "Its bands are for the responses of the model's own variables, not cumulated. For the rest use a bootstrap with bias adjustment.",
                        context));
    }

    private static Sample levels(LinearModel model) {
        Sample sample = model.sample();
        List<String> terms = sample.terms().stream().map(Term::name).toList();
        if (model.lags() == 0
                || !Set.of(List.of("constant"), List.of("constant", "trend")).contains(terms)
                || Stream.of(Posterior.class, Cointegration.class, Loadings.class, UnitEquations.class)
                        .anyMatch(facet -> model.facet(facet).isPresent())
                || !Reweightings.isLeastSquares(model)) {
            throw new InputException(
                    "method",
                    "these bands are for an unrestricted VAR in levels with lags, a constant and at most a linear trend. Use the model 'var' so, or a bootstrap with bias adjustment.");
        }
        int first = sample.initialRows() - model.lags();
        int rows = sample.values().rows();
        Timeline dates = sample.dates().slice(first, rows);
        return new Sample(
                sample.variables(),
                dates,
                sample.values().block(first, 0, rows - first, model.size()),
                model.lags(),
                Deterministic.CONSTANT.terms(dates));
    }

    /** The VAR in levels that a VAR in differences amounts to: A_j = Γ_j − Γ_(j−1), with Γ_0 = −I and Γ_p = 0. */
    private static LinearModel withUnitRoots(LinearModel estimate, LinearModel differenced) {
        int size = estimate.size();
        Matrix slopes = Algebra.minus(
                Stacks.beside(differenced.slopes(), Matrix.zeros(size, size)),
                Stacks.beside(Algebra.scaled(-1, Matrix.identity(size)), differenced.slopes()));
        return Coefficients.replace(
                estimate, Stacks.beside(estimate.termCoefficients(), slopes), differenced.covariance());
    }

    /** The paths of an array that are the model's responses to a shock of some size. */
    private static List<ResponsePath> paths(FittedAnalysis.Statistic statistic, StructuralModel structure) {
        LabelledArray array = statistic.estimate();
        List<Axis> axes = array.axes();
        if (!String.join(" ", axes.stream().map(Axis::name).toList()).matches("variable shock( horizon)?")) {
            return List.of();
        }
        int steps = axes.size() == 2 ? 1 : axes.get(2).size();
        Cube shown = Cube.adopt(axes.get(0).size(), axes.get(1).size(), steps, array.toArray());
        List<String> variables = structure.model().variables();
        Cube plain = Cube.adopt(
                variables.size(),
                structure.shocks().size(),
                steps,
                Paths.responses(structure.model().slopes(), structure.impact(), steps - 1));
        List<ResponsePath> paths = new ArrayList<>();
        for (int row = 0, first = statistic.offset(); row < axes.get(0).size(); row++) {
            for (int column = 0; column < axes.get(1).size(); column++, first += steps) {
                int variable = variables.indexOf(axes.get(0).label(row));
                int shock = structure.shocks().indexOf(axes.get(1).label(column));
                if (variable >= 0 && shock >= 0 && areParallel(shown.path(row, column), plain.path(variable, shock))) {
                    paths.add(new ResponsePath(variable, first, steps));
                }
            }
        }
        return paths;
    }

    private static boolean areParallel(double[] first, double[] second) {
        return Math.abs(Subspaces.dot(first, second))
                >= (1 - ROUNDING) * Subspaces.length(first) * Subspaces.length(second);
    }
}
