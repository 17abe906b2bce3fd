package org.svarkit.timevarying.garch;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.TestStatistic;

/** The structural VAR with GARCH-in-mean (Kilian and Lütkepohl 2017, section 18.6). */
@Component(
        service = NonlinearEstimator.class,
        property = {Method.NAME + "=garch-in-mean", Method.FORMER_PROVIDER + "=org.svarkit.nonlinear"})
public final class GarchInMean implements NonlinearEstimator<GarchInMean.Options> {

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(
                    "For each equation, the variables whose shock's conditional standard deviation enters it, as in {\"growth\": [\"oil\"]}.")
            Map<String, List<String>> inMean,

            @Option(
                    value = "Lags of those standard deviations, beside their current values.",
                    byDefault = "0",
                    min = 0,
                    max = 100)
            int inMeanLags,

            @Option(value = "The variables whose shocks have GARCH(1,1). Default: all.", refers = Option.Refers.SERIES)
            Optional<List<String>> garch,

            @Option(
                    "B0 in B0 y = … + w, with ones on the diagonal and null for a free element. Default: lower triangular.")
            Optional<Matrix> a,

            @Option("A name for each equation's shock. Default: the variables' names.")
            Optional<List<String>> shocks,

            @Option(value = Starts.OPTION, byDefault = "6", min = 1, max = 100_000)
            int starts) {

        Options {
            List<String> variables = dynamics.variables();
            Names.indicesOf("garch", "variable", garch.orElse(variables), variables);
            inMean.forEach((equation, sources) -> {
                Names.indexOf("in_mean", "variable", equation, variables);
                Names.requireDistinct("in_mean." + equation, sources);
                Names.indicesOf("in_mean." + equation, "variable with GARCH", sources, garch.orElse(variables));
            });
            shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
            if (shocks.orElse(variables).size() != variables.size()) {
                throw new InputException(
                        "shocks", "name one shock for each of the " + variables.size() + " variables.");
            }
            a.ifPresent(pattern -> {
                Matrices.requireShape("a", pattern, variables.size(), variables.size());
                if (IntStream.range(0, variables.size()).anyMatch(i -> pattern.get(i, i) != 1)) {
                    throw new InputException(
                            "a", "its diagonal must be 1, since each shock has a variance of its own.");
                }
            });
        }

        Matrix pattern() {
            int size = dynamics.variables().size();
            return a.orElse(Matrix.of(size, size, (i, j) -> i == j ? 1 : j < i ? Double.NaN : 0));
        }

        boolean hasGarch(int shock) {
            return garch.map(names -> names.contains(dynamics.variables().get(shock)))
                    .orElse(true);
        }

        Options withoutMean() {
            return new Options(dynamics, Map.of(), inMeanLags, garch, a, shocks, starts);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A structural VAR in which the GARCH standard deviations of shocks, such as uncertainty about oil prices, move the variables.",
                "Elder and Serletis (2010); Kilian and Lütkepohl (2017), section 18.6",
                "{\"method\": \"garch-in-mean\", \"variables\": [\"oil\", \"growth\"], \"lags\": 4, \"in_mean\": {\"growth\": [\"oil\"]}}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.dynamics().sample(data, 0));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        LinearModel linear = options.dynamics().linear(sample, context);
        InMeanLikelihood likelihood = new InMeanLikelihood(options, linear);
        Starts starts = likelihood.search(context);
        double[] point = starts.best().point();
        InMeanParameters parameters = likelihood.inDataUnits(point);
        Matrix covariance = Curvature.covariance(likelihood::at, point);
        if (IntStream.range(0, likelihood.structuralCount()).anyMatch(cell -> covariance.get(cell, cell) > 100)) {
            context.warn(
                    "not-identified",
                    "The likelihood is nearly flat in B0 or in the effects of volatility. Either 'a' has too many free elements, or a shock in 'in_mean' shows no GARCH."
                            + " Fix more of 'a', or list fewer shocks.");
        }
        Findings details = InformationCriteria.of(starts.best().value(), likelihood.count(), sample.fittedRows())
                .with("lags", linear.lags())
                .withAll(starts.report(context))
                .withAll(parameters.report(sample, options.shocks().orElse(sample.variables())));
        if (!parameters.effects().isEmpty()) {
            double[] errors = Curvature.errorsOf(
                    moved -> likelihood.inDataUnits(moved).effects().stream()
                            .mapToDouble(InMeanParameters.Effect::size)
                            .toArray(),
                    point,
                    covariance);
            List<String> variables = sample.variables();
            double without = new InMeanLikelihood(options.withoutMean(), linear)
                    .search(context)
                    .best()
                    .value();
            details = details.with(
                            "in_mean",
                            LabelledArray.of(
                                            Matrix.of(
                                                    errors.length,
                                                    2,
                                                    (row, column) -> column == 0
                                                            ? parameters
                                                                    .effects()
                                                                    .get(row)
                                                                    .size()
                                                            : errors[row]),
                                            new Axis(
                                                    "effect",
                                                    parameters.effects().stream()
                                                            .map(effect -> variables.get(effect.shock())
                                                                    + (effect.lag() == 0
                                                                            ? ""
                                                                            : "(-" + effect.lag() + ")")
                                                                    + " in " + variables.get(effect.equation()))
                                                            .toList()),
                                            new Axis("quantity", List.of("estimate", "standard_error")))
                                    .shownAs(Chart.TABLE, "Effects of the conditional standard deviations"))
                    .with(
                            "linearity_tests",
                            TestStatistic.table(
                                    "Test that volatility has no effect on the mean",
                                    Map.of(
                                            "LR",
                                            TestStatistic.chiSquare(
                                                    2 * (starts.best().value() - without), errors.length))));
        }
        return new InMeanModel(options, sample, parameters, point, details);
    }
}
