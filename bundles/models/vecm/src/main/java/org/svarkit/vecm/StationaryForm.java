package org.svarkit.vecm;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.vecm.fit.ErrorCorrectionForm;

/** A VAR in β'y and K − r differences, mapped back to levels (Kilian and Lütkepohl 2017, sections 10.3.1 and 11.3.2). */
@Component(service = Estimator.class, property = Method.NAME + "=stationary-form")
public final class StationaryForm implements Estimator<StationaryForm.Options> {

    public record Options(
            @Option(value = "The series to model, in levels and in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The lags of the VAR in differences and relations.", min = 1, max = 1000)
            int lags,

            @Option("The known relations, [variable, relation].")
            Matrix beta,

            @Option(
                    value = "The K − r variables whose differences complete the system. Default: the leading ones.",
                    refers = Option.Refers.VARIABLE)
            Optional<List<String>> differenced,

            @Option(
                    value =
                            "Whether the differences have the last lag too. Without it the model is the VECM of this order.",
                    byDefault = "true")
            boolean lastDifferences,

            @Option(value = "The deterministic terms, as in var.", byDefault = "[\"constant\"]")
            List<Deterministic> deterministic,

            @Option(
                    value = "Series that enter every equation but are not modelled.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> exogenous) {
        int order() {
            return lastDifferences ? lags + 1 : lags;
        }
    }

    /** x_t = current · y_t − previous · y_(t-1). */
    private record Fit(Options options, List<String> names, Matrix current, ErrorCorrectionForm form) implements Refit {
        @Override
        public LinearModel fit(Sample sample) {
            return fit(sample, form.data(sample));
        }

        @Override
        public Optional<OnRows> onRows() {
            return Optional.of((sample, x, y) -> fit(sample, form.data(x, y)));
        }

        Estimates estimates(ReducedRank data) {
            return data.given(Matrix.zeros(0, 0));
        }

        private LinearModel fit(Sample sample, ReducedRank data) {
            Estimates estimates = estimates(data);
            return Granger.withErrors(
                            form.model(sample, estimates, form.others().columns())
                                    .with(CoefficientCovariance.class, new LevelsCovariance(form, data, estimates)),
                            options.beta(),
                            Matrix.zeros(sample.terms().size(), options.beta().columns()))
                    .with(Refit.class, this);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR in known cointegrating relations and differences, reported in levels.",
                "King, Plosser, Stock and Watson (1991); Kilian and Lütkepohl (2017), section 10.3.1",
                "{\"method\": \"stationary-form\", \"variables\": [\"output\", \"consumption\"], \"lags\": 4, \"beta\": [[-1], [1]]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = new Design(options.variables(), options.deterministic(), options.exogenous(), 0)
                .regressionSample(data, options.order());
        plan(sample, options);
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.check(LagRegression.of(sample, options.order()), context);
        Fit fit = plan(sample, options);
        Estimates estimates = fit.estimates(fit.form().data(sample));
        int size = sample.variables().size();
        int terms = sample.terms().size();
        Matrix own = Algebra.times(fit.current(), estimates.gamma());
        // Each lag holds the differences and then the relations, so any columns left out are the last lag's first.
        int missing = size * options.lags() + terms - own.columns();
        int lastLag = size * (options.lags() - 1);
        Matrix slopes = Matrix.of(
                size,
                size * options.lags(),
                (i, j) -> j < lastLag
                        ? own.get(i, terms + j)
                        : j < lastLag + missing ? 0 : own.get(i, terms + j - missing));
        return fit.fit(sample)
                .withDetails(Findings.of(
                        "stationary_lag_coefficients",
                        Coefficients.ofLags(fit.names(), slopes)
                                .shownAs(Chart.TABLE, "Lag coefficients of the stationary form")));
    }

    private static Fit plan(Sample sample, Options options) {
        List<String> variables = sample.variables();
        int size = variables.size();
        int rank = Math.min(size, options.beta().columns());
        Matrices.requireFilled("beta", options.beta(), size, rank);
        List<String> differenced = options.differenced().orElse(variables.subList(0, size - rank));
        if (differenced.size() != size - rank) {
            throw new InputException("differenced", "list " + (size - rank) + " variables, one for each common trend.");
        }
        Matrix picked =
                Matrix.identity(size).selectRows(Names.indicesOf("differenced", "variable", differenced, variables));
        Matrix current = Stacks.above(picked, options.beta().transpose());
        Matrix previous = Stacks.above(picked, Matrix.zeros(rank, size));
        Matrix carried = Algebra.solve(current, previous)
                .orElseThrow(() -> new InputException(
                        "differenced",
                        "these variables and the relations are linearly dependent. Choose others, or check beta."));
        int terms = sample.terms().size();
        int rows = terms + size * options.order();
        int missing = options.lastDifferences() ? 0 : size - rank;
        // The regressors at one lag, as weights on the levels at that lag and the next; the last lag may lack its
        // differences.
        Matrix lagged = IntStream.range(0, options.lags())
                .mapToObj(lag -> {
                    int skipped = lag == options.lags() - 1 ? missing : 0;
                    return Matrix.of(rows, size - skipped, (row, column) -> {
                        int level = row - terms - lag * size;
                        return level < 0 || level >= 2 * size
                                ? 0
                                : level < size
                                        ? current.get(skipped + column, level)
                                        : -previous.get(skipped + column, level - size);
                    });
                })
                .reduce(Matrix.zeros(rows, 0), Stacks::beside);
        return new Fit(
                options,
                Stream.concat(
                                differenced.stream().map(name -> "diff(" + name + ")"),
                                IntStream.rangeClosed(1, rank).mapToObj(j -> "relation " + j))
                        .toList(),
                current,
                new ErrorCorrectionForm(
                        Stacks.beside(Matrix.identity(rows).block(0, 0, rows, terms), lagged),
                        Matrix.zeros(rows, 0),
                        Algebra.times(ErrorCorrectionForm.filter(size, options.order(), terms, 1), carried.transpose()),
                        options.order()));
    }
}
