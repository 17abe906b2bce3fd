package org.svarkit.dsge;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Whether a given model's shocks follow from its observables' present and past, and how nearly (Kilian and Lütkepohl 2017, section 17.2). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=fundamentalness", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
public final class Fundamentalness implements Output<Fundamentalness.Options> {
    private static final double UNIT = 1e-7;

    public record Options(
            @Option("The model, as a VARMA process.") Optional<Varma> varma,
            @Option("The model, as a solved DSGE model.") Optional<StateSpace> stateSpace,

            @Option(
                    value = "The numbers of lags of the observables that the shocks are regressed on.",
                    byDefault = "[1, 4, 12, 40]",
                    min = 0,
                    max = 200)
            List<Integer> lags) {
        public Options {
            if (varma.isPresent() == stateSpace.isPresent()) {
                throw new InputException("varma", "give either this or state_space.");
            }
            Names.requireDistinct("lags", lags.stream().map(String::valueOf).toList());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "For a given VARMA or state-space model: its moving-average roots, whether a VAR can recover its shocks, and how much of each it can.",
                "Kilian and Lütkepohl (2017), sections 17.2 and 17.3.3; Forni, Gambetti and Sala (2019)",
                "{\"method\": \"fundamentalness\", \"varma\": {\"moving_average\": [[[2]]]}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StateSpace space = options.stateSpace()
                .orElseGet(() -> options.varma().orElseThrow().stateSpace());
        boolean wide = space.shocks().size() > space.observables().size();
        List<Companion.Root> roots =
                wide ? List.of() : options.varma().map(Varma::roots).orElseGet(() -> MovingAverageRoots.of(space));
        double least = roots.stream().mapToDouble(Companion.Root::modulus).min().orElse(Double.POSITIVE_INFINITY);
        Findings findings =
                Findings.EMPTY.with("verdict", verdict(wide, least)).with("fundamental", !wide && least >= 1 - UNIT);
        if (!roots.isEmpty()) {
            findings = findings.with("roots", MovingAverageRoots.table(roots, "Roots of the moving-average operator"));
        }
        if (Companion.eigenvalues(space.transition()).get(0).modulus() >= 1 - UNIT) {
            context.warn(
                    "no-moments",
                    "The model is not stationary, so the shares of its shocks that a VAR recovers are not given. State it in differences.");
            return findings;
        }
        return findings.with(
                "recovered_share",
                LabelledArray.of(
                                Stacks.rows(
                                                options.lags().stream()
                                                        .map(lags -> recovered(space, lags))
                                                        .toList(),
                                                space.shocks().size())
                                        .transpose(),
                                new Axis("shock", space.shocks()),
                                new Axis("lags", options.lags()))
                        .shownAs(
                                Chart.TABLE,
                                "Degree of invertibility: R² of each shock on the current and lagged observables"));
    }

    private static String verdict(boolean wide, double leastRoot) {
        if (wide || leastRoot < 1 - UNIT) {
            return "The shocks are not fundamental: "
                    + (wide ? "they outnumber the observables" : "a moving-average root lies inside the unit circle")
                    + ". No VAR in these observables recovers them all, though one with a recovered share near 1 comes close.";
        }
        return leastRoot <= 1 + UNIT
                ? "The shocks are fundamental, but a root lies on the unit circle, so a VAR recovers them only very slowly as its lags grow."
                : "The shocks are fundamental: no moving-average root lies inside the unit circle, so a VAR with enough lags recovers them.";
    }

    /** A shock moves only the current observables, by d, so its R² is d'Γ⁻¹d with zeros for the lags. Γ may be singular. */
    private static double[] recovered(StateSpace space, int lags) {
        int size = space.observables().size();
        Matrix all = VarRepresentation.toeplitz(VarRepresentation.moments(space, lags), lags + 1);
        double[] scales = IntStream.range(0, all.rows())
                .mapToDouble(i -> all.get(i, i) > 0 ? 1 / Math.sqrt(all.get(i, i)) : 0)
                .toArray();
        Subspaces.Directions directions =
                Subspaces.of(Matrix.of(all.rows(), all.rows(), (i, j) -> scales[i] * all.get(i, j) * scales[j]));
        Matrix direct = space.observedRows(space.impact());
        Matrix parts = Algebra.crossProduct(
                directions.vectors().block(0, 0, size, all.rows()),
                Matrix.of(size, direct.columns(), (i, j) -> scales[i] * direct.get(i, j)));
        return IntStream.range(0, direct.columns())
                .mapToDouble(shock -> IntStream.range(
                                0, directions.rank(1e-12 * directions.values()[0]))
                        .mapToDouble(k -> parts.get(k, shock)
                                * parts.get(k, shock)
                                / directions.values()[k])
                        .sum())
                .toArray();
    }
}
