package org.svarkit.instruments;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.api.result.Findings;
import org.svarkit.common.sets.ShockRotations;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** As many shocks as instruments, told apart by a recursive order or other zeros (Mertens and Ravn 2013). */
@Component(service = Identification.class, property = Method.NAME + "=instruments")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SeveralShocks implements Identification<SeveralShocks.Options> {

    public enum Recursion {
        IMPACT,
        EQUATIONS
    }

    public record Options(
            @Option(
                    value = "Series that move with these shocks, in any mixture, and with no others.",
                    refers = Option.Refers.SERIES)
            List<Series> instruments,

            @Option("A name for each shock, as many as instruments.")
            List<String> shocks,

            @Option(value = "For each shock, the variable that it raises on impact.", refers = Option.Refers.VARIABLE)
            List<String> raises,

            @Option(
                    value =
                            "impact: none of those variables responds on impact to a later shock. equations: no later shock enters its equation, but may reach it through the other variables, as in Mertens and Ravn.",
                    byDefault = "impact")
            Recursion recursiveIn,

            @Option(
                    value =
                            "Zeros in place of that order, at any horizon, in the long run or in the equations: of k shocks, k − 1 for one, k − 2 for the next, and so on.",
                    byDefault = "[]",
                    editor = Option.Editor.RESTRICTIONS)
            List<String> restrictions) {
        public Options {
            Names.requireDistinct("shocks", shocks);
            Names.requireDistinct("raises", raises);
            if (shocks.isEmpty() || instruments.size() != shocks.size() || raises.size() != shocks.size()) {
                throw new InputException(
                        "shocks",
                        "give equally many instruments, shocks and variables to raise. For several instruments of one shock, use the method 'instrument'.");
            }
        }
    }

    private final RestrictionLanguage language;

    @Activate
    public SeveralShocks(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    private ShockRotations zeros(Options options, Sample sample, Dataset data) {
        int count = options.shocks().size();
        Restrictions zeros = language.parse(options.restrictions(), options.shocks(), sample, data);
        if (zeros.list().size() != count * (count - 1) / 2
                || !zeros.list().stream().allMatch(Restriction::isEquality)) {
            throw new InputException(
                    "restrictions",
                    "for " + count + " shocks give exactly " + count * (count - 1) / 2
                            + " zeros; 'raises' fixes the signs. For inequalities, use the model proxy-bvar.");
        }
        return ShockRotations.of(zeros, count);
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample()
                .filter(sample -> !options.restrictions().isEmpty())
                .ifPresent(sample -> zeros(options, sample, outline.data()));
        return options;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Identifies several shocks from as many instruments, and a recursive order or other zeros among those shocks. It tests whether the instruments can tell the shocks apart.",
                "Mertens and Ravn (2013); Cragg and Donald (1993); Kilian and Lütkepohl (2017), section 15.2.1",
                "{\"method\": \"instruments\", \"instruments\": [\"m_PI\", \"m_CI\"], \"shocks\": [\"personal\", \"corporate\"], \"raises\": [\"APITR\", \"ACITR\"]}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES);
    }

    @Override
    public String assumptions(Options options) {
        return "The shocks " + Names.list(options.shocks())
                + " are correlated with the instruments, and no others are. They raise " + Names.list(options.raises())
                + (!options.restrictions().isEmpty()
                        ? " in turn, and " + String.join("; ", options.restrictions()) + "."
                        : options.recursiveIn() == Recursion.IMPACT
                                ? " in turn, and none of these variables responds on impact to a later one of these shocks."
                                : " in turn, and a later one of these shocks moves an earlier variable on impact only through the other variables.");
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        int[] variables = Names.indicesOf("raises", "variable", options.raises(), model.variables());
        Overlap overlap = Overlap.of(model, options.instruments());
        Matrix unrotated = Directions.unitVariance(model, overlap.covariance());
        Matrix impact = options.restrictions().isEmpty()
                ? recursive(model, unrotated.transpose(), variables, options)
                : byZeros(new StructuralModel(model, options.shocks(), unrotated), variables, options, context);
        Findings details = Findings.EMPTY;
        for (int j = 0; j < variables.length && !context.isDraw(); j++) {
            FirstStage stage = FirstStage.of(overlap, variables[j], 0);
            stage.warnIfWeak(
                    options.raises().get(j), "Consider one shock at a time, with the output anderson-rubin.", context);
            details = details.withAll(overlap.span())
                    .with("first_stage/" + options.raises().get(j).replace('/', ' '), stage.findings());
        }
        if (variables.length > 1 && !context.isDraw()) {
            JointStrength strength = JointStrength.of(overlap, variables, context);
            strength.warnIfWeak(options.raises(), context);
            details = details.with("joint_strength", strength.findings());
        }
        return new StructuralModel(model, options.shocks(), impact, details);
    }

    /** @param unrotated [shock, variable] */
    private static Matrix recursive(LinearModel model, Matrix unrotated, int[] variables, Options options) {
        Matrix block = options.recursiveIn() == Recursion.IMPACT
                ? unrotated.transpose().selectRows(variables)
                : loadingsInEquations(model, unrotated, variables, options);
        // With S that block and LL' = SS', the rotation S'L'⁻¹ makes it L.
        Matrix rotation = Cholesky.of(Algebra.times(block, block.transpose()))
                .orElseThrow(() -> notSeparate(options))
                .whiten(block);
        return Algebra.times(rotation, unrotated).transpose();
    }

    private Matrix byZeros(StructuralModel unrotated, int[] variables, Options options, RunContext context) {
        context.ignores("recursive_in", "the restrictions take the place of an order");
        Matrix impact = context.once(
                        ShockRotations.class,
                        () -> zeros(options, unrotated.model().sample(), context.data()))
                .exact(unrotated);
        for (int j = 0; j < variables.length; j++) {
            if (Math.abs(impact.get(variables[j], j))
                    < 1e-9 * Math.sqrt(unrotated.model().covariance().get(variables[j], variables[j]))) {
                throw new InputException(
                        "raises",
                        "the zeros keep '" + options.shocks().get(j) + "' from moving '"
                                + options.raises().get(j) + "' on impact. Name another variable.");
            }
        }
        return Matrix.of(
                impact.rows(), impact.columns(), (i, j) -> Math.signum(impact.get(variables[j], j)) * impact.get(i, j));
    }

    /** S₁ in u₁ = ηu₂ + S₁ε₁. The shocks' rows of B0 are their impacts times Σ⁻¹, and also S₁⁻¹[I, −η]. */
    private static Matrix loadingsInEquations(LinearModel model, Matrix impacts, int[] variables, Options options) {
        Matrix equations =
                Algebra.times(impacts, Cholesky.ofResiduals(model.covariance()).inverse());
        return Algebra.inverse(equations.transpose().selectRows(variables).transpose())
                .orElseThrow(() -> notSeparate(options));
    }

    private static NoSolutionException notSeparate(Options options) {
        return new NoSolutionException(
                "The instruments do not move " + Names.list(options.raises()) + " in separate ways.");
    }
}
