package org.svarkit.var.process;

import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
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
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;

/** The trend is the level plus all the growth beyond the mean that the model expects (Beveridge and Nelson 1981). */
@Component(service = Output.class, property = Method.NAME + "=beveridge-nelson")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class BeveridgeNelson implements Output<BeveridgeNelson.Options> {

    public record Options(
            @Option(
                    value =
                            "The variables that are changes of a series. Their levels are summed from the start of the sample.",
                    refers = Option.Refers.VARIABLE)
            List<String> changes) {
        public Options {
            Names.requireDistinct("changes", changes);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Splits the level of a series whose changes are modelled into a random walk and a cycle.",
                "Beveridge and Nelson (1981); Kilian and Lütkepohl (2017), equation 2.1.5",
                "{\"method\": \"beveridge-nelson\", \"changes\": [\"growth\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("its trend is the limit of a linear forecast. Use forecast, with 'cumulate'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        Sample actual = subject.linearEstimate().sample();
        int size = model.size();
        int states = model.slopes().columns();
        Matrix mean = LagPolynomials.mean(model);
        // Σ_h E_t(y_(t+h) − μ) = A(1)⁻¹ Σ_j (A_j + … + A_p)(y_(t+1-j) − μ).
        Matrix tails = Matrix.of(
                size,
                states,
                (i, j) -> IntStream.iterate(j, k -> k < states, k -> k + size)
                        .mapToDouble(k -> model.slopes().get(i, k))
                        .sum());
        Matrix deviations = Cube.of(
                        actual.fittedRows(),
                        states / size,
                        size,
                        (t, lag, j) -> actual.values().get(actual.initialRows() + t - lag, j) - mean.get(j, 0))
                .unfolded()
                .transpose();
        int[] chosen = Names.indicesOf("changes", "variable", options.changes(), model.variables());
        Matrix expected = Algebra.times(Algebra.times(LagPolynomials.sumOfWeights(model), tails), deviations)
                .selectRows(chosen);
        double[] sums = actual.values().transpose().selectRows(chosen).toArray();
        int rows = actual.dates().size();
        IntStream.range(0, chosen.length).forEach(i -> Paths.cumulate(sums, i * rows, rows));
        Matrix levels = Matrix.adopt(chosen.length, rows, sums)
                .block(0, actual.initialRows(), chosen.length, actual.fittedRows());
        Axis variables = new Axis("variable", options.changes());
        Axis dates = context.once(Axis.class, () -> Axis.dates(actual.fittedDates()));
        return Findings.of(
                        "cycle",
                        LabelledArray.of(Algebra.scaled(-1, expected), variables, dates)
                                .shownAs(Chart.LINES, "Beveridge-Nelson cycle")
                                .uncertain())
                .with(
                        "trend",
                        LabelledArray.of(Algebra.plus(levels, expected), variables, dates)
                                .shownAs(Chart.LINES, "Beveridge-Nelson trend"))
                .with("level", LabelledArray.of(levels, variables, dates).shownAs(Chart.NONE, "Level"));
    }
}
