package org.svarkit.bayes.structural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Priors;

/** A prior on the structural form, with exact linear restrictions on B0 that may over-identify it. */
@Component(service = Prior.class, property = Method.NAME + "=sims-zha")
public final class SimsZhaPrior implements Prior<SimsZhaPrior.Options> {
    private final RestrictionLanguage language;

    @Activate
    public SimsZhaPrior(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    public record Options(
            @Option("The name of each equation's shock. Default: the variables' names.")
            Optional<List<String>> shocks,

            @Option(
                    "B0, [shock, variable], with null for a free element and 0 for an excluded one. Shocks have unit variance, so the diagonal is free."
                            + " Default: lower triangular, unless there are restrictions.")
            Optional<Matrix> a,

            @Option(
                    value =
                            "Linear equations within one row of B0, such as \"structural(demand, money) + structural(demand, prices) = 0\".",
                    byDefault = "[]")
            List<String> restrictions,

            @Option(
                    value =
                            "A conjugate prior, or flat. Given B0 it is the prior of the other coefficients; the inverse of its scale is the prior"
                                    + " covariance of each row of B0, whose mean is zero.",
                    byDefault = "{\"method\": \"minnesota\"}")
            Configured<Prior<?>> prior) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A normal prior on the free elements of B0, and on the lags given B0. Use it with the identification model-shocks.",
                "Kilian and Lütkepohl (2017), section 9.5; Sims and Zha (1998); Waggoner and Zha (2003)",
                "{\"method\": \"sims-zha\", \"a\": [[null, 0, 0], [null, null, 0], [0, null, null]]}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        List<String> shocks = options.shocks().orElse(sample.variables());
        StructuralDraws.requireOneForEachVariable(shocks, sample);
        NormalWishart posterior =
                Priors.conjugate(options.prior(), sample, lags, context).updated(sample, lags);
        List<List<double[]>> equations = restrictions(posterior.model(sample), shocks, options, context);
        List<Matrix> subspaces = IntStream.range(0, shocks.size())
                .mapToObj(i -> {
                    AffineSpace space =
                            AffineSpace.of(shocks.size(), equations.get(i)).orElseThrow();
                    if (space.dimension() == 0) {
                        throw new InputException(
                                "a",
                                "the equation of '" + shocks.get(i)
                                        + "' has no free element. Leave at least one as null.");
                    }
                    return space.basis();
                })
                .toList();
        return new SimsZhaChain(new StructuralDraws(sample, shocks, posterior), subspaces, new SplittableRandom(1))
                .estimate();
    }

    /** For each row of B0, its restrictions as {@link AffineSpace} takes them. */
    private List<List<double[]>> restrictions(
            LinearModel model, List<String> shocks, Options options, RunContext context) {
        int size = shocks.size();
        Matrix pattern = options.a()
                .orElseGet(() -> Matrix.of(
                        size, size, (i, j) -> j > i && options.restrictions().isEmpty() ? 0 : Double.NaN));
        Matrices.requireShape("a", pattern, size, size);
        List<List<double[]>> equations =
                Stream.<List<double[]>>generate(ArrayList::new).limit(size).toList();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double value = pattern.get(i, j);
                if (value == 0) {
                    equations.get(i).add(AffineSpace.fixing(size, j, 0));
                } else if (!Double.isNaN(value)) {
                    throw new InputException(
                            "a",
                            "only 0 and null can stand here, not " + value
                                    + ". The shocks have unit variance, so write null for a 1 on the diagonal.");
                }
            }
        }
        for (Condition condition : language.parse(options.restrictions(), shocks, model.sample(), context.data())
                .on(model)) {
            Restriction restriction = condition.restriction();
            if (!restriction.isEquality()
                    || !restriction.isLinear()
                    || restriction.shocks().size() != 1
                    || !restriction.kinds().equals(Set.of(Restriction.Kind.STRUCTURAL))
                    || condition.linear().constant() != 0) {
                throw restriction.refusal(
                        "this prior takes only linear equations between structural(…) coefficients of one shock, without a constant.");
            }
            int shock = restriction.shocks().get(0);
            equations
                    .get(shock)
                    .add(Arrays.copyOf(condition.linear().onStructural().column(shock), size + 1));
        }
        return equations;
    }
}
