package org.svarkit.var.restricted;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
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
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.ShockCheck;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.ExogenousBlocks;
import org.svarkit.expressions.CoefficientEquation;
import org.svarkit.numerics.regression.CoefficientSet;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Constraint;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.TermOptions;
import org.svarkit.var.Divisor;

/** A VAR with linear restrictions on its coefficients: given, by blocks, by lag lengths, or searched for. */
@Component(service = Estimator.class, property = Method.NAME + "=subset-var")
public final class SubsetVar implements Estimator<SubsetVar.Options> {

    public enum Estimation {
        GLS,
        ML,
        LEAST_SQUARES
    }

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The number of lags.", min = 0, max = 1000)
            int lags,

            @Option(value = "Coefficients that are zero.", byDefault = "[]")
            List<CoefficientSet> zeros,

            @Option(
                    value = "Linear equations, such as \"coefficient(gdp, rate, 1) + coefficient(gdp, rate, 2) = 0\".",
                    byDefault = "[]")
            List<String> restrictions,

            @Option(
                    value = "A shorter lag length for some variables, the same in all equations.",
                    byDefault = "{}",
                    min = 0,
                    refers = Option.Refers.SERIES)
            Map<String, Integer> variableLags,

            @Option(
                    value =
                            "Groups of variables that depend only on their own and earlier groups' lags. They come first in 'variables', so that a recursive scheme keeps them exogenous on impact too.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<List<String>> exogenousBlocks,

            @Option("A search for more zeros. Draws keep the zeros that it finds.")
            Optional<SubsetSearch> search,

            @Option(
                    value = "One step of GLS, Gaussian ML by iterated GLS, or least squares equation by equation.",
                    byDefault = "gls")
            Estimation estimation,

            @Option(value = "", inline = true) TermOptions terms,

            @Option(
                    value = "As in var; the degrees of freedom are those of the average equation.",
                    byDefault = "degrees-of-freedom")
            Divisor divisor) {

        Sample sample(Dataset data) {
            return terms.design(variables).regressionSample(data, lags);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector autoregression with zeros or other linear restrictions: a subset, asymmetric or block-exogenous model.",
                "Kilian and Lütkepohl (2017), sections 2.3.2 and 2.8; Rummel (2015), sections 5.1 and 6",
                "{\"method\": \"subset-var\", \"variables\": [\"oil\", \"growth\", \"rate\"], \"lags\": 4, \"exogenous_blocks\": [[\"oil\"]], \"zeros\": [{\"equations\": [\"growth\"], \"series\": [\"rate\"], \"lags\": [1]}]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.sample(data);
        zeros(sample, options);
        equations(sample, options);
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        LagRegression regression = LagRegression.of(options.sample(data), options.lags());
        Dependence.check(regression, context);
        Set<Integer> zeros = zeros(regression.sample(), options);
        List<Constraint> others = equations(regression.sample(), options);
        Findings searched = Findings.EMPTY;
        if (options.search().isPresent()) {
            searched = searched.with(
                    "search_regressions", options.search().get().extend(zeros, others, regression, context));
            context.warn(
                    "searched-restrictions",
                    "The zeros were chosen from these data. Standard errors, bands and the"
                            + " test of the restrictions take them as given, and so understate the uncertainty. Compare them with those of 'var'.");
        }
        List<Constraint> constraints = Stream.concat(zeros.stream().map(Constraint::zero), others.stream())
                .toList();
        LinearModel model = new RestrictedRefit(options.lags(), constraints, options.estimation(), options.divisor())
                .estimate(regression);
        if (!constraints.isEmpty() && model.details().array("restriction_test").get("lr", "p_value") < 0.05) {
            context.warn(
                    "restrictions-rejected",
                    "The likelihood-ratio test rejects the restrictions on the coefficients"
                            + " at the 5% level. Compare the results with those of the unrestricted VAR.");
        }
        Matrix included = Matrix.of(
                model.size(), regression.count(), (i, j) -> zeros.contains(i * regression.count() + j) ? 0 : 1);
        return model.with(
                        ShockCheck.class,
                        ExogenousBlocks.leading(options.exogenousBlocks().stream()
                                .map(List::size)
                                .toList()))
                .withDetails(model.details()
                        .withAll(searched)
                        .with(
                                "included",
                                LabelledArray.of(
                                                included,
                                                new Axis("equation", model.variables()),
                                                new Axis("regressor", Coefficients.names(model.sample(), model.lags())))
                                        .shownAs(Chart.TABLE, "Regressors of each equation")));
    }

    private static Set<Integer> zeros(Sample sample, Options options) {
        Set<Integer> zeros = new TreeSet<>();
        Consumer<CoefficientSet> add = set ->
                Arrays.stream(set.cells(sample, options.lags(), options.lags())).forEach(zeros::add);
        try {
            options.zeros().forEach(add);
        } catch (InputException refusal) {
            throw refusal.under("zeros");
        }
        List<String> variables = options.variables();
        options.variableLags().forEach((name, last) -> {
            Names.indexOf("variable_lags", "variable", name, variables);
            if (last > options.lags()) {
                throw new InputException(
                        "variable_lags." + name, last + " is more than 'lags'. Set 'lags' to the longest.");
            }
            IntStream.rangeClosed(last + 1, options.lags())
                    .forEach(lag -> add.accept(new CoefficientSet(List.of(name), List.of(), List.of(lag))));
        });
        ExogenousBlocks.sizes(options.exogenousBlocks(), variables);
        int end = 0;
        for (List<String> block : options.exogenousBlocks()) {
            end += block.size();
            if (options.lags() > 0) {
                add.accept(new CoefficientSet(variables.subList(end, variables.size()), block, List.of()));
            }
        }
        return zeros;
    }

    private static List<Constraint> equations(Sample sample, Options options) {
        try {
            return options.restrictions().stream()
                    .map(text -> {
                        CoefficientEquation equation = new CoefficientEquation(
                                text, sample.variables(), Coefficients.names(sample, options.lags()));
                        return Constraint.of(
                                equation.cells(),
                                equation.linear()
                                        .orElseThrow(() -> new InputException("'" + text
                                                + "' is not linear. The output 'coefficient-test' can test it.")));
                    })
                    .toList();
        } catch (InputException refusal) {
            throw refusal.under("restrictions");
        }
    }
}
