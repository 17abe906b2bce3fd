package org.svarkit.zeros;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.syntax.Expression;
import org.svarkit.expressions.LinearEquations;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.zeros.solver.FitReport;
import org.svarkit.zeros.solver.Fitting;
import org.svarkit.zeros.solver.MultiStart;
import org.svarkit.zeros.solver.RankCondition;

/** The A, B and AB models (Kilian and Lütkepohl 2017, sections 8.1, 9.2 and 9.4). */
@Component(service = Identification.class, property = Method.NAME + "=ab")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class AbIdentification implements Identification<AbIdentification.Options> {

    public record Options(
            @Option(
                    "A in A u = B w, [equation, variable]: a number fixes an element, null frees it. Default: the identity.")
            Optional<Matrix> a,

            @Option("B, [equation, shock], likewise. Default: the identity.")
            Optional<Matrix> b,

            @Option(
                    value = "Linear equations among the elements, counted from 1, such as a(4, 1) = a(4, 2).",
                    byDefault = "[]")
            List<String> ties,

            @Option("A name for each shock. Default: the names of the variables.")
            Optional<List<String>> shocks,

            @Option(value = Fitting.HELP, byDefault = "ml") Fitting estimation,

            @Option(value = "The number of random starts for the estimate.", byDefault = "40", min = 1, max = 100_000)
            int starts) {
        public Options {
            if (a.isEmpty() && b.isEmpty()) {
                throw new InputException("a", "give the matrix 'a', 'b' or both, with null for each free element.");
            }
        }

        int size() {
            return a.or(() -> b).orElseThrow().rows();
        }
    }

    private record Pattern(AffineSpace space, List<String> shocks, int overidentifying) {}

    private record Estimate(List<AbFamily.Pair> solutions) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Solves A u = B w for matrices with fixed and free elements, and tests any overidentifying restrictions.",
                "Amisano and Giannini (1997); Kilian and Lütkepohl (2017), sections 8.1, 9.2 and 9.4",
                "{\"method\": \"ab\", \"a\": [[1, 0, 0], [0, 1, -2.08], [null, null, 1]], \"b\": [[null, 0, 0], [null, null, 0], [0, 0, null]], \"shocks\": [\"spending\", \"tax\", \"output\"]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        return outline.variables()
                .map(variables -> new Options(
                        options.a(),
                        options.b(),
                        options.ties(),
                        Optional.of(pattern(options, variables).shocks()),
                        options.estimation(),
                        options.starts()))
                .orElse(options);
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return options.shocks();
    }

    @Override
    public String assumptions(Options options) {
        return "The residuals u and the unit-variance shocks w obey A u = B w, with the elements of A and B fixed as given"
                + (options.ties().isEmpty() ? "" : ", and " + String.join("; ", options.ties()))
                + ". The diagonals of A and B are positive.";
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        int size = options.size();
        AffineSpace space = space(options, size);
        Set<Guarantee> guarantees = EnumSet.noneOf(Guarantee.class);
        if (space.dimension() == size * (size + 1) / 2) {
            guarantees.add(Guarantee.FITS_COVARIANCE);
        }
        // One fixed number in an equation only sets its scale; a second is a statement in the series' units.
        if (options.ties().isEmpty()
                && IntStream.range(0, size)
                        .allMatch(row -> IntStream.range(0, 2 * size * size)
                                        .filter(element ->
                                                AbFamily.rowOf(element, size) == row && space.origin()[element] != 0)
                                        .count()
                                <= 1)) {
            guarantees.add(Guarantee.UNIT_INVARIANT);
        }
        return guarantees;
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        Pattern pattern = context.once(Pattern.class, () -> pattern(options, model.variables()));
        LinearModel fitted = context.warmStart().map(StructuralModel::model).orElse(model);
        List<AbFamily.Pair> solutions = context.once(
                        Estimate.class,
                        () -> new Estimate(search(fitted, pattern, options, Optional.empty())
                                .solutions(
                                        options.starts(),
                                        Cholesky.ofResiduals(fitted.covariance())
                                                .lower())))
                .solutions();
        MultiStart<AbFamily.Pair> search = search(model, pattern, options, context.warmStart());
        AbFamily.Pair pair = context.warmStart().isPresent() ? search.following(solutions.get(0)) : solutions.get(0);
        Findings findings = matrices(model, pattern, pair.family(), pair.elements(), "", "");
        findings = Findings.of("a", findings.array("a").uncertain())
                .with("b", findings.array("b").uncertain());
        if (!context.isDraw()) {
            double[] errors = FitReport.standardErrors(
                    search.criterion(),
                    pair,
                    pattern.space().basis(),
                    model.regression().observations());
            findings = FitReport.of(
                            model,
                            FitReport.solver(search.criterion(), options.starts()),
                            search.criterion(),
                            pair,
                            pattern.overidentifying(),
                            context)
                    .withAll(findings)
                    .withAll(
                            matrices(model, pattern, pair.family(), errors, "_standard_errors", "Standard errors of "));
            if (solutions.size() > 1) {
                findings = findings.withAll(FitReport.secondSolution(
                        new StructuralModel(
                                model, pattern.shocks(), solutions.get(1).impact()),
                        context));
            }
        }
        return new StructuralModel(model, pattern.shocks(), pair.impact(), findings);
    }

    private static Findings matrices(
            LinearModel model, Pattern pattern, AbFamily family, double[] elements, String suffix, String prefix) {
        Axis equations = new Axis("equation", model.variables());
        return Findings.of(
                        "a" + suffix,
                        LabelledArray.of(family.part(elements, 0), equations, new Axis("variable", model.variables()))
                                .shownAs(Chart.TABLE, prefix + "A"))
                .with(
                        "b" + suffix,
                        LabelledArray.of(family.part(elements, 1), equations, new Axis("shock", pattern.shocks()))
                                .shownAs(Chart.TABLE, prefix + "B"));
    }

    private static MultiStart<AbFamily.Pair> search(
            LinearModel model, Pattern pattern, Options options, Optional<StructuralModel> estimate) {
        Cholesky factor = Cholesky.ofResiduals(model.covariance());
        return new MultiStart<>(
                new AbFamily(pattern.space(), model.covariance(), factor.lower(), estimate),
                options.estimation().criterion(model, factor, estimate),
                model.size(),
                pattern.overidentifying() == 0);
    }

    /** Checks the order and rank conditions, which do not depend on the data. */
    private static Pattern pattern(Options options, List<String> variables) {
        int size = variables.size();
        List<String> shocks = options.shocks().orElse(variables);
        Names.requireDistinct("shocks", shocks);
        if (shocks.size() != size) {
            throw new InputException("shocks", "name one shock for each of the " + size + " variables.");
        }
        AffineSpace space = space(options, size);
        String key = options.a().isPresent() ? "a" : "b";
        RankCondition rank = RankCondition.at(
                new AbFamily(space, Matrix.identity(size), Matrix.identity(size), Optional.empty())
                        .generic()
                        .orElseThrow(
                                () -> new InputException(
                                        key,
                                        "A or B is singular whatever its free elements are. Look for a row or a column of zeros, or a block of them.")));
        String count = "There are " + space.dimension() + " free elements for " + size * (size + 1) / 2 + " covariances"
                + (space.dimension() > size * (size + 1) / 2
                        ? ", so the order condition fails."
                        : ", but the rank condition fails.");
        rank.require(key, shocks, size, count);
        if (rank.missing() > 0) {
            throw new InputException(
                    key,
                    "the model is not identified: different A and B give the same impact. " + count
                            + " Fix the scale of each equation, as with a 1 on a diagonal.");
        }
        return new Pattern(space, shocks, rank.overidentifying());
    }

    private static AffineSpace space(Options options, int size) {
        int cells = size * size;
        List<double[]> equations = new ArrayList<>();
        List<Optional<Matrix>> parts = List.of(options.a(), options.b());
        for (int part = 0; part < 2; part++) {
            Matrix given = parts.get(part).orElse(Matrix.identity(size));
            Matrices.requireShape(part == 0 ? "a" : "b", given, size, size);
            double[] values = given.toArray();
            for (int cell = 0; cell < cells; cell++) {
                if (!Double.isNaN(values[cell])) {
                    equations.add(AffineSpace.fixing(2 * cells, part * cells + cell, values[cell]));
                }
            }
        }
        options.ties()
                .forEach(tie -> equations.add(LinearEquations.equation("ties", tie, 2 * cells, (unknown, source) -> {
                    if (!(unknown instanceof Expression.Call call)
                            || !List.of("a", "b").contains(call.function())) {
                        throw source.fault(unknown.position(), "expected a(row, column) or b(row, column) here.");
                    }
                    List<Expression> place = source.arguments(call, "row, column");
                    return (call.function().equals("a") ? 0 : cells)
                            + (source.whole(place.get(0), "row", 1, size) - 1) * size
                            + source.whole(place.get(1), "column", 1, size)
                            - 1;
                })));
        return AffineSpace.of(2 * cells, equations)
                .orElseThrow(() -> new InputException("ties", "they contradict each other or the fixed elements."));
    }
}
