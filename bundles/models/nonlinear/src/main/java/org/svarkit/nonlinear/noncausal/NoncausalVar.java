package org.svarkit.nonlinear.noncausal;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;

/** The noncausal VARs of Lanne and Saikkonen and of Davis and Song (Kilian and Lütkepohl 2017, equations 18.7.8 and 18.7.9). */
@Component(service = NonlinearEstimator.class, property = Method.NAME + "=noncausal-var")
public final class NoncausalVar implements NonlinearEstimator<NoncausalVar.Options> {
    private static final double NORMALITY_LEVEL = 0.1;

    /** Neither form nests the other. */
    public enum Form {
        MULTIPLICATIVE,
        ONE_SIDED
    }

    record Options(
            @Option(value = "The series to model.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(
                    value = "The lags and leads together; take the order of an adequate Gaussian VAR.",
                    min = 1,
                    max = 24)
            int lagsAndLeads,

            @Option(
                    value =
                            "A polynomial in the lags times one in the leads, or lags alone with roots on both sides of the unit circle.",
                    byDefault = "multiplicative")
            Form form,

            @Option(value = "How many of them are leads. Default: the split with the largest likelihood.", min = 0)
            Optional<Integer> leads,

            @Option(value = Starts.OPTION, byDefault = "10", min = 1, max = 100_000)
            int starts) {
        Options {
            if (leads.orElse(0) > lagsAndLeads) {
                throw new InputException(
                        "leads", "lags_and_leads counts the leads too, so it must be at least as large.");
            }
            if (form == Form.ONE_SIDED && leads.isPresent()) {
                throw new InputException(
                        "leads",
                        "the one-sided form has no leads; the likelihood chooses its noncausal roots. Drop the option.");
            }
        }

        DynamicsOptions dynamics() {
            return new DynamicsOptions(variables, lagsAndLeads, List.of(Deterministic.CONSTANT), List.of());
        }
    }

    /** @param rivals how many models with about the same Gaussian likelihood were compared */
    private record Fit(
            Starts search, int rivals, LeadsAndLags parameters, IntFunction<Future> future, Findings details) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR with Student t errors that depends on its future, for series that anticipate shocks. It forecasts, but has no structural shocks.",
                "Lanne and Saikkonen (2013); Davis and Song (2012); Nyberg and Saikkonen (2014); Kilian and Lütkepohl (2017), section 18.7.2",
                "{\"method\": \"noncausal-var\", \"variables\": [\"spread\", \"change\"], \"lags_and_leads\": 3}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.dynamics().sample(data, 0));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        LinearModel linear = options.dynamics().linear(sample, context);
        Fit fit = options.form() == Form.ONE_SIDED
                ? oneSided(linear, options, context)
                : multiplicative(linear, options, context);
        Optimum optimum = fit.search.best();
        // ν = ∞ is on the boundary, which halves the p-value.
        double gain = 2 * (optimum.value() - InformationCriteria.logLikelihood(linear.rawResiduals()));
        TestStatistic normality = new TestStatistic(gain, 1, PValues.chiSquare(gain, 1) / 2);
        if (!options.leads().equals(Optional.of(0)) && normality.pValue() > NORMALITY_LEVEL / fit.rivals) {
            throw new NoSolutionException(String.format(
                    Locale.ROOT,
                    "The errors look Gaussian (LR %.2f against Student t), and then leads cannot be told from lags. Use the model 'var'.",
                    gain));
        }
        Findings details = InformationCriteria.of(optimum.value(), optimum.point().length, sample.fittedRows())
                .withAll(fit.search.report(context))
                .withAll(fit.parameters.report(sample.variables()))
                .withAll(fit.details)
                .with(
                        "normality_test",
                        TestStatistic.table("Test that the errors are Gaussian", Map.of("LR", normality)));
        NoncausalModel model = new NoncausalModel(sample, fit.parameters, fit.future, details);
        model.warnIfFewPathsFit(context);
        return model;
    }

    private static Fit multiplicative(LinearModel linear, Options options, RunContext context) {
        List<Integer> splits = options.leads()
                .map(List::of)
                .orElse(IntStream.rangeClosed(0, options.lagsAndLeads()).boxed().toList());
        Map<Integer, Starts> fits = new LinkedHashMap<>();
        for (int leads : splits) {
            try {
                fits.put(leads, new LeadLagLikelihood(linear, leads).search(options.starts(), context));
            } catch (NoSolutionException failure) {
                if (fits.isEmpty() && leads == splits.get(splits.size() - 1)) {
                    throw failure;
                }
                context.warn(
                        "candidate-without-fit",
                        "With " + leads + " leads there is no estimate. " + failure.getMessage()
                                + " The choice is among the others; set 'leads' to fit one alone.");
            }
        }
        Map.Entry<Integer, Starts> best = Collections.max(
                fits.entrySet(),
                Comparator.comparingDouble(fit -> fit.getValue().best().value()));
        LeadsAndLags parameters = new LeadLagLikelihood(linear, best.getKey())
                .inDataUnits(best.getValue().best().point());
        return new Fit(
                best.getValue(),
                splits.size(),
                parameters,
                parameters::future,
                parameters
                        .reportLeads(linear.variables())
                        .with(
                                "splits",
                                LabelledArray.of(
                                                fits.values().stream()
                                                        .mapToDouble(fit ->
                                                                fit.best().value())
                                                        .toArray(),
                                                new Axis("leads", List.copyOf(fits.keySet())))
                                        .shownAs(Chart.TABLE, "Log-likelihood of each split")));
    }

    private static Fit oneSided(LinearModel linear, Options options, RunContext context) {
        OneSidedLikelihood likelihood = new OneSidedLikelihood(linear);
        Starts search = likelihood.search(options.starts(), context);
        LeadsAndLags parameters = likelihood.inDataUnits(search.best().point());
        RootSplit roots = RootSplit.of(parameters.lags())
                .orElseThrow(() -> new NoSolutionException("A root lies on the unit circle. Difference the series."));
        double[] moduli = Companion.eigenvalues(roots.companion()).stream()
                .mapToDouble(Companion.Root::modulus)
                .toArray();
        return new Fit(
                search,
                likelihood.mirrorings(),
                parameters,
                steps -> roots.future(parameters.scale().lower(), steps),
                Findings.EMPTY
                        .with("noncausal_roots", roots.outsideCount())
                        .with(
                                "root_moduli",
                                LabelledArray.of(moduli, Axis.range("root", 1, moduli.length))
                                        .shownAs(
                                                Chart.TABLE,
                                                "Moduli of the companion's roots; those above 1 are noncausal")));
    }
}
