package org.svarkit.zeros;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** A shock that foretells a variable's future (Kilian and Lütkepohl 2017, section 17.3.5). */
@Component(service = Identification.class, property = Method.NAME + "=news")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class NewsShock implements Identification<NewsShock.Options> {
    public enum Rule {
        BARSKY_SIMS,
        KURMANN_SIMS
    }

    public record Options(
            @Option(
                    value = "The variable that the news is about, such as productivity.",
                    refers = Option.Refers.OBSERVED)
            String variable,

            @Option(value = "The name of the shock.", byDefault = "news")
            String shock,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "40", min = 1, max = 10_000)
            int horizon,

            @Option(
                    value =
                            "barsky-sims: no impact on the variable, and the largest sum of variance shares up to the horizon."
                                    + " kurmann-sims: any impact, and the largest share at the horizon.",
                    byDefault = "barsky-sims")
            Rule rule,

            @Option(value = "Whether the news is about the variable's cumulated level.", byDefault = "false")
            boolean cumulate) {
        public Options {
            Names.requireDistinct("shock", List.of(shock));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shock that best explains a variable's future, with or without an effect on it today.",
                "Barsky and Sims (2011); Kurmann and Sims (2021); Kilian and Lütkepohl (2017), section 17.3.5",
                "{\"method\": \"news\", \"variable\": \"productivity\", \"horizon\": 40}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(List.of(options.shock()));
    }

    @Override
    public String assumptions(Options options) {
        return (options.rule() == Rule.BARSKY_SIMS
                        ? "The shock does not move " + options.variable()
                                + " on impact, and among such shocks has the largest sum of its variance shares up to horizon "
                        : "No other shock explains more of the forecast error variance of " + options.variable()
                                + " at horizon ")
                + options.horizon()
                + ". It has unit variance, and raises that variable on average over those horizons.";
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        boolean summed = options.rule() == Rule.BARSKY_SIMS;
        if (summed && model.size() == 1) {
            throw new InputException(
                    "with one variable there is only one shock, and that moves it on impact. Add a forward-looking variable.");
        }
        Matrix factor = Cholesky.ofResiduals(model.covariance()).lower();
        Matrix responses = Observed.responses(model, options.variable(), options.cumulate(), factor, options.horizon());
        int steps = responses.rows();
        double[] variances = new double[steps];
        Arrays.setAll(variances, h -> Subspaces.dot(responses.row(h), responses.row(h)));
        Paths.cumulate(variances, 0, steps);
        // The mean share is Σ_j w_j(θ_j'q)², where w_j averages 1/MSE_h over the horizons h ≥ j that count.
        double[] weights = new double[steps + 1];
        for (int h = steps - 1; h >= 0; h--) {
            weights[h] = summed ? weights[h + 1] + 1 / (steps * variances[h]) : 1 / variances[steps - 1];
        }
        Matrix allowed = summed ? Subspaces.complement(Stacks.column(responses.row(0))) : Matrix.identity(model.size());
        Subspaces.Directions directions = Subspaces.of(Algebra.times(
                Matrix.of(steps, model.size(), (h, j) -> Math.sqrt(weights[h]) * responses.get(h, j)), allowed));
        double share = Math.pow(directions.values()[0], 2);
        if (share < 1e-20) {
            throw new NoSolutionException("Nothing but its own surprises moves '" + options.variable()
                    + "', so there is no news about it. Use a model with lags of other variables.");
        }
        Matrix rotation = Algebra.times(allowed, Stacks.columns(directions.vectors(), 0));
        double sign = Subspaces.dot(Algebra.columnMeans(responses), rotation.toArray()) < 0 ? -1 : 1;
        return new StructuralModel(
                model,
                List.of(options.shock()),
                Algebra.scaled(sign, Algebra.times(factor, rotation)),
                Findings.of(
                        "share",
                        LabelledArray.of(new double[] {share}, new Axis("variable", List.of(options.variable())))
                                .shownAs(
                                        Chart.TABLE,
                                        summed
                                                ? "Mean share of the variance explained"
                                                : "Share of the variance explained")
                                .uncertain()));
    }
}
