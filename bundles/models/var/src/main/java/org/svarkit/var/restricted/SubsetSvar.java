package org.svarkit.var.restricted;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

/** A structural VAR with zeros on current and lagged values, by FIML (Rummel 2015, sections 5.2 and 5.3). */
@Component(service = Estimator.class, property = Method.NAME + "=subset-svar")
public final class SubsetSvar implements Estimator<SubsetSvar.Options> {

    public enum Errors {
        UNCORRELATED,
        CORRELATED
    }

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The longest lag.", min = 0, max = 1000)
            int lags,

            @Option(
                    value =
                            "The regressors of each variable's equation: terms such as \"constant\", current values such as \"gap\", lags such as \"gap(-1)\".")
            Map<String, List<String>> equations,

            @Option(
                    value = "Whether the equations' errors may be correlated. Only uncorrelated ones are shocks.",
                    byDefault = "uncorrelated")
            Errors errors,

            @Option(value = "The deterministic terms that equations may name, as in var.", byDefault = "[\"constant\"]")
            List<Deterministic> deterministic,

            @Option(
                    value = "Series that equations may name but that are not modelled.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> exogenous,

            @Option(value = "The longest lag of the exogenous series.", byDefault = "0", min = 0, max = 1000)
            int exogenousLags) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Structural equations, each with its own current and lagged regressors, by full-information maximum likelihood.",
                "Rummel (2015), sections 5.2 and 5.3",
                "{\"method\": \"subset-svar\", \"variables\": [\"gap\", \"rate\"], \"lags\": 1, \"equations\": {\"gap\": [\"constant\", \"gap(-1)\"], \"rate\": [\"constant\", \"gap\", \"rate(-1)\"]}}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = new Design(
                        options.variables(), options.deterministic(), options.exogenous(), options.exogenousLags())
                .regressionSample(data, options.lags());
        system(sample, options);
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        LagRegression regression = LagRegression.of(sample, options.lags());
        Dependence.check(regression, context);
        EquationSystem system = system(sample, options);
        GaussianScoring scoring = system.maximise(regression);
        LinearModel model = scoring.described(values -> system.model(scoring, values, sample));
        double[] estimate = scoring.estimate();
        double[] errors = IntStream.range(0, estimate.length)
                .mapToDouble(scoring::standardError)
                .toArray();
        Axis equations = new Axis("equation", sample.variables());
        Axis regressors = new Axis("regressor", regressors(sample, options));
        return model.withDetails(model.details()
                .with(
                        "structural_coefficients",
                        LabelledArray.of(system.stated(estimate, sample), equations, regressors)
                                .shownAs(Chart.TABLE, "Coefficients of the structural equations"))
                .with(
                        "structural_standard_errors",
                        LabelledArray.of(system.stated(errors, sample), equations, regressors)
                                .shownAs(Chart.TABLE, "Standard errors of the structural coefficients")));
    }

    private static List<String> regressors(Sample sample, Options options) {
        return Stream.concat(Coefficients.names(sample, options.lags()).stream(), sample.variables().stream())
                .toList();
    }

    private static EquationSystem system(Sample sample, Options options) {
        Names.indicesOf("equations", "variable", List.copyOf(options.equations().keySet()), sample.variables());
        List<EquationSystem.Entry> entries = new ArrayList<>();
        for (String variable : sample.variables()) {
            List<String> named = options.equations().getOrDefault(variable, List.of());
            String key = "equations." + variable;
            if (named.isEmpty() || named.contains(variable)) {
                throw new InputException(
                        key,
                        "list this equation's regressors, without the current value of '" + variable + "' itself.");
            }
            Names.requireDistinct(key, named);
            for (int column : Names.indicesOf(key, "regressor", named, regressors(sample, options))) {
                entries.add(new EquationSystem.Entry(sample.variables().indexOf(variable), column));
            }
        }
        return new EquationSystem(options.lags(), entries, options.errors() == Errors.UNCORRELATED);
    }
}
