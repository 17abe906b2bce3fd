package org.svarkit.transforms;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;

/** Looks for seasonality that adjustment has left in a series (Kilian and Lütkepohl 2017, section 19.2.6). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=seasonality-test", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
public final class SeasonalityTests implements Output<SeasonalityTests.Options> {
    private static final int YEARS = 4;
    private static final int FREQUENCIES = 60;

    public record Options(
            @Option(
                    value = "The series, which should be stationary: growth rates, not levels.",
                    refers = Option.Refers.SERIES)
            List<String> series,

            @Option(
                    value = "The lags of the HAC covariance. Default: 4(T/100)^(2/9), rounded down.",
                    min = 0,
                    max = 10_000)
            Optional<Integer> hacLags) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A HAC Wald test of seasonal dummies, with the series' autocorrelations and spectrum.",
                "Kilian and Lütkepohl (2017), section 19.2.6",
                "{\"method\": \"seasonality-test\", \"series\": [\"growth\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Names.requireDistinct("series", options.series());
        int lags = YEARS * context.data().dates().frequency().seasons();
        List<TestStatistic> tests = new ArrayList<>();
        List<double[]> covariances = new ArrayList<>();
        for (String name : options.series()) {
            Timeline dates = context.data().span(List.of(name));
            Matrix dummies = Seasons.dummies(dates);
            if (dates.size() <= lags) {
                throw new InputException("series", "'" + name + "' needs more than " + YEARS + " years of data.");
            }
            double[] values = context.data().get(name).on(dates).toArray();
            tests.add(SingleEquation.leastSquares(
                            values,
                            Matrix.of(
                                    values.length, dummies.columns() + 1, (t, j) -> j == 0 ? 1 : dummies.get(t, j - 1)))
                    .zeros(
                            1,
                            dummies.columns(),
                            StandardErrors.HAC,
                            options.hacLags().orElse(LongRunCovariance.usualLags(values.length))));
            Matrix centred = Algebra.centred(Matrix.rowMajor(values.length, 1, values));
            covariances.add(IntStream.rangeClosed(0, lags)
                    .mapToDouble(lag ->
                            LongRunCovariance.autocovariance(centred, lag).get(0, 0))
                    .toArray());
        }
        Axis series = new Axis("series", options.series());
        Matrix spectrum = Matrix.of(
                series.size(),
                FREQUENCIES + 1,
                (i, k) -> IntStream.rangeClosed(-lags, lags)
                                .mapToDouble(j -> (1 - Math.abs(j) / (lags + 1.0))
                                        * covariances.get(i)[Math.abs(j)]
                                        * Math.cos(Math.PI * j * k / FREQUENCIES))
                                .sum()
                        / (2 * Math.PI));
        return Findings.of("tests", TestStatistic.table("Tests of equal seasonal means", tests, series))
                .with(
                        "autocorrelations",
                        LabelledArray.of(
                                        Matrix.of(
                                                series.size(),
                                                lags,
                                                (i, j) -> covariances.get(i)[j + 1]
                                                        / covariances.get(i)[0]),
                                        series,
                                        Axis.range("lag", 1, lags))
                                .shownAs(Chart.LINES, "Autocorrelations"))
                .with(
                        "spectrum",
                        LabelledArray.of(
                                        spectrum,
                                        series,
                                        Axis.range("cycles in " + 2 * FREQUENCIES + " periods", 0, FREQUENCIES))
                                .shownAs(Chart.LINES, "Spectrum, by Bartlett weights"));
    }
}
