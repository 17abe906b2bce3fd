package org.svarkit.dsge;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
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
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;

/** Another moving-average representation of the same second moments (Kilian and Lütkepohl 2017, sections 17.2 and 17.3.2). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=root-flips", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
public final class RootFlips implements Output<RootFlips.Options> {
    /** The example of Leeper, Walker and Yang (2013), in which tax changes are known two quarters ahead. */
    public record Foresight(
            @Option(value = "ρ, the persistence of capital.", min = -1, max = 1)
            double persistence,

            @Option(value = "θ, the rate at which news is discounted.", min = 0.001, max = 0.999)
            double discount,

            @Option(value = "τ, the steady tax rate.", min = 0.001, max = 0.999)
            double taxRate) {
        /** k_t = ρk_(t-1) − κ(θw_t + w_(t-1)), with κ = (1 − θ)τ/(1 − τ). */
        Varma process() {
            return new Varma(
                    List.of(Stacks.column(persistence)),
                    List.of(Stacks.column(1 / discount)),
                    Optional.of(Stacks.column(-(1 - discount) * taxRate / (1 - taxRate) * discount)));
        }
    }

    public record Options(
            @Option("The process.") Optional<Varma> varma,

            @Option("Instead, the book's example of capital under fiscal foresight.")
            Optional<Foresight> foresight,

            @Option(
                    value =
                            "The roots to flip, by their place in ascending modulus; a complex one takes its conjugate along."
                                    + " Default: those inside the unit circle, which gives what a VAR would find.",
                    min = 1)
            Optional<List<Integer>> roots,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon) {
        public Options {
            if (varma.isPresent() == foresight.isPresent()) {
                throw new InputException("varma", "give either this or foresight.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Reflects moving-average roots of a given process in the unit circle, and compares the responses of the two equivalent forms.",
                "Lippi and Reichlin (1994); Leeper, Walker and Yang (2013); Kilian and Lütkepohl (2017), sections 17.2 and 17.3",
                "{\"method\": \"root-flips\", \"foresight\": {\"persistence\": 0.36, \"discount\": 0.27, \"tax_rate\": 0.25}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Varma given = options.varma()
                .orElseGet(() -> options.foresight().orElseThrow().process());
        List<Companion.Root> all = given.roots();
        Set<Integer> chosen = new TreeSet<>();
        for (int place : options.roots()
                .orElseGet(() -> IntStream.rangeClosed(1, all.size())
                        .filter(k -> all.get(k - 1).modulus() < 1 - 1e-7)
                        .boxed()
                        .toList())) {
            if (place > all.size()) {
                throw new InputException("roots", "the process has " + all.size() + " roots. Give places up to that.");
            }
            Companion.Root root = all.get(place - 1);
            if (chosen.add(place - 1) && root.imaginary() != 0) {
                chosen.add(IntStream.range(0, all.size())
                        .filter(k -> !chosen.contains(k))
                        .boxed()
                        .min(Comparator.comparingDouble(k -> Math.hypot(
                                all.get(k).real() - root.real(), all.get(k).imaginary() + root.imaginary())))
                        .orElseThrow());
            }
        }
        if (chosen.isEmpty()) {
            context.warn(
                    "nothing-flipped",
                    "No root was flipped; by default only those inside the unit circle are. List others under 'roots'.");
        }
        Varma flipped =
                MovingAverageRoots.flipped(given, chosen.stream().map(all::get).toList());
        LabelledArray before = given.stateSpace().responses(options.horizon());
        LabelledArray after = flipped.stateSpace().responses(options.horizon());
        int steps = options.horizon() + 1;
        Axis variables = before.axes().get(0);
        return Findings.of(
                        "responses",
                        LabelledArray.of(
                                        Cube.of(
                                                        before.size() / steps,
                                                        2,
                                                        steps,
                                                        (line, form, h) ->
                                                                (form == 0 ? before : after).value(line * steps + h))
                                                .toArray(),
                                        variables,
                                        before.axes().get(1),
                                        new Axis("form", List.of("given", "flipped")),
                                        before.axes().get(2))
                                .shownAs(Chart.COMPARED_LINES, "Responses of two forms with the same second moments"))
                .with("roots", MovingAverageRoots.table(all, "Roots of the given form"))
                .with("flipped_roots", MovingAverageRoots.table(flipped.roots(), "Roots of the flipped form"))
                .with(
                        "moving_average",
                        Coefficients.ofLags(
                                        flipped.stateSpace().observables(),
                                        Stacks.beside(flipped.movingAverage().toArray(Matrix[]::new)))
                                .shownAs(Chart.TABLE, "Its moving-average coefficients"))
                .with(
                        "impact",
                        LabelledArray.of(
                                        flipped.onImpact(),
                                        variables,
                                        before.axes().get(1))
                                .shownAs(Chart.TABLE, "Its impact"));
    }
}
