package org.svarkit.zeros.checks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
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
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** How far recursive responses depend on the order (Kilian and Lütkepohl 2017, section 8.2). */
@Component(service = Output.class, property = Method.NAME + "=all-orderings")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class AllOrderings implements Output<AllOrderings.Options> {
    private static final int MOST_VARIABLES = 12;

    public record Options(
            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(
                    value = "Variables whose responses are summed over the horizons.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> cumulate) {
        public Options {
            Names.requireDistinct("cumulate", cumulate);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The least and greatest response to each variable's shock over all recursive orders. It says nothing of models that are not recursive.",
                "Kilian and Lütkepohl (2017), section 8.2",
                "{\"method\": \"all-orderings\", \"horizon\": 20}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it reorders one covariance, and a nonlinear model has one for each regime or date. Run responses with each 'order' of the identification.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        int size = model.size();

        int steps = options.horizon() + 1;
        int[] cumulated = Names.indicesOf("cumulate", "variable", options.cumulate(), model.variables());
        double[] range = Cube.of(
                        size * size,
                        2,
                        steps,
                        (pair, bound, h) -> bound == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY)
                .toArray();
        for (Group group : groups(model)) {
            int count = group.places().length;
            if (count > MOST_VARIABLES) {
                throw new InputException(
                        "there are too many orders of " + count + " variables. Use at most " + MOST_VARIABLES + ".");
            }
            // A shock depends only on which variables come before it, so sets stand in for orders.
            for (int before = 0; before < (1 << count) - 1; before++) {
                int set = before;
                int[] later = IntStream.range(0, count)
                        .filter(j -> (set >> j & 1) == 0)
                        .toArray();
                Matrix rest = netOf(group.covariance(), set);
                Matrix own = Matrix.of(
                        count, later.length, (i, j) -> rest.get(i, later[j]) / Math.sqrt(rest.get(later[j], later[j])));
                double[] paths = Paths.responses(
                        ExtraLags.usedSlopes(model), Algebra.times(group.impact(), own), options.horizon());
                for (int variable : Arrays.stream(cumulated).distinct().toArray()) {
                    for (int j = 0; j < later.length; j++) {
                        Paths.cumulate(paths, (variable * later.length + j) * steps, steps);
                    }
                }
                Cube responses = Cube.adopt(size, later.length, steps, paths);
                for (int variable = 0; variable < size; variable++) {
                    for (int j = 0; j < later.length; j++) {
                        int shock = group.places()[later[j]];
                        for (int h = 0, at = (variable * size + shock) * 2 * steps; h < steps; h++, at++) {
                            range[at] = Math.min(range[at], responses.get(variable, j, h));
                            range[at + steps] = Math.max(range[at + steps], responses.get(variable, j, h));
                        }
                    }
                }
            }
        }
        return Findings.of(
                "estimate",
                LabelledArray.of(
                                range,
                                new Axis("variable", model.variables()),
                                new Axis("shock", model.variables()),
                                new Axis("bound", List.of("least", "greatest")),
                                Axis.range("horizon", 0, options.horizon()))
                        .shownAs(Chart.COMPARED_LINES, "Range of the responses over all recursive orders"));
    }

    /**
     * Variables that are ordered among themselves: all, or in a stacked model those of one unit.
     *
     * @param impact [variable, member]: the impact of their errors
     */
    private record Group(int[] places, Matrix covariance, Matrix impact) {}

    private static List<Group> groups(LinearModel model) {
        return OwnErrors.of(model)
                .map(errors -> errors.equations().units().stream()
                        .map(errors::places)
                        .map(places -> new Group(
                                places,
                                Stacks.columns(errors.covariance().selectRows(places), places),
                                Stacks.columns(errors.inverse(), places)))
                        .toList())
                .orElseGet(() -> List.of(new Group(
                        IntStream.range(0, model.size()).toArray(),
                        model.covariance(),
                        Matrix.identity(model.size()))));
    }

    /** The covariance that remains given the variables in a set. */
    private static Matrix netOf(Matrix covariance, int set) {
        Matrix rest = covariance;
        for (int k = 0; k < covariance.rows(); k++) {
            Matrix before = rest;
            int given = k;
            if ((set >> k & 1) == 1) {
                rest = Matrix.of(
                        before.rows(),
                        before.rows(),
                        (i, j) -> before.get(i, j)
                                - before.get(i, given) / before.get(given, given) * before.get(given, j));
            }
        }
        return rest;
    }
}
