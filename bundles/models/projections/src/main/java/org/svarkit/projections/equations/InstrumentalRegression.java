package org.svarkit.projections.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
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
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.WeakInstruments;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;

/** One equation by two-stage least squares (Kilian and Lütkepohl 2017, section 7.5.5). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=iv-regression", Method.FORMER_PROVIDER + "=org.svarkit.regressions"})
public final class InstrumentalRegression implements Output<InstrumentalRegression.Options> {

    public record Options(
            @Option(value = "The series to explain.", refers = Option.Refers.SERIES)
            String series,

            @Option(value = "The regressors that need instruments.", refers = Option.Refers.SERIES)
            List<String> endogenous,

            @Option(value = "The instruments, at least as many.", refers = Option.Refers.SERIES)
            List<String> instruments,

            @Option(
                    value = "Exogenous regressors, beside the constant.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> controls,

            @Option(value = "What the standard errors allow for.", byDefault = "hac")
            StandardErrors standardErrors,

            @Option(
                    value = "The lags of the HAC covariance. Default: 4(T/100)^(2/9), rounded down.",
                    min = 0,
                    max = 10_000,
                    onlyWith = "standard_errors=hac")
            Optional<Integer> hacLags) {
        public Options {
            if (endogenous.isEmpty() || instruments.size() < endogenous.size()) {
                throw new InputException(
                        "instruments", "list at least one endogenous regressor, and at least as many instruments.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "One equation by two-stage least squares, with the F statistic of each first stage.",
                "Kilian and Lütkepohl (2017), section 7.5.5",
                "{\"method\": \"iv-regression\", \"series\": \"growth\", \"endogenous\": [\"oil\"], \"instruments\": [\"disruption\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Dataset data = context.data();
        Origins dates = Origins.of(
                data,
                Stream.of(List.of(options.series()), options.endogenous(), options.instruments(), options.controls())
                        .flatMap(List::stream)
                        .toList(),
                0);
        Columns controls = Columns.of(data, options.controls());
        Columns instruments =
                Columns.CONSTANT.and(Columns.of(data, options.instruments())).and(controls);
        Columns regressors =
                Columns.CONSTANT.and(Columns.of(data, options.endogenous())).and(controls);
        SingleEquation fit = Projection.of(
                        dates, Columns.of(data, List.of(options.series())), regressors, Optional.of(instruments))
                .equation(0);
        int bandwidth = options.hacLags().orElse(LongRunCovariance.usualLags(dates.observations()));
        int count = options.instruments().size();
        double[] strengths = options.endogenous().stream()
                .mapToDouble(name -> options.instruments().contains(name)
                        ? Double.NaN
                        : Projection.of(dates, Columns.of(data, List.of(name)), instruments)
                                        .equation(0)
                                        .zeros(1, count, options.standardErrors(), bandwidth)
                                        .statistic()
                                / count)
                .toArray();
        if (Arrays.stream(strengths).anyMatch(WeakInstruments::areWeak)) {
            context.warn(
                    WeakInstruments.WARNING,
                    "A first-stage F statistic is below " + WeakInstruments.THRESHOLD
                            + ", so the instruments are weak: the estimates"
                            + " lean towards least squares, and their standard errors are unreliable.");
        }
        return Findings.of(
                        "coefficients",
                        CoefficientTable.of(
                                regressors, fit.coefficients(), fit.covariance(options.standardErrors(), bandwidth)))
                .with("observations", dates.observations())
                .with(
                        "first_stage_f",
                        LabelledArray.of(strengths, new Axis("regressor", options.endogenous()))
                                .shownAs(Chart.TABLE, "First-stage F statistics"));
    }
}
