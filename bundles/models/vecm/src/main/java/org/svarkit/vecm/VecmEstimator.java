package org.svarkit.vecm;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Step;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.vecm.fit.ErrorCorrectionForm;
import org.svarkit.vecm.fit.Spaces;

/** The vector error correction model (Kilian and Lütkepohl 2017, section 3.2.2). */
@Component(
        service = Estimator.class,
        property = {Method.NAME + "=vecm", Method.COMMON + "=true", Method.NEEDS + "=var"})
public final class VecmEstimator implements Estimator<VecmEstimator.Options> {

    public enum Estimation {
        ML,
        TWO_STEP,
        GLS,
        ENGLE_GRANGER,
        BAYESIAN
    }

    public enum Restricted {
        CONSTANT,
        TREND
    }

    public enum LagCriterion {
        AIC,
        HQC,
        SIC,
        FPE,
        LR,
        SIMS_LR,
        WALD,
        PORTMANTEAU,
        LM,
        MSPE
    }

    public record LagChoice(
            @Option(
                    "A criterion or a sequence of tests at the 5% level, as in var. It is applied to the VAR in levels, which does not need the rank.")
            LagCriterion criterion,

            @Option(value = "The fewest lags to try.", byDefault = "1", min = 1, max = 1000)
            int min,

            @Option(value = "The most lags to try.", byDefault = "8", min = 1, max = 1000)
            int max) {}

    public record Options(
            @Option(value = "The series to model, in levels and in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(
                    value =
                            "The order in levels, one more than the lagged differences; or a criterion that chooses it.",
                    min = 1,
                    max = 1000)
            Either<Integer, LagChoice> lags,

            @Option(value = "The number of cointegrating relations.", min = 0, max = 1000)
            int rank,

            @Option(
                    value = "The unrestricted deterministic terms. A restricted term drops out of this list.",
                    byDefault = "[\"constant\"]")
            List<Deterministic> deterministic,

            @Option("A term that enters only the relations. The trend is dated t − 1.")
            Optional<Restricted> restricted,

            @Option(
                    value = "Series that enter every equation, unrestricted, but are not modelled.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> exogenous,

            @Option(
                    value = "Lags of the exogenous series, beside their current values.",
                    byDefault = "0",
                    min = 0,
                    max = 1000)
            int exogenousLags,

            @Option(
                    value =
                            "One variable for each relation; their block of beta is the identity. Default: the leading ones.",
                    refers = Option.Refers.VARIABLE)
            Optional<List<String>> normalise,

            @Option(
                    "Known relations, [term, relation], with a last row for a restricted term; null for a free element.")
            Optional<Matrix> beta,

            @Option(
                    value =
                            "Linear equations in beta(term, relation), alpha(equation, relation) or gamma(equation, variable, lag).",
                    byDefault = "[]")
            List<String> restrictions,

            @Option(
                    value =
                            "ml: Johansen's, joint under restrictions. two-step: beta first, then feasible GLS for the rest. gls: feasible GLS for beta."
                                    + " engle-granger: one relation from a regression in levels. bayesian: for the inference posterior, with all spaces of relations equally likely.",
                    byDefault = "ml")
            Estimation estimation,

            @Option(value = "The prior of a Bayesian VECM. Default: flat.", onlyWith = "estimation=bayesian")
            Optional<VecmPrior> prior,

            @Option(
                    value =
                            "Whether a bootstrap estimates the relations again in each draw. If not, they stay at their estimate, as in delta bands.",
                    byDefault = "true")
            boolean reestimateBeta) {
        public Options {
            if (estimation == Estimation.BAYESIAN
                    && (beta.isPresent() || !restrictions.isEmpty() || normalise.isPresent() || rank == 0)) {
                throw new InputException(
                        "estimation",
                        "a Bayesian VECM draws the space of at least one relation, without 'beta', 'restrictions' or 'normalise'. Drop those, or use ml.");
            }
        }

        /** The unrestricted terms and the restricted one. */
        List<Deterministic> terms() {
            return Stream.concat(
                            deterministic.stream(),
                            restricted
                                    .map(term -> Deterministic.valueOf(term.name()))
                                    .filter(term -> !deterministic.contains(term))
                                    .stream())
                    .toList();
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector error correction model with a given number of cointegrating relations, with or without restrictions.",
                "Johansen (1995); Koop, León-González and Strachan (2010); Kilian and Lütkepohl (2017), section 3.2.2",
                "{\"method\": \"vecm\", \"variables\": [\"output\", \"consumption\", \"investment\"], \"lags\": 2, \"rank\": 2, \"restricted\": \"trend\"}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        int lags = options.lags().map(fixed -> fixed, LagChoice::max);
        Sample sample = sample(data, options, lags);
        specification(sample, options, lags);
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Optional<LinearModel> chosen =
                options.lags().second().map(choice -> chooseLags(data, options, choice, context));
        int lags = chosen.map(LinearModel::lags).or(options.lags()::first).orElseThrow();
        Sample sample = sample(data, options, lags);
        Dependence.check(LagRegression.of(sample, lags), context);
        Specification specification = specification(sample, options, lags);
        if (options.estimation() == Estimation.BAYESIAN) {
            context.ignores("reestimate_beta", "a posterior always draws the relations");
            return new VecmChain(
                            sample,
                            specification.form(),
                            specification.restricted(),
                            levels(sample, options),
                            options.rank(),
                            options.prior().orElse(VecmPrior.FLAT))
                    .estimate(context);
        }
        Object inference = context.analysis()
                .get("inference.method")
                .or(() -> context.analysis().get("inference"))
                .orElse("delta");
        if (inference.equals("delta") || inference.equals("monte-carlo")) {
            context.ignores("reestimate_beta", "the analysis has no bootstrap");
        }
        ReducedRank regression = specification.form().data(sample);
        Estimates estimates = specification.estimate(regression, sample);
        LinearModel model = specification.startingFrom(estimates.beta()).model(sample, regression, estimates);
        Findings findings = new VecmReport(model, regression, estimates, levels(sample, options)).findings(context);
        for (String key : List.of("lag_criteria", "lags_chosen")) {
            if (chosen.flatMap(search -> search.details().find(key)).orElse(null) instanceof LabelledArray table) {
                findings = findings.with(key, table);
            }
        }
        return (options.reestimateBeta() || options.rank() == 0
                        ? model
                        : model.with(Refit.class, specification.holding(estimates)))
                .withDetails(findings);
    }

    private static LinearModel chooseLags(Dataset data, Options options, LagChoice choice, RunContext context) {
        Step step = Step.of("var")
                .with("variables", options.variables())
                .with("lags", Map.of("criterion", word(choice.criterion()), "min", choice.min(), "max", choice.max()))
                .with(
                        "deterministic",
                        options.terms().stream().map(VecmEstimator::word).toList())
                .with("exogenous", options.exogenous())
                .with("exogenous_lags", options.exogenousLags());
        Configured<?> found = context.resolve(Estimator.class, step);
        return fit((Estimator<?>) found.service(), found, data, context);
    }

    private static <O extends Record> LinearModel fit(
            Estimator<O> estimator, Configured<?> step, Dataset data, RunContext context) {
        return estimator.estimate(data, step.optionsFor(estimator), context);
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Sample sample(Dataset data, Options options, int lags) {
        Sample sample = new Design(options.variables(), options.terms(), options.exogenous(), options.exogenousLags())
                .regressionSample(data, lags);
        if (!options.restricted().equals(Optional.of(Restricted.TREND))) {
            return sample;
        }
        List<Term> terms = sample.terms().stream()
                .map(term -> term.series().isEmpty() && term.name().equals("trend")
                        ? Term.deterministic("trend", row -> row)
                        : term)
                .toList();
        return new Sample(sample.variables(), sample.dates(), sample.values(), sample.initialRows(), terms);
    }

    private static List<String> levels(Sample sample, Options options) {
        return Stream.concat(sample.variables().stream(), options.restricted().map(VecmEstimator::word).stream())
                .toList();
    }

    private static Specification specification(Sample sample, Options options, int lags) {
        List<String> variables = sample.variables();
        int rank = options.rank();
        if (rank > variables.size()) {
            throw new InputException(
                    "rank",
                    variables.size() + " variables have at most " + variables.size()
                            + " relations. Give a lower rank.");
        }
        List<String> pivots = options.normalise().orElse(variables.subList(0, rank));
        Names.requireDistinct("normalise", pivots);
        if (pivots.size() != rank) {
            throw new InputException("normalise", "list one variable for each of the " + rank + " relations.");
        }
        if (options.estimation() == Estimation.ENGLE_GRANGER && rank != 1) {
            throw new InputException(
                    "estimation", "the Engle-Granger regression finds one relation. Set the rank to 1, or use 'gls'.");
        }
        List<Integer> places = Arrays.stream(Names.indicesOf("normalise", "variable", pivots, variables))
                .boxed()
                .toList();
        List<Integer> restricted =
                options
                        .restricted()
                        .map(term ->
                                sample.terms().stream().map(Term::name).toList().indexOf(word(term)))
                        .stream()
                        .toList();
        ErrorCorrectionForm form =
                ErrorCorrectionForm.vecm(variables.size(), lags, sample.terms().size(), restricted);
        Optional<Spaces> spaces = new VecmRestrictions(variables, levels(sample, options), rank, form)
                .read(options.beta(), options.restrictions(), places);
        return new Specification(form, restricted, places, options.estimation(), spaces, Optional.empty());
    }
}
