package org.svarkit.instruments;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** As many shocks as instruments, told apart by a recursive order among them (Mertens and Ravn 2013). */
@Component(service = Identification.class, property = Method.NAME + "=instruments")
public final class SeveralShocks implements Identification<SeveralShocks.Options> {

    public record Options(
            @Option(
                    value = "Series that move with these shocks, in any mixture, and with no others.",
                    refers = Option.Refers.SERIES)
            List<Series> instruments,

            @Option("A name for each shock, as many as instruments.")
            List<String> shocks,

            @Option(
                    value =
                            "For each shock, the variable that it raises on impact. None of these responds on impact to a later shock.",
                    refers = Option.Refers.VARIABLE)
            List<String> raises) {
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

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Identifies several shocks from as many instruments, and a recursive order among those shocks.",
                "Mertens and Ravn (2013); Kilian and Lütkepohl (2017), section 15.2.1",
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
                + " in turn, and none of these variables responds on impact to a later one of these shocks.";
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        int[] variables = Names.indicesOf("raises", "variable", options.raises(), model.variables());
        Overlap overlap = Overlap.of(model, options.instruments());
        Matrix unrotated = Directions.unitVariance(model, overlap.covariance()).transpose();
        Matrix block = unrotated.transpose().selectRows(variables);
        // With S the block of the raised variables and LL' = SS', the rotation S'L'⁻¹ makes that block L.
        Matrix rotation = Cholesky.of(Algebra.times(block, block.transpose()))
                .orElseThrow(() -> new NoSolutionException(
                        "The instruments do not move " + Names.list(options.raises()) + " in separate ways."))
                .whiten(block);
        Findings details = Findings.EMPTY;
        for (int j = 0; j < variables.length && !context.isDraw(); j++) {
            FirstStage stage = FirstStage.of(overlap, variables[j], 0);
            stage.warnIfWeak(
                    options.raises().get(j), "Consider one shock at a time, with the output anderson-rubin.", context);
            details = details.withAll(overlap.span())
                    .with("first_stage/" + options.raises().get(j).replace('/', ' '), stage.findings());
        }
        return new StructuralModel(
                model, options.shocks(), Algebra.times(rotation, unrotated).transpose(), details);
    }
}
