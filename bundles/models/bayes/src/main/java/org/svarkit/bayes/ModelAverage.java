package org.svarkit.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.Priors;

/** Compares Bayesian VARs by their marginal likelihoods, and averages over them (Kilian and Lütkepohl 2017, equations 5.1.4 and 5.1.5). */
@Component(service = Estimator.class, property = Method.NAME + "=bvar-average")
public final class ModelAverage implements Estimator<ModelAverage.Options> {
    public enum Use {
        AVERAGE,
        BEST,
        MEDIAN
    }

    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The lag orders to compare. All use the sample of the longest.", min = 0, max = 1000)
            List<Integer> lags,

            @Option(
                    value = "The priors to compare; each is tried with each lag order.",
                    byDefault = "[{\"method\": \"minnesota\"}]")
            List<Configured<Prior<?>>> priors,

            @Option(
                    value = "The prior odds of the models, by lag order and within it by prior. Default: equal.",
                    min = 0)
            Optional<List<Double>> odds,

            @Option(
                    value =
                            "Draw from all models by their probabilities; from the most probable one; or from the median model,"
                                    + " which has every lag that is at least as likely in as out.",
                    byDefault = "average")
            Use use) {
        public Options {
            int models = lags.size() * priors.size();
            if (models == 0) {
                throw new InputException(lags.isEmpty() ? "lags" : "priors", "list at least one.");
            }
            Names.requireDistinct("lags", lags.stream().map(String::valueOf).toList());
            if (odds.filter(given -> given.size() != models || Collections.max(given) == 0)
                    .isPresent()) {
                throw new InputException(
                        "odds", "give one number for each of the " + models + " models, not all zero.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bayes factors and posterior probabilities of lag orders and priors, and the average, the best or the median of these models.",
                "Kilian and Lütkepohl (2017), section 5.1.2",
                "{\"method\": \"bvar-average\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": [1, 2, 4]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.regressors().design().sample(data, Collections.max(options.lags())));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.checkSeries(sample, context);
        List<LinearModel> models = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (int lags : options.lags()) {
            for (int p = 0; p < options.priors().size(); p++) {
                models.add(fit(options.priors().get(p), sample, lags, context));
                names.add("lags " + lags + (options.priors().size() > 1 ? ", prior " + (p + 1) : ""));
            }
        }
        double[] logs = models.stream()
                .mapToDouble(model -> model.details().number("log_marginal_likelihood"))
                .toArray();
        double largest = Arrays.stream(logs).max().orElseThrow();
        double[] logOdds = IntStream.range(0, logs.length)
                .mapToDouble(m -> logs[m]
                        + Math.log(options.odds().map(odds -> odds.get(m)).orElse(1.0)))
                .toArray();
        int best = IntStream.range(0, logs.length)
                .boxed()
                .max(Comparator.comparingDouble(m -> logOdds[m]))
                .orElseThrow();
        double total =
                Arrays.stream(logOdds).map(log -> Math.exp(log - logOdds[best])).sum();
        double[] probabilities = Arrays.stream(logOdds)
                .map(log -> Math.exp(log - logOdds[best]) / total)
                .toArray();
        int median = median(models, probabilities);
        Findings comparison = Findings.EMPTY
                .with("best_model", names.get(best))
                .with("median_model", names.get(median))
                .with(
                        "comparison",
                        LabelledArray.of(
                                        Matrix.of(
                                                logs.length,
                                                3,
                                                (m, j) -> j == 0
                                                        ? logs[m]
                                                        : j == 1 ? logs[m] - largest : probabilities[m]),
                                        new Axis("model", names),
                                        new Axis(
                                                "measure",
                                                List.of("log_marginal_likelihood", "log_bayes_factor", "probability")))
                                .shownAs(
                                        Chart.TABLE,
                                        "The models compared; Bayes factors are against the highest marginal likelihood"));
        LinearModel used = switch (options.use()) {
            case AVERAGE -> average(models, probabilities, Collections.max(options.lags()));
            case BEST -> models.get(best);
            case MEDIAN -> models.get(median);
        };
        return used.withDetails(used.details().withAll(comparison));
    }

    private static LinearModel fit(Configured<Prior<?>> prior, Sample sample, int lags, RunContext context) {
        LinearModel model = Priors.update(prior, sample, lags, context);
        if (model.details().find("log_marginal_likelihood").isEmpty()
                || model.facet(Posterior.class).flatMap(Posterior::simulation).isPresent()) {
            throw new InputException(
                    "priors",
                    "this '" + prior.method()
                            + "' has no marginal likelihood in closed form. Use minnesota without hierarchical hyperparameters, or normal-wishart.");
        }
        return model;
    }

    /** The most probable model of the median lag order. */
    private static int median(List<LinearModel> models, double[] probabilities) {
        return IntStream.range(0, models.size())
                .filter(m -> IntStream.range(0, models.size())
                                .filter(other -> models.get(other).lags()
                                        >= models.get(m).lags())
                                .mapToDouble(other -> probabilities[other])
                                .sum()
                        >= 0.5)
                .boxed()
                .max(Comparator.<Integer>comparingInt(m -> models.get(m).lags())
                        .thenComparingDouble(m -> probabilities[m]))
                .orElseThrow();
    }

    private static LinearModel average(List<LinearModel> models, double[] probabilities, int lags) {
        LinearModel first = padded(models.get(0), lags);
        Function<Function<LinearModel, Matrix>, Matrix> mean = part -> IntStream.range(0, models.size())
                .mapToObj(m -> Algebra.scaled(probabilities[m], part.apply(padded(models.get(m), lags))))
                .reduce(Algebra::plus)
                .orElseThrow();
        Posterior mixture = (state, random) -> padded(
                (LinearModel) models.get(MarkovChain.pick(probabilities, random.nextDouble()))
                        .facet(Posterior.class)
                        .orElseThrow()
                        .draw(state, random),
                lags);
        return withMeanScales(first, models, probabilities)
                .withEstimates(
                        mean.apply(LinearModel::slopes),
                        mean.apply(LinearModel::termCoefficients),
                        mean.apply(LinearModel::covariance))
                .with(Posterior.class, mixture);
    }

    /** If any model scales its errors, each date's variance factor is the mean of the models'. */
    private static LinearModel withMeanScales(LinearModel average, List<LinearModel> models, double[] probabilities) {
        List<ErrorScales> scales = models.stream()
                .flatMap(model -> model.facet(ErrorScales.class).stream())
                .toList();
        if (scales.isEmpty()) {
            return average;
        }
        List<Regression> regressions =
                models.stream().map(LinearModel::regression).toList();
        Function<IntToDoubleFunction, Double> mean = scale -> Math.sqrt(IntStream.range(0, models.size())
                .mapToDouble(m -> probabilities[m] * Math.pow(scale.applyAsDouble(m), 2))
                .sum());
        int steps = scales.stream().mapToInt(own -> own.future().size()).max().orElseThrow();
        return average.with(
                ErrorScales.class,
                new ErrorScales(
                        IntStream.range(0, average.sample().fittedRows())
                                .mapToObj(
                                        t -> mean.apply(m -> regressions.get(m).scale(t)))
                                .toList(),
                        IntStream.range(0, steps)
                                .mapToObj(step -> mean.apply(m -> ErrorScales.ahead(models.get(m), step)))
                                .toList()));
    }

    private static LinearModel padded(LinearModel model, int lags) {
        LinearModel padded = new LinearModel(
                model.sample(),
                Stacks.beside(model.slopes(), Matrix.zeros(model.size(), model.size() * (lags - model.lags()))),
                model.termCoefficients(),
                new LinearModel.Covariance(model.covariance(), model.divisor(), model.regressors()));
        return model.facet(ErrorScales.class)
                .map(scales -> padded.with(ErrorScales.class, scales))
                .orElse(padded);
    }
}
