package org.svarkit.scenarios;

import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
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
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.syntax.Expression;
import org.svarkit.expressions.LinearEquations;
import org.svarkit.numerics.linear.Subspaces;

/** Responses or a forecast under another policy rule, from the responses to policy shocks (McKay and Wolf 2023). */
@Component(service = Output.class, property = Method.NAME + "=policy-rule")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PolicyRule implements Output<PolicyRule.Options> {
    private static final int MOST_LAGS = 24;

    /** The share of the baseline's departure from the rule, in root mean square, that may be left without a warning. */
    private static final double ROUGH = 0.5;

    public record Options(
            @Option(
                    "A linear equation of variables, derived series and their lags, such as 'rate = 0.8 * lag(rate, 1) + 0.3 * inflation'.")
            String rule,

            @Option(value = "", inline = true) PolicyOptions policy) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The responses to a shock, or the forecast, under another policy rule. Policy shocks that all strike at once enforce the rule as well as they can, so the result withstands the Lucas critique.",
                "McKay and Wolf (2023)",
                "{\"method\": \"policy-rule\", \"shock\": \"cost\", \"policy_shocks\": [\"monetary\"], \"rule\": \"rate = 1.5 * inflation\"}");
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
                .ifPresent(sample -> options.policy()
                        .check(
                                outline,
                                "rule",
                                parse(options.rule(), sample, outline.data()).terms().stream()
                                        .map(DerivedSeries.Weight::series)
                                        .toList()));
        return options;
    }

    /** The left side less the right. */
    private static PolicyPaths.Sum parse(String rule, Sample sample, Dataset data) {
        List<String> names = ScenarioSeries.ahead(sample, data).names();
        int size = names.size() * (MOST_LAGS + 1);
        double[] row = LinearEquations.equation("rule", rule, size, (unknown, source) -> {
            if (unknown instanceof Expression.Call call && call.function().equals("lag")) {
                boolean isFirst = call.arguments().size() == 1;
                List<Expression> arguments = source.arguments(call, isFirst ? "variable" : "variable, periods");
                return source.name(arguments.get(0), "variable", names)
                        + names.size() * (isFirst ? 1 : source.whole(arguments.get(1), "lag", 0, MOST_LAGS));
            }
            return source.name(unknown, "variable", names);
        });
        List<DerivedSeries.Weight> terms = IntStream.range(0, size)
                .filter(k -> row[k] != 0)
                .mapToObj(k -> new DerivedSeries.Weight(names.get(k % names.size()), k / names.size(), row[k]))
                .toList();
        if (terms.isEmpty()) {
            throw new InputException(
                    "rule", "no variable is left in this equation. Write one such as 'rate = 1.5 * inflation'.");
        }
        return new PolicyPaths.Sum(terms, -row[size]);
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        PolicyPaths.Sum rule =
                context.once(PolicyPaths.Sum.class, () -> parse(options.rule(), subject.actual(), context.data()));
        return PolicyPaths.report(subject, options.policy(), context, paths -> {
            PolicyProblem problem = new PolicyProblem(paths.effects(rule));
            double[] gaps = paths.inBaseline(rule);
            double[] sizes = problem.best(gaps);
            double[] misfit = problem.left(gaps, sizes);
            double share = Subspaces.length(gaps) == 0 ? 0 : Subspaces.length(misfit) / Subspaces.length(gaps);
            if (share > ROUGH && !context.isDraw()) {
                context.warn(
                        "rule-misfit",
                        "The policy shocks leave " + Math.round(100 * share)
                                + "% of the departure from the rule, so the paths are not those under it. Add policy shocks with other time profiles, or choose a rule nearer to the actual one.");
            }
            return paths.findings(sizes, "under the rule")
                    .with(
                            "misfit",
                            LabelledArray.of(misfit, paths.activeAxis())
                                    .shownAs(Chart.LINES, "The rule's left side less its right")
                                    .uncertain())
                    .with("misfit_share", share)
                    .withAll(paths.volatility(responses -> problem.best(paths.effect(rule, responses))));
        });
    }
}
