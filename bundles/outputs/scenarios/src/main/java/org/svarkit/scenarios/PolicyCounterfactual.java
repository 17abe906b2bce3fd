package org.svarkit.scenarios;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cancellation;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** Responses when policy shocks offset all or part of the policy rule (Kilian and Lütkepohl 2017, section 4.6). */
@Component(service = Output.class, property = Method.NAME + "=policy-counterfactual")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PolicyCounterfactual implements Output<PolicyCounterfactual.Options> {

    public record Options(
            @Option(value = "The shock whose responses are wanted.", refers = Option.Refers.SHOCK)
            String shock,

            @Option(value = "The policy shock, which does the offsetting.", refers = Option.Refers.SHOCK)
            String policyShock,

            @Option(value = "The policy variable to hold still.", refers = Option.Refers.VARIABLE)
            Optional<String> freeze,

            @Option(
                    value = "Instead, the variables to whose current and past values policy no longer reacts directly.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> mute,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon,

            @Option(
                    value = "Variables whose responses are summed over the horizons.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> cumulate) {
        public Options {
            Names.requireDistinct("mute", mute);
            if (freeze.isPresent() != mute.isEmpty()) {
                throw new InputException("give either 'freeze' or 'mute'.");
            }
            if (shock.equals(policyShock)) {
                throw new InputException("shock", "the policy shock cannot offset itself. Name another shock.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The responses to a shock had the policy variable stayed still, or had policy ignored some variables, with the policy shocks that this takes.",
                "Bernanke, Gertler and Watson (1997); Kilian and Lewis (2011); Kilian and Lütkepohl (2017), section 4.6",
                "{\"method\": \"policy-counterfactual\", \"shock\": \"cost\", \"policy_shock\": \"monetary\", \"freeze\": \"rate\"}");
    }

    @Override
    public boolean addsUp(Options options) {
        return true;
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it offsets one shock's responses by another's, and in a nonlinear model responses do not add up. Compare responses across 'histories', or with 'frozen'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        History history = History.of(subject).withoutExtraLags();
        LinearModel model = history.model();
        List<String> names = history.structure().shocks();
        int shock = Names.indexOf("shock", "shock", options.shock(), names);
        int policy = Names.indexOf("policy_shock", "shock", options.policyShock(), names);
        int steps = options.horizon() + 1;
        IntFunction<Matrix> responsesTo =
                one -> history.effect(Matrix.of(steps, names.size(), (t, j) -> t == 0 && j == one ? 1 : 0));
        IntFunction<Matrix> observed = one -> model.facet(Loadings.class).isEmpty()
                ? responsesTo.apply(one)
                : ofSeries(history.structure(), one, options.horizon());
        Matrix actual = observed.apply(shock);
        Matrix toPolicy = observed.apply(policy);
        boolean freezes = options.freeze().isPresent();
        double[] gap = unwanted(history, freezes ? actual : responsesTo.apply(shock), policy, options);
        double[] own = unwanted(history, freezes ? toPolicy : responsesTo.apply(policy), policy, options);
        if (options.freeze().isPresent()) {
            history.impact("freeze", model.variables().indexOf(options.freeze().get()), policy);
        } else {
            // The policy shock must equal the muted terms, to which it contributes itself.
            own[0] -= 1;
            if (Math.abs(own[0]) < 1e-9) {
                throw new InputException(
                        "mute",
                        "without these terms the policy equation determines nothing. Do not mute the policy variable itself.");
            }
        }
        double[] offsets = new double[steps];
        for (int t = 0; t < steps; t++) {
            Cancellation.count(t);
            int now = t;
            offsets[t] = -(gap[t]
                            + IntStream.range(0, t)
                                    .mapToDouble(earlier -> own[now - earlier] * offsets[earlier])
                                    .sum())
                    / own[0];
        }
        Matrix difference = History.requireFinite(Matrix.of(steps, model.size(), (t, i) -> {
            double sum = 0;
            for (int earlier = 0; earlier <= t; earlier++) {
                sum += toPolicy.get(t - earlier, i) * offsets[earlier];
            }
            return sum;
        }));
        Names.indicesOf("cumulate", "variable", options.cumulate(), model.variables());
        Matrix carried = Matrix.of(
                model.size(),
                model.size(),
                (i, j) -> i == j
                                && options.cumulate().contains(model.variables().get(i))
                                && !Observed.isSummed(model, model.variables().get(i))
                        ? 1
                        : 0);
        UnaryOperator<Matrix> shown = path -> Paths.after(carried, Matrix.zeros(1, model.size()), path);
        Axis horizons = Axis.range("horizon", 0, options.horizon());
        return Findings.of(
                        "estimate",
                        history.compared(
                                        "Responses to " + options.shock() + " under another policy",
                                        horizons,
                                        List.of("actual", "counterfactual"),
                                        shown.apply(actual),
                                        shown.apply(Algebra.plus(actual, difference)))
                                .measuring(Measure.EFFECT)
                                .uncertain())
                .with(
                        "difference",
                        history.byVariable("Counterfactual less actual responses", horizons, shown.apply(difference))
                                .measuring(Measure.EFFECT)
                                .uncertain())
                .with("shocks", LabelledArray.of(offsets, horizons).shownAs(Chart.LINES, "Offsetting policy shocks"))
                .withAll(Modesty.of(history, Map.of(policy, offsets), context));
    }

    /** [horizon, variable]: in a factor model, the responses of the series that the variables are named after. */
    private static Matrix ofSeries(StructuralModel structure, int shock, int horizon) {
        return History.requireFinite(Stacks.beside(structure.model().variables().stream()
                .map(name -> Observed.responses(
                        structure.model(), name, false, Stacks.columns(structure.impact(), shock), horizon))
                .toArray(Matrix[]::new)));
    }

    /** Along a path, the frozen variable, or the muted terms on the left of the policy row of B(L) y_t = w_t. */
    private static double[] unwanted(History history, Matrix path, int policy, Options options) {
        LinearModel model = history.model();
        if (options.freeze().isPresent()) {
            return path.column(
                    Names.indexOf("freeze", "variable", options.freeze().get(), model.variables()));
        }
        Matrix current = Shocks.weights(history.structure()).selectRows(new int[] {policy});
        Matrix lagged = Algebra.times(current, model.slopes());
        double[] terms = new double[path.rows()];
        for (int muted : Names.indicesOf("mute", "variable", options.mute(), model.variables())) {
            for (int t = 0; t < terms.length; t++) {
                terms[t] += current.get(0, muted) * path.get(t, muted);
                for (int lag = 1; lag <= Math.min(t, model.lags()); lag++) {
                    terms[t] -= lagged.get(0, (lag - 1) * model.size() + muted) * path.get(t - lag, muted);
                }
            }
        }
        return terms;
    }
}
