package org.svarkit.bayes.structural;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Priors;

/** Explicit priors on the elements of B0, which need not identify it. */
@Component(service = Prior.class, property = Method.NAME + "=baumeister-hamilton")
public final class BaumeisterHamiltonPrior implements Prior<BaumeisterHamiltonPrior.Options> {
    public record Options(
            @Option("The name of each equation's shock. Default: the variables' names.")
            Optional<List<String>> shocks,

            @Option(
                    "B0, [shock, variable]: a number for a known element, a Student prior for any other. Each row needs a number other than 0, usually 1.")
            List<List<Either<Double, ElementPrior>>> a,

            @Option(
                    value = "The weight κ of the gamma prior on each shock's precision; it counts as 2κ observations.",
                    byDefault = "2",
                    min = 1e-6)
            double varianceWeight,

            @Option(
                    "The prior guess of Σ, which centres that prior. Default: the covariance of the residuals of each variable's own autoregression.")
            Optional<Matrix> covariance,

            @Option(
                    value = "A conjugate prior, or flat, for the other coefficients given B0 and the variances.",
                    byDefault = "{\"method\": \"minnesota\"}")
            Configured<Prior<?>> prior) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Student priors on the elements of B0: elasticities, signs and soft zeros. Use it with the identification model-shocks.",
                "Kilian and Lütkepohl (2017), sections 9.5 and 13.7.1; Baumeister and Hamilton (2015)",
                "{\"method\": \"baumeister-hamilton\", \"shocks\": [\"supply\", \"demand\"], \"a\": [[1, {\"mode\": -0.5, \"scale\": 0.5, \"sign\": \"negative\"}],"
                        + " [1, {\"mode\": 0.5, \"scale\": 0.5, \"sign\": \"positive\"}]]}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        List<String> shocks = options.shocks().orElse(sample.variables());
        StructuralDraws.requireOneForEachVariable(shocks, sample);
        int size = shocks.size();
        if (options.a().size() != size || options.a().stream().anyMatch(row -> row.size() != size)) {
            throw new InputException("a", "give " + size + " rows of " + size + " elements.");
        }
        options.covariance().ifPresent(given -> Matrices.requireCovariance("covariance", given, size));
        NormalWishart prior = Priors.conjugate(options.prior(), sample, lags, context);
        NormalWishart posterior = prior.updated(sample, lags);
        if (!posterior.isProper()) {
            throw new InputException("prior", "there are too few observations for a flat prior. Use minnesota.");
        }
        Matrix guess = options.covariance().orElseGet(() -> autoregressions(sample, lags));
        Matrix fixed = Matrix.of(
                size, size, (i, j) -> options.a().get(i).get(j).first().orElse(0.0));
        List<BaumeisterHamiltonKernel.Free> free = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            double[] known = fixed.row(i);
            double fixedScale = IntStream.range(0, size)
                    .mapToDouble(j -> Math.abs(known[j]) * Math.sqrt(guess.get(j, j)))
                    .max()
                    .orElseThrow();
            if (fixedScale == 0) {
                throw new InputException(
                        "a",
                        "nothing fixes the scale of the equation of '" + shocks.get(i)
                                + "'. Set one of its elements to 1.");
            }
            for (int j = 0; j < size; j++) {
                ElementPrior belief = options.a().get(i).get(j).second().orElse(null);
                if (belief != null) {
                    free.add(new BaumeisterHamiltonKernel.Free(
                            i, j, belief, Math.min(belief.scale(), fixedScale / Math.sqrt(guess.get(j, j)))));
                }
            }
        }
        return new BaumeisterHamiltonKernel(
                        new StructuralDraws(sample, shocks, posterior),
                        prior,
                        fixed,
                        free,
                        options.varianceWeight(),
                        guess)
                .estimate();
    }

    private static Matrix autoregressions(Sample sample, int lags) {
        Matrix residuals = Stacks.beside(IntStream.range(0, sample.variables().size())
                .mapToObj(i -> LagRegression.of(
                                new Sample(
                                        List.of(sample.variables().get(i)),
                                        sample.dates(),
                                        Stacks.columns(sample.values(), i),
                                        sample.initialRows(),
                                        List.of(Term.CONSTANT)),
                                lags)
                        .model(1)
                        .rawResiduals())
                .toArray(Matrix[]::new));
        return Algebra.scaled(1.0 / residuals.rows(), Algebra.crossProduct(residuals, residuals));
    }
}
