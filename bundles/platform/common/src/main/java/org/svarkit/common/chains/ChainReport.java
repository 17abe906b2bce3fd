package org.svarkit.common.chains;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.sampling.Convergence;

/** The group {@code inference/chain}: convergence checks of the stored states, with warnings where they fail. */
public final class ChainReport {
    private static final double WORST_R_HAT = 1.05;
    private static final double LEAST_EFFECTIVE_SIZE = 100;
    /** A longer state is checked at this many cells, spread over it. */
    private static final int MOST_CHECKED = 300;

    private static final int MOST_LISTED = 12;
    private static final int MOST_TRACED = 3;
    private static final int LONGEST_TRACE = 250;

    private ChainReport() {}

    private record Check(int cell, Convergence found) {}

    public static Findings of(Posterior.Simulation simulation, States states, RunContext context) {
        Findings report = Findings.EMPTY.with("states", states.rows().size()).withAll(states.report());
        if (states.chains() == 0) {
            warnIfFew(
                    report.number("effective_size"), "the weighted candidates", "Use the sampler metropolis.", context);
            return report;
        }
        int width = states.rows().get(0).length;
        List<Check> checks = checks(states, context);
        report = report.with("chains", states.chains()).with("checked", checks.size());
        if (checks.isEmpty()) {
            if (width > 0) {
                context.warn(
                        "chains-stuck",
                        "The chains never moved, so the draws do not describe the posterior. Use a longer burn_in.");
            }
            return report;
        }
        Check worst = checks.stream()
                .max(Comparator.comparingDouble(check -> check.found().rHat()))
                .orElseThrow();
        if (worst.found().rHat() > WORST_R_HAT) {
            context.warn(
                    "chains-disagree",
                    String.format(
                            Locale.ROOT,
                            "The chains have not converged: split R-hat is %.3f for %s, and should be below %.2f. Raise burn_in and thinning.",
                            worst.found().rHat(),
                            simulation.name(worst.cell()),
                            WORST_R_HAT));
        }
        Check slowest = checks.get(0);
        warnIfFew(
                slowest.found().effectiveSize(),
                "the draws of " + simulation.name(slowest.cell()),
                "Raise draws or thinning.",
                context);
        List<Check> listed = checks.subList(0, Math.min(MOST_LISTED, checks.size()));
        return report.with("r_hat", worst.found().rHat())
                .with("effective_size", slowest.found().effectiveSize())
                .with(
                        "convergence",
                        LabelledArray.of(
                                        Matrix.of(
                                                listed.size(),
                                                2,
                                                (i, j) -> j == 0
                                                        ? listed.get(i).found().rHat()
                                                        : listed.get(i).found().effectiveSize()),
                                        names(simulation, listed),
                                        new Axis("measure", List.of("r_hat", "effective_size")))
                                .shownAs(Chart.TABLE, "Convergence of the parameters that mix most slowly"))
                .with("traces", traces(simulation, states, checks.subList(0, Math.min(MOST_TRACED, checks.size()))));
    }

    /** Whether the checks fail although there are states enough to pass them. */
    static boolean needsLongerChains(States states, RunContext context) {
        return states.rows().size() >= 2 * LEAST_EFFECTIVE_SIZE
                && checks(states, context).stream()
                        .anyMatch(check -> check.found().rHat() > WORST_R_HAT
                                || check.found().effectiveSize() < LEAST_EFFECTIVE_SIZE);
    }

    /** Of the cells that move, the slowest first. */
    private static List<Check> checks(States states, RunContext context) {
        int width = states.rows().get(0).length;
        int checked = Math.min(width, MOST_CHECKED);
        Check[] all = new Check[checked];
        context.inParallel(checked, i -> {
            int cell = checked == 1 ? 0 : (int) ((long) i * (width - 1) / (checked - 1));
            all[i] = new Check(cell, Convergence.of(byChain(states, cell)));
        });
        return Arrays.stream(all)
                .filter(check -> !Double.isNaN(check.found().rHat()))
                .sorted(Comparator.comparingDouble(check -> check.found().effectiveSize()))
                .toList();
    }

    private static void warnIfFew(double effective, String what, String advice, RunContext context) {
        if (!(effective >= LEAST_EFFECTIVE_SIZE)) {
            context.warn(
                    "few-effective-draws",
                    "The bands are imprecise: " + what + " are worth only " + Math.round(effective)
                            + " independent ones. " + advice);
        }
    }

    private static double[][] byChain(States states, int cell) {
        double[][] chains = new double[states.chains()][states.rows().size() / states.chains()];
        for (int row = 0; row < states.rows().size(); row++) {
            chains[row % chains.length][row / chains.length] = states.rows().get(row)[cell];
        }
        return chains;
    }

    private static LabelledArray traces(Posterior.Simulation simulation, States states, List<Check> checks) {
        int length = states.rows().size() / states.chains();
        int stride = (length + LONGEST_TRACE - 1) / LONGEST_TRACE;
        List<Integer> steps = IntStream.iterate(1, step -> step <= length, step -> step + stride)
                .boxed()
                .toList();
        double[] values = checks.stream()
                .flatMap(check -> Arrays.stream(byChain(states, check.cell())))
                .flatMapToDouble(chain -> steps.stream().mapToDouble(step -> chain[step - 1]))
                .toArray();
        return LabelledArray.of(
                        values,
                        names(simulation, checks),
                        Axis.range("chain", 1, states.chains()),
                        new Axis("draw", steps))
                .shownAs(Chart.COMPARED_LINES, "The chains of the slowest parameters, in the sampler's coordinates");
    }

    private static Axis names(Posterior.Simulation simulation, List<Check> checks) {
        return new Axis(
                "parameter",
                checks.stream().map(check -> simulation.name(check.cell())).toList());
    }
}
