package org.svarkit.vecm;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;

/** Splits the levels into random walks and a stationary rest (Kilian and Lütkepohl 2017, section 3.1.1). */
@Component(service = Output.class, property = Method.NAME + "=common-trends")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class CommonTrends implements Output<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "The Granger representation of a cointegrated model: its long-run multiplier, common trends and stationary part.",
                "Johansen (1995), theorem 4.2; Kilian and Lütkepohl (2017), equations 3.1.6 and 3.1.7",
                "{\"method\": \"common-trends\"}");
    }

    @Override
    public Needs needs(NoOptions options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(NoOptions options) {
        return Domain.linear(
                "the Granger representation needs long-run effects that do not depend on the history. Use responses at a long horizon.");
    }

    @Override
    public Findings compute(Subject subject, NoOptions options, RunContext context) {
        LinearModel model = subject.linear();
        Cointegration parts = Granger.require(model);
        Axis variables = new Axis("variable", model.variables());
        Findings findings = Findings.of(
                "long_run_multiplier",
                LabelledArray.of(parts.longRun(), variables, new Axis("residual", model.variables()))
                        .shownAs(Chart.TABLE, "Long-run multiplier of the residuals")
                        .uncertain());
        if (context.isDraw() || parts.rank() == model.size()) {
            return findings;
        }
        int size = model.size();
        Matrix sums = Paths.after(Matrix.identity(size), Matrix.zeros(1, size), model.rawResiduals());
        Matrix walks = Algebra.times(sums, parts.longRun().transpose());
        Matrix stochastic = Paths.after(model.slopes(), Matrix.zeros(model.lags(), size), model.rawResiduals());
        Matrix alphaComplement = complement(parts.alpha());
        Axis trends = Axis.range("trend", 1, size - parts.rank());
        Axis dates = Axis.dates(model.sample().fittedDates());
        Matrix stationary = Algebra.minus(stochastic, walks);
        return findings.with(
                        "alpha_complement",
                        LabelledArray.of(alphaComplement, variables, trends)
                                .shownAs(Chart.TABLE, "Weights of the residuals in the trends"))
                .with(
                        "beta_complement",
                        LabelledArray.of(complement(parts.beta()), variables, trends)
                                .shownAs(Chart.TABLE, "Directions of the trends"))
                .with(
                        "trends",
                        LabelledArray.of(Algebra.times(sums, alphaComplement).transpose(), trends, dates)
                                .shownAs(Chart.LINES, "Common trends"))
                .with(
                        "random_walk",
                        LabelledArray.of(walks.transpose(), variables, dates).shownAs(Chart.LINES, "Random-walk part"))
                .with(
                        "stationary",
                        LabelledArray.of(stationary.transpose(), variables, dates)
                                .shownAs(Chart.LINES, "Stationary part"))
                .with(
                        "baseline",
                        LabelledArray.of(
                                        Algebra.minus(LagRegression.rawTargets(model.sample()), stochastic)
                                                .transpose(),
                                        variables,
                                        dates)
                                .shownAs(Chart.NONE, "Initial values and given terms"));
    }

    /** Columns of unit length, whose first element is not negative. */
    private static Matrix complement(Matrix columns) {
        Matrix basis = Subspaces.complement(columns);
        return Matrix.of(
                basis.rows(), basis.columns(), (i, j) -> basis.get(0, j) < 0 ? -basis.get(i, j) : basis.get(i, j));
    }
}
