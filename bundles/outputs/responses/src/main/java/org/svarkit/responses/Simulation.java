package org.svarkit.responses;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.numerics.simulation.Histories;
import org.svarkit.numerics.simulation.MonteCarlo;

/** The options of outputs that are simulated for a nonlinear model. */
public record Simulation(
        @Option(
                value =
                        "For a nonlinear model, the sizes of the shock in standard deviations, with their signs. Default: [1].")
        Optional<List<Double>> sizes,

        @Option(Histories.OPTION + " Default: all, or when frozen the regimes.")
        Optional<List<Either<String, Integer>>> histories,

        @Option(
                value =
                        "For a nonlinear model, the paths simulated from each history. Default: for most models enough for 20,000 in all, and a tenth of that in a draw.",
                min = MonteCarlo.FEWEST_PATHS,
                max = 10_000_000)
        Optional<Integer> paths,

        @Option(
                "For a nonlinear model, whether the regime or the coefficients stay those of the impact period. Default: false.")
        Optional<Boolean> frozen,

        @Option(
                "For a nonlinear model, whether the structural shock is set to its size, or the size is added to it, or a variable's residual is set instead. Default: set.")
        Optional<Kind> impulse) {

    /** What is moved, and how. */
    public enum Kind {
        SET,
        ADDED,
        /** Koop, Pesaran and Potter's (1996), with the other residuals at their linear projection on it. */
        REDUCED_FORM
    }

    public Simulation {
        if (sizes.filter(given -> given.isEmpty() || Set.copyOf(given).size() < given.size())
                .isPresent()) {
            throw new InputException("sizes", "list at least one size, and each once.");
        }
    }

    void requireUnused() {
        if (Stream.of(sizes, histories, paths, frozen, impulse).anyMatch(Optional::isPresent)) {
            throw new InputException(
                    "sizes, histories, paths, frozen and impulse are for nonlinear models: a linear one responds alike in every history, and in proportion to the shock. Drop them.");
        }
    }

    boolean isFrozen() {
        return frozen.orElse(false);
    }

    List<Double> givenSizes() {
        return sizes.orElse(List.of(1.0));
    }

    Kind kind() {
        return impulse.orElse(Kind.SET);
    }

    List<Histories> sets(NonlinearModel estimate) {
        return Histories.of(
                estimate,
                histories.orElse(List.of(Either.ofFirst(
                        isFrozen() && !estimate.regimes().isEmpty() ? Histories.REGIMES : Histories.ALL))));
    }

    int pathsEach(NonlinearModel model, Histories set, RunContext context) {
        return paths.orElse(MonteCarlo.pathsFor(model.usualPaths() / (context.isDraw() ? 10 : 1), set));
    }

    /** How a title says what was simulated. */
    String words() {
        return (isFrozen() ? ", with the regime or coefficients frozen" : "")
                + (kind() == Kind.ADDED
                        ? ", for added shocks"
                        : kind() == Kind.REDUCED_FORM ? ", for reduced-form shocks" : "");
    }
}
