package org.svarkit.timevarying.volatility;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.FutureCovariances;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.ShockCheck;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.Horseshoe;
import org.svarkit.common.paths.ExogenousBlocks;
import org.svarkit.common.volatility.RandomWalk;

/** A VAR with constant coefficients and stochastic volatility. At any one date it is a linear model, so every scheme and output applies. */
@Component(
        service = Estimator.class,
        property = {Method.NAME + "=sv-bvar", Method.FORMER_PROVIDER + "=org.svarkit.drift"})
public final class VolatilityVar implements Estimator<VolatilityVar.Options> {
    public record Options(
            @Option(value = "", inline = true) VolatilityOptions shared,

            @Option(
                    "The date whose covariance the identification uses. Forecasts and scenarios go on from the last one. Default: the last.")
            Optional<Period> date,

            @Option(
                    "Lets single dates have huge shocks that leave the volatility as it is, as in 2020. {} takes the usual settings.")
            Optional<Outliers> outliers,

            @Option(value = Horseshoe.HELP, byDefault = "false")
            boolean horseshoe) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Bayesian VAR with stochastic volatility, drawn equation by equation so that it can be large. The posterior depends on the order of the variables.",
                "Carriero, Chan, Clark and Marcellino (2022); Carriero, Clark, Marcellino and Mertens (2024)",
                "{\"method\": \"sv-bvar\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 4, \"own_lag_mean\": [0, 1, 1]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.shared().sample(data);
        options.date().ifPresent(date -> sample.fittedDates().require("date", date));
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        int date = options.date().map(sample.fittedDates()::indexOf).orElse(sample.fittedRows() - 1);
        VolatilityLayout layout = VolatilityLayout.of(sample, options.shared(), new int[0], 0, context);
        VolatilityExtras extras = new VolatilityExtras(
                layout,
                options.outliers(),
                options.horseshoe()
                        ? Optional.of(new Horseshoe(
                                options.shared().coefficients(),
                                sample,
                                layout.lags(),
                                Matrix.ofRows(layout.means()),
                                layout.variances(),
                                context))
                        : Optional.empty());
        VolatilityChain chain = new VolatilityChain(layout, extras);
        double[] means = options.shared().pilot().means(chain, context);
        LinearModel model = layout.at(means, date);
        return model.with(ShockCheck.class, ExogenousBlocks.ofZeros(model.slopes()))
                .with(FutureCovariances.class, expected(extras, means))
                .with(
                        Posterior.class,
                        new ChainDraws(
                                chain,
                                (state, random) -> layout.at(state, date)
                                        .with(FutureCovariances.class, future(extras, state, random.nextLong()))))
                .withDetails(Findings.EMPTY
                        .with("estimate", "the means of a short chain")
                        .with("covariance_date", sample.fittedDates().get(date).toString())
                        .with(
                                "shock_size_verdict",
                                "The volatilities move, and the shocks have those of "
                                        + sample.fittedDates().get(date)
                                        + (options.date().isPresent()
                                                ? "."
                                                : ", the last date. The option 'date' chooses another.")));
    }

    /** The mean of the future covariances: after s steps of variance φ, a variance has the mean exp(h + sφ/2). */
    private static FutureCovariances expected(VolatilityExtras extras, double[] state) {
        VolatilityLayout layout = extras.layout();
        return horizon -> IntStream.rangeClosed(1, horizon)
                .mapToObj(steps -> Matrix.ofRows(layout.errors().factor(state, i -> {
                    RandomWalk walk = layout.errors().walks().get(i);
                    return state[walk.at(walk.dates() - 1)]
                            + steps * Math.pow(layout.errors().stepSize(state, i), 2) / 2
                            + (extras.outliers().isEmpty()
                                    ? 0
                                    : Math.log(Outliers.meanSquare(state[extras.probability(i)])));
                })))
                .toList();
    }

    private static FutureCovariances future(VolatilityExtras extras, double[] state, long seed) {
        VolatilityLayout layout = extras.layout();
        return horizon -> {
            RandomGenerator random = new SplittableRandom(seed);
            double[] logVariances = layout.errors().walks().stream()
                    .mapToDouble(walk -> state[walk.at(walk.dates() - 1)])
                    .toArray();
            List<Matrix> factors = new ArrayList<>();
            while (factors.size() < horizon) {
                Arrays.setAll(
                        logVariances,
                        i -> logVariances[i] + layout.errors().stepSize(state, i) * random.nextGaussian());
                double[] logOutliers = new double[layout.size()];
                extras.outliers()
                        .ifPresent(rule -> Arrays.setAll(
                                logOutliers,
                                i -> rule.common() && i > 0
                                        ? logOutliers[0]
                                        : Math.log(Outliers.drawFuture(state[extras.probability(i)], random))));
                factors.add(Matrix.ofRows(layout.errors().factor(state, i -> logVariances[i] + 2 * logOutliers[i])));
            }
            return factors;
        };
    }
}
