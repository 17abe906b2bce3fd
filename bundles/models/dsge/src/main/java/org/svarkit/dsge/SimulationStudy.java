package org.svarkit.dsge;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.StatisticalShocks;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Cholesky;

/** How well an SVAR recovers known responses (Kilian and Lütkepohl 2017, section 11.5). */
@Component(
        service = Output.class,
        property = {
            Method.NAME + "=simulation-study",
            Method.FORMER_PROVIDER + "=org.svarkit.theory",
            Method.NEEDS + "=responses"
        })
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SimulationStudy implements Output<SimulationStudy.Options> {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String FAILURE = "failure";
    private static final int USUAL_OBSERVATIONS = 200;

    public record Options(
            @Option("The true model. Default: this analysis's model and shocks.")
            Optional<StateSpace> stateSpace,

            @Option("The model to fit to each sample, as a step. Default: this analysis's.")
            Optional<Object> model,

            @Option("The identification to apply, likewise. Its shocks are matched to the true ones by name.")
            Optional<Object> identification,

            @Option("The inference whose coverage is measured, as a step. Default: none.")
            Optional<Object> inference,

            @Option(
                    value =
                            "The length of each sample, after any initial values of the true model. Default: this analysis's, or 200.",
                    min = 10,
                    max = 100_000)
            Optional<Integer> observations,

            @Option(value = "The number of samples.", byDefault = "500", min = 10, max = 100_000)
            int replications,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(value = "Variables whose responses are summed over the horizons.", byDefault = "[]")
            List<String> cumulate,

            @Option(
                    value =
                            "Arrays of each sample's results whose densities are wanted, such as identification/impact.",
                    byDefault = "[]")
            List<String> densities) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Repeats an analysis on samples from a known model, and reports the bias and dispersion of its responses and the coverage of its bands.",
                "Kilian and Lütkepohl (2017), sections 11.5.2 and 11.5.3; Fry and Pagan (2005), section 5.1",
                "{\"method\": \"simulation-study\", \"replications\": 500, \"inference\": {\"method\": \"delta\"}, \"densities\": [\"identification/impact\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return options.stateSpace().isPresent()
                        && options.model().isPresent()
                        && options.identification().isPresent()
                ? Needs.DATA
                : Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return needs(options) == Needs.DATA
                ? Domain.ANY
                : Domain.linear(
                        "it compares estimates with one true response path, and a nonlinear model has one for each history. Use simulated-data, or give 'state_space', 'model' and 'identification'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Analysis analysis = analysis(options, context.analysis());
        int observations = options.observations()
                .or(() -> subject.model().map(model -> model.sample().fittedRows()))
                .orElse(USUAL_OBSERVATIONS);
        Generator generator = options.stateSpace()
                .map(space -> Generator.of(space, observations))
                .orElseGet(() -> {
                    StructuralModel truth = subject.structural();
                    if (options.identification().isEmpty()
                            && truth.model().facet(StatisticalShocks.class).isPresent()) {
                        context.warn(
                                "gaussian-samples",
                                "The study's shocks are Gaussian with constant variances, so a statistical scheme has nothing to identify them from. It shows how the scheme fails.");
                    }
                    return Generator.of(
                            truth.model(),
                            truth.isComplete()
                                    ? truth.impact()
                                    : Cholesky.ofResiduals(truth.model().covariance())
                                            .lower(),
                            observations,
                            context.data());
                });
        List<Map<String, LabelledArray>> kept = replicate(analysis, generator, options, context);
        List<LabelledArray> estimates = kept.stream()
                .map(arrays -> Objects.requireNonNull(arrays.get(RESPONSES)))
                .toList();
        LabelledArray shape = estimates.get(0);
        Map<String, double[]> lines = new LinkedHashMap<>();
        double[] truth = aligned(
                options.stateSpace()
                        .map(space -> space.responses(options.horizon()))
                        .orElseGet(() -> responses(subject.structural(), options.horizon())),
                shape,
                options);
        lines.put("true", truth);
        if (options.stateSpace().isPresent()
                && options.model().isEmpty()
                && options.identification().isEmpty()) {
            lines.put("data", aligned(responses(subject.structural(), options.horizon()), shape, options));
        }
        Findings findings = Findings.EMPTY
                .with("replications", kept.size())
                .with("failed", options.replications() - kept.size())
                .withAll(Replications.accuracy(estimates, truth, lines));
        for (String path : options.densities()) {
            findings = findings.with(
                    "density_of_" + path.replace('/', '_'),
                    Replications.densities(
                            path,
                            kept.stream()
                                    .map(arrays -> Objects.requireNonNull(arrays.get(path)))
                                    .toList()));
        }
        return findings;
    }

    private static Analysis analysis(Options options, Analysis own) {
        Analysis analysis = own.without("inference")
                .without("exports")
                .outputs(Step.of("responses").with("horizon", options.horizon()).with("cumulate", options.cumulate()));
        for (Map.Entry<String, Optional<Object>> step : Map.of(
                        "model",
                        options.model(),
                        "identification",
                        options.identification(),
                        "inference",
                        options.inference())
                .entrySet()) {
            analysis = step.getValue().isPresent()
                    ? analysis.with(step.getKey(), step.getValue().get())
                    : analysis;
        }
        return analysis;
    }

    /** For each sample that has an answer, the arrays that the study needs. */
    private static List<Map<String, LabelledArray>> replicate(
            Analysis analysis, Generator generator, Options options, RunContext context) {
        AtomicInteger done = new AtomicInteger();
        List<Findings> all = context.distribute(options.replications(), (index, savepoint) -> {
            RandomGenerator random = context.random(index);
            Results results;
            try {
                results =
                        context.rerun(analysis.with("seed", random.nextInt(Integer.MAX_VALUE)), generator.draw(random));
            } catch (NoSolutionException | InputException failure) {
                if (failure instanceof InputException refusal) {
                    requireGenerated(refusal.key(), options);
                }
                return Findings.EMPTY.with(FAILURE, failure.getMessage());
            }
            context.progress("simulation study", done.incrementAndGet(), options.replications());
            return Stream.concat(Stream.of(RESPONSES), options.densities().stream())
                    .map(path -> Findings.of(path, results.array(path)))
                    .reduce(Findings.EMPTY, Findings::withAll);
        });
        List<Findings> failures = all.stream()
                .filter(findings -> findings.find(FAILURE).isPresent())
                .toList();
        if (!failures.isEmpty()) {
            String account = failures.size() + " of " + options.replications() + " samples had no answer. The first: "
                    + failures.get(0).words(FAILURE);
            if (2 * failures.size() > all.size()) {
                throw new NoSolutionException(account);
            }
            context.warn("replications-failed", "The study describes only the samples that have an answer. " + account);
        }
        return all.stream()
                .filter(findings -> findings.find(FAILURE).isEmpty())
                .map(Findings::arrays)
                .toList();
    }

    /** A step that ran on the actual data can refuse its options only for what the artificial ones lack. */
    private static void requireGenerated(String key, Options options) {
        if (options.stateSpace().isEmpty()
                && ((key.startsWith("model.") && options.model().isEmpty())
                        || (key.startsWith("identification.")
                                && options.identification().isEmpty()))) {
            throw new InputException("the true model generates only its own variables, but " + key
                    + " needs other series or dates. Give the study its own 'model' or 'identification'.");
        }
    }

    private static LabelledArray responses(StructuralModel structure, int horizon) {
        return LabelledArray.of(
                Paths.responses(structure.model().slopes(), structure.impact(), horizon),
                new Axis("variable", structure.model().variables()),
                new Axis("shock", structure.shocks()),
                Axis.range("horizon", 0, horizon));
    }

    /** Known responses in the order of the estimates, cumulated like them. */
    private static double[] aligned(LabelledArray known, LabelledArray shape, Options options) {
        int steps = options.horizon() + 1;
        double[] values = new double[shape.size()];
        for (int first = 0; first < values.length; first += steps) {
            List<String> labels = shape.labels(first);
            System.arraycopy(known.toArray(), known.cell(labels.toArray()), values, first, steps);
            if (options.cumulate().contains(labels.get(0))) {
                Paths.cumulate(values, first, steps);
            }
        }
        return values;
    }
}
