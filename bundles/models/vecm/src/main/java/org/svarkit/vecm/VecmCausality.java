package org.svarkit.vecm;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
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
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.TestStatistic;

/** The Wald test of Granger causality in a VECM (Toda and Phillips 1993). */
@Component(service = Output.class, property = Method.NAME + "=vecm-causality-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VecmCausality implements Output<VecmCausality.Options> {
    private static final double ZERO = 1e-10;

    public record Options(
            @Option(value = "The variables that may cause.", refers = Option.Refers.VARIABLE)
            List<String> cause,

            @Option(
                    value = "The variables that they may help to predict. Default: all the others.",
                    refers = Option.Refers.VARIABLE)
            Optional<List<String>> effect) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests whether some variables predict others in a VECM, through the lagged differences or the relations.",
                "Toda and Phillips (1993); Kilian and Lütkepohl (2017), section 3.5",
                "{\"method\": \"vecm-causality-test\", \"cause\": [\"money\"], \"effect\": [\"income\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it tests the loadings and relations of one error-correction model for all dates. Use the model 'vecm'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        Specification specification = Specification.of(model);
        List<String> effect = options.effect()
                .orElseGet(() -> model.variables().stream()
                        .filter(name -> !options.cause().contains(name))
                        .toList());
        if (options.cause().isEmpty() || effect.isEmpty() || !Collections.disjoint(effect, options.cause())) {
            throw new InputException("cause", "give two groups of variables that are not empty and do not overlap.");
        }
        int size = model.size();
        int terms = model.sample().terms().size();
        int[] causes = Names.indicesOf("cause", "variable", options.cause(), model.variables());
        int[] cells = Arrays.stream(Names.indicesOf("effect", "variable", effect, model.variables()))
                .flatMap(i -> IntStream.range(0, model.lags())
                        .flatMap(lag -> Arrays.stream(causes)
                                .map(j -> i * (terms + size * model.lags()) + terms + lag * size + j)))
                .toArray();
        double[] coefficients =
                Stacks.beside(model.termCoefficients(), model.slopes()).toArray();
        Matrix covariance =
                model.facet(CoefficientCovariance.class).orElseThrow().among(cells);
        double[] scales = IntStream.range(0, cells.length)
                .mapToDouble(k -> covariance.get(k, k) > 0 ? 1 / Math.sqrt(covariance.get(k, k)) : 0)
                .toArray();
        double[] standardised = IntStream.range(0, cells.length)
                .mapToDouble(k -> scales[k] * coefficients[cells[k]])
                .toArray();
        // The causes reach the effects through at most r relations, so the restrictions may be dependent.
        Subspaces.Directions directions = Subspaces.of(
                Matrix.of(cells.length, cells.length, (i, j) -> scales[i] * covariance.get(i, j) * scales[j]));
        int independent = directions.rank(ZERO);
        if (independent == 0) {
            throw new InputException(
                    "cause",
                    "the model gives these variables no way to affect the others, so there is nothing to test.");
        }
        double statistic = IntStream.range(0, independent)
                .mapToDouble(k -> Math.pow(Subspaces.dot(directions.vectors().column(k), standardised), 2)
                        / directions.values()[k])
                .sum();
        if (specification.rank() > 0
                && specification.rank() < size
                && specification
                        .spaces()
                        .filter(spaces -> spaces.beta().dimension() == 0)
                        .isEmpty()) {
            context.warn(
                    "causality-needs-relations",
                    "The causality test is chi-square only if " + Names.list(options.cause())
                            + " truly enter the estimated relations. If that is in doubt, test in a VAR in levels with one extra lag.");
        }
        return Findings.of(
                "tests",
                TestStatistic.table(
                        "No causality from " + Names.list(options.cause()) + " to " + Names.list(effect),
                        Map.of("Wald", TestStatistic.chiSquare(statistic, independent))));
    }
}
