package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The policy shocks that minimise a quadratic loss (Barnichon and Mesters 2023; McKay and Wolf 2023). */
@Component(service = Output.class, property = Method.NAME + "=optimal-policy")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class OptimalPolicy implements Output<OptimalPolicy.Options> {
    public record Options(
            @Option(
                    value = "The weight on the squared gap of each variable or linear derived series.",
                    min = 0,
                    refers = Option.Refers.SHOWN)
            Map<String, Double> loss,

            @Option(
                    value = "For a forecast, the value that each of them should have.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOWN,
                    onlyWith = "!shock")
            Map<String, Double> targets,

            @Option(value = "The factor by which each further period counts less.", byDefault = "1", min = 0, max = 1)
            double discount,

            @Option(
                    value = "For each series named, a value that it must not fall below.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOWN)
            Map<String, Double> floor,

            @Option(value = "", inline = true) PolicyOptions policy) {
        public Options {
            if (loss.values().stream().allMatch(weight -> weight == 0)) {
                throw new InputException("loss", "give some series a positive weight, as in {\"inflation\": 1}.");
            }
            if (policy.shock().isEmpty() && !targets.keySet().equals(loss.keySet())) {
                throw new InputException(
                        "targets",
                        "give one for each series in the loss (" + Names.list(loss.keySet())
                                + ") and for no other; 0 for a series that is a gap already.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The change in policy that minimises a quadratic loss, for the forecast or after a shock. A band for the adjustment that excludes 0 rejects that policy is optimal.",
                "Barnichon and Mesters (2023); McKay and Wolf (2023)",
                "{\"method\": \"optimal-policy\", \"policy_shocks\": [\"monetary\"], \"loss\": {\"inflation\": 1, \"growth\": 0.5}, \"targets\": {\"inflation\": 2, \"growth\": 2}}");
    }

    @Override
    public Needs needs(Options options) {
        return options.policy().needs();
    }

    @Override
    public boolean addsUp(Options options) {
        return options.policy().shock().isPresent();
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it adds the responses to policy shocks to a path, and in a nonlinear model responses do not add up. Use responses with 'sizes' and 'histories'.");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample()
                .ifPresent(sample -> options.floor()
                        .keySet()
                        .forEach(name ->
                                ScenarioSeries.ahead(sample, outline.data()).requireLinear("floor", name)));
        options.policy().check(outline, "loss", options.loss().keySet());
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        return PolicyPaths.report(subject, options.policy(), context, paths -> solve(paths, options));
    }

    private static Findings solve(PolicyPaths paths, Options options) {
        PolicyProblem problem = new PolicyProblem(weighted(options, paths::effects));
        double[] gaps =
                weighted(options, gap -> Stacks.column(paths.inBaseline(gap))).toArray();
        double[] sizes =
                options.floor().isEmpty() ? problem.best(gaps) : aboveFloor(problem, gaps, paths, options.floor());
        double[] left = problem.left(gaps, sizes);
        Findings findings = paths.findings(sizes, "under the optimal policy")
                .with(
                        "loss",
                        LabelledArray.of(
                                        new double[] {Subspaces.dot(gaps, gaps), Subspaces.dot(left, left)},
                                        new Axis("path", List.of("baseline", "counterfactual")))
                                .shownAs(Chart.TABLE, "The loss")
                                .uncertain());
        // Under a floor the answer to a shock depends on its size and sign.
        return options.floor().isEmpty()
                ? findings.withAll(paths.volatility(responses ->
                        problem.best(weighted(options, gap -> Stacks.column(paths.effect(gap, responses)))
                                .toArray())))
                : findings;
    }

    /** The rows of each gap in the loss, one below the other, times the root of weight · discount^step. */
    private static Matrix weighted(Options options, Function<PolicyPaths.Sum, Matrix> rows) {
        return options.loss().entrySet().stream()
                .map(term -> {
                    Matrix own = rows.apply(
                            PolicyPaths.Sum.of(term.getKey(), -options.targets().getOrDefault(term.getKey(), 0.0)));
                    return Matrix.of(
                            own.rows(),
                            own.columns(),
                            (t, k) -> Math.sqrt(term.getValue() * Math.pow(options.discount(), t)) * own.get(t, k));
                })
                .reduce(Stacks::above)
                .orElseThrow();
    }

    private static double[] aboveFloor(
            PolicyProblem problem, double[] gaps, PolicyPaths paths, Map<String, Double> floor) {
        double[] room = floor.entrySet().stream()
                .flatMapToDouble(bound -> Arrays.stream(paths.inBaseline(PolicyPaths.Sum.of(bound.getKey(), 0)))
                        .map(value -> value - bound.getValue()))
                .toArray();
        return problem.best(
                gaps,
                room,
                floor.keySet().stream()
                        .map(name -> paths.effects(PolicyPaths.Sum.of(name, 0)))
                        .reduce(Stacks::above)
                        .orElseThrow());
    }
}
