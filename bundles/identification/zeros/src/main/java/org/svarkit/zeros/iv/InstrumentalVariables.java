package org.svarkit.zeros.iv;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.zeros.solver.FitReport;

/** Estimates the structural equations one after the other (Kilian and Lütkepohl 2017, sections 9.3 and 11.2.3). */
@Component(service = Identification.class, property = Method.NAME + "=iv")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class InstrumentalVariables implements Identification<InstrumentalVariables.Options> {
    private static final double CORRELATED = 0.2;

    public record Options(
            @Option("The equations, in the order in which they are estimated; there may be fewer than variables.")
            List<Equation> equations) {
        List<String> shocks() {
            return equations.stream().map(Equation::shock).toList();
        }
    }

    private record Weights(List<Matrix> ofEquation) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Estimates structural equations by two-stage least squares, with lags, relations, residuals and earlier shocks as instruments, and checks their strength.",
                "Shapiro and Watson (1988); Fry and Pagan (2005), sections 4.1 and 5.1; Pagan and Pesaran (2008)",
                "{\"method\": \"iv\", \"equations\": [{\"shock\": \"supply\", \"variable\": \"growth\", \"differenced\": [\"unemp\"]}, {\"shock\": \"demand\", \"variable\": \"unemp\"}]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.variables().ifPresent(variables -> weights(options, variables));
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public String assumptions(Options options) {
        return "Each shock is the error of its equation, scaled to unit variance, and is uncorrelated with that equation's instruments."
                + " Standard errors take residuals and shocks that serve as instruments as known; bootstrap bands do not.";
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of();
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        List<Matrix> weights = context.once(Weights.class, () -> weights(options, model.variables()))
                .ofEquation();
        List<double[]> rows = new ArrayList<>();
        Findings diagnostics = Findings.EMPTY;
        for (Equation equation : options.equations()) {
            TwoStageFit fit = TwoStageFit.of(model, equation, weights.get(rows.size()), rows);
            rows.add(fit.row());
            Findings own = context.isDraw() ? Findings.EMPTY : fit.findings(model, equation, context);
            diagnostics = own.isEmpty() ? diagnostics : diagnostics.with("equation_" + rows.size(), own);
        }
        Matrix equations = Stacks.rows(rows, model.size());
        Matrix covariance = Algebra.times(Algebra.times(equations, model.covariance()), equations.transpose());
        Matrix standard =
                Matrix.of(rows.size(), model.size(), (i, j) -> equations.get(i, j) / Math.sqrt(covariance.get(i, i)));
        // With equations missing, the impact is the regression of the residuals on the shocks.
        Matrix onResiduals = Algebra.times(standard, model.covariance());
        Matrix correlations = Algebra.times(onResiduals, standard.transpose());
        Matrix impact = Algebra.solve(correlations, onResiduals)
                .orElseThrow(() -> new NoSolutionException(
                        "The equations give linearly dependent shocks. Check their restrictions."))
                .transpose();
        if (Algebra.maxAbs(Algebra.minus(correlations, Matrix.identity(rows.size()))) > CORRELATED) {
            context.warn(
                    "correlated-shocks",
                    "The equations' errors are clearly correlated, so they are not separate shocks. Free a regressor, or instrument with the earlier shocks.");
        }
        StructuralModel structure = new StructuralModel(model, options.shocks(), impact);
        return new StructuralModel(
                model,
                options.shocks(),
                impact,
                coefficients(structure, equations, covariance).withAll(diagnostics));
    }

    private static Findings coefficients(StructuralModel structure, Matrix equations, Matrix covariance) {
        LinearModel model = structure.model();
        Axis shocks = new Axis("shock", structure.shocks());
        Axis variables = new Axis("variable", model.variables());
        return Findings.EMPTY
                .with("solver", "two-stage least squares, equation by equation")
                .with(
                        "structural",
                        FitReport.byEquation(structure, equations, "Structural equations, B0 with unit coefficients")
                                .uncertain())
                .with(
                        "error_variances",
                        LabelledArray.of(
                                        IntStream.range(0, shocks.size())
                                                .mapToDouble(i -> covariance.get(i, i))
                                                .toArray(),
                                        shocks)
                                .shownAs(Chart.TABLE, "Variances of the equations' errors"))
                .with(
                        "structural_lags",
                        LabelledArray.of(
                                        Algebra.times(equations, model.slopes()).toArray(),
                                        shocks,
                                        Axis.range("lag", 1, model.lags()),
                                        variables)
                                .shownAs(Chart.TABLE, "Structural lag coefficients")
                                .uncertain())
                .with(
                        "structural_terms",
                        LabelledArray.of(
                                        Algebra.times(equations, model.termCoefficients()),
                                        shocks,
                                        new Axis(
                                                "term",
                                                model.sample().terms().stream()
                                                        .map(Term::name)
                                                        .toList()))
                                .shownAs(Chart.TABLE, "Other structural coefficients"))
                .with(
                        "lag_polynomial_at_one",
                        LabelledArray.of(
                                        Companion.atOne(ExtraLags.usedSlopes(model)),
                                        new Axis("equation", model.variables()),
                                        variables)
                                .shownAs(Chart.TABLE, "A(1), whose ratios give the long-run estimates")
                                .uncertain());
    }

    private static Weights weights(Options options, List<String> variables) {
        Names.requireDistinct("equations", options.shocks());
        if (options.equations().isEmpty() || options.equations().size() > variables.size()) {
            throw new InputException("equations", "give from 1 to " + variables.size() + " equations.");
        }
        return new Weights(options.equations().stream()
                .map(equation -> equation.weights(variables))
                .toList());
    }
}
