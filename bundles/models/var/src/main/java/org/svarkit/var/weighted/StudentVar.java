package org.svarkit.var.weighted;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.TermOptions;

/** A VAR with multivariate Student t errors, by maximum likelihood (Kilian and Lütkepohl 2017, equation 2.3.13). */
@Component(service = Estimator.class, property = Method.NAME + "=student-var")
public final class StudentVar implements Estimator<StudentVar.Options> {

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The number of lags.", min = 0, max = 1000)
            int lags,

            @Option(
                    value =
                            "Of the t distribution; a very large number gives the normal. Default: estimated, between 2.1 and 200.",
                    min = 2.1,
                    max = 1e9)
            Optional<Double> degreesOfFreedom,

            @Option(value = "", inline = true) TermOptions terms) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector autoregression with fat-tailed, multivariate Student t errors, by maximum likelihood.",
                "Kilian and Lütkepohl (2017), section 2.3.4; Lange, Little and Taylor (1989)",
                "{\"method\": \"student-var\", \"variables\": [\"growth\", \"rate\"], \"lags\": 4}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.terms().design(options.variables()).regressionSample(data, options.lags()));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        LagRegression regression = LagRegression.of(sample(data, options).orElseThrow(), options.lags());
        Dependence.check(regression, context);
        LinearModel model = new StudentRefit(options.lags(), options.degreesOfFreedom()).estimate(regression);
        if (options.degreesOfFreedom().isEmpty() && model.details().number("degrees_of_freedom") < 3) {
            context.warn(
                    "very-fat-tails",
                    "With fewer than 3 degrees of freedom the errors barely have a variance, so the"
                            + " size of the shocks is very uncertain. Consider excluding the outlying dates in 'var'.");
        }
        return model;
    }
}
