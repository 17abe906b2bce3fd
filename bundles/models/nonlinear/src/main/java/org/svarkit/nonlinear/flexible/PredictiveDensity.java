package org.svarkit.nonlinear.flexible;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Matrices;

/** The one-step predictive density of a nonparametric model (Kilian and Lütkepohl 2017, equations 18.7.5 and 18.7.7). */
@Component(service = Output.class, property = Method.NAME + "=predictive-density")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PredictiveDensity implements Output<PredictiveDensity.Options> {

    record Options(
            @Option("The date to predict. Default: the one after the sample.")
            Optional<Period> date,

            @Option(
                    value = "The points of each variable's grid, which spans twice its range in the sample.",
                    byDefault = "101",
                    min = 3,
                    max = 10_001)
            int grid,

            @Option("Values of all variables, [point, variable], at which to give the joint density.")
            Optional<Matrix> points) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The density of the next observation, given the lags, in kernel-var or snp-var.",
                "Kilian and Lütkepohl (2017), section 18.7.1",
                "{\"method\": \"predictive-density\", \"date\": \"1990Q3\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Density density = subject.estimate()
                .flatMap(model -> model.facet(Density.class))
                .orElseThrow(
                        () -> new InputException(
                                "only kernel-var and snp-var estimate the shape of the density. For other models use the bands of forecast."));
        Sample sample = subject.nonlinearEstimate().sample();
        int size = sample.variables().size();
        Density.Predictive predictive = density.at(options.date()
                .map(date -> sample.initialRows() + sample.fittedDates().require("date", date))
                .orElse(sample.dates().size()));
        Findings findings = Findings.EMPTY;
        for (int i = 0; i < size; i++) {
            int variable = i;
            double least = Arrays.stream(sample.values().column(i)).min().orElseThrow();
            double range = Arrays.stream(sample.values().column(i)).max().orElseThrow() - least;
            // Rounded to a thousandth of a step, so that the labels are short and are the points themselves.
            int digits = 3 - (int) Math.floor(Math.log10(2 * range / (options.grid() - 1)));
            List<BigDecimal> grid = IntStream.range(0, options.grid())
                    .mapToObj(step -> BigDecimal.valueOf(least + range * (2.0 * step / (options.grid() - 1) - 0.5))
                            .setScale(digits, RoundingMode.HALF_EVEN))
                    .toList();
            findings = findings.with(
                    "marginal/" + sample.variables().get(i).replace('/', ' '),
                    LabelledArray.of(
                                    grid.stream()
                                            .mapToDouble(value -> predictive.marginal(variable, value.doubleValue()))
                                            .toArray(),
                                    new Axis(
                                            "value",
                                            grid.stream()
                                                    .map(BigDecimal::toPlainString)
                                                    .toList()))
                            .shownAs(
                                    Chart.LINES,
                                    "Predictive density of "
                                            + sample.variables().get(i)));
        }
        if (options.points().isPresent()) {
            Matrix points = options.points().get();
            Matrices.requireFilled("points", points, points.rows(), size);
            findings = findings.with(
                    "joint",
                    LabelledArray.of(
                                    Arrays.stream(Dense.rows(points))
                                            .mapToDouble(predictive::joint)
                                            .toArray(),
                                    Axis.range("point", 1, points.rows()))
                            .shownAs(Chart.TABLE, "Joint density"));
        }
        return findings;
    }
}
