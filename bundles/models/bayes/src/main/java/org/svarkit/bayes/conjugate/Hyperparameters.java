package org.svarkit.bayes.conjugate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.sampling.Scales;

/** Turns the options of the Minnesota prior into values: those given, and for the others the best in the light of the data. */
final class Hyperparameters {
    private static final List<String> NAMES = List.of(
            "lambda",
            "decay",
            "sum_of_coefficients",
            "single_unit_root",
            "pandemic_scale_0",
            "pandemic_scale_1",
            "pandemic_scale_2",
            "pandemic_decay");

    private final Minnesota family;
    private final List<Hyperparameter> free = new ArrayList<>();
    private double[] values;
    private Findings basis = Findings.EMPTY;

    Hyperparameters(Minnesota family, MinnesotaPrior.Options options, RunContext context) {
        this.family = family;
        values = new double[family.values()];
        Arrays.fill(values, Double.POSITIVE_INFINITY);
        read(Minnesota.LAMBDA, options.lambda(), Hyperparameter.Usual.LAMBDA);
        read(Minnesota.DECAY, options.decay(), Hyperparameter.Usual.DECAY);
        options.sumOfCoefficients()
                .ifPresent(given -> read(Minnesota.SUM_OF_COEFFICIENTS, given, Hyperparameter.Usual.DUMMIES));
        options.singleUnitRoot()
                .ifPresent(given -> read(Minnesota.SINGLE_UNIT_ROOT, given, Hyperparameter.Usual.DUMMIES));
        options.pandemic().ifPresent(this::read);
        readScales(options.scales());
        options.longRun().ifPresent(this::read);
        Optional<Tuning> byPrediction =
                options.lambda().second().map(Tuning::of).filter(tuning -> !tuning.usesLikelihood());
        if (byPrediction.isPresent()) {
            if (free.size() > 1 || options.pandemic().isPresent()) {
                throw new InputException(
                        "lambda",
                        "fit and forecast choose lambda alone. Give the other hyperparameters as numbers, without a pandemic.");
            }
            Shrinkage.Choice choice = new Shrinkage(family, values, byPrediction.get()).choose();
            values[Minnesota.LAMBDA] = choice.lambda();
            basis = choice.findings();
        } else if (!free.isEmpty()) {
            values = new Hierarchy(family, values, free).mode();
        }
        // A pandemic factor of 1 is an answer, not a limit of the search.
        List<String> bounded = free.stream()
                .filter(one ->
                        !one.isDrawn() && !one.name().startsWith("pandemic") && one.isAtBound(values[one.index()]))
                .map(Hyperparameter::name)
                .toList();
        if (!bounded.isEmpty()) {
            context.warn(
                    "hyperparameter-at-bound",
                    "The best value of " + Names.list(bounded)
                            + " lies at a bound of the search. Widen min and max, or give a number.");
        }
    }

    private void read(int index, Either<Double, Either<Tuning.Rule, Tuning>> given, Hyperparameter.Usual usual) {
        given.first().ifPresent(number -> values[index] = number);
        given.second().map(Tuning::of).ifPresent(tuning -> {
            if (!tuning.usesLikelihood() && index != Minnesota.LAMBDA) {
                throw new InputException(
                        NAMES.get(index),
                        "only lambda can be chosen by fit or forecast. Use optimise or hierarchical.");
            }
            add(Hyperparameter.gamma(NAMES.get(index), index, tuning, usual));
        });
    }

    private void read(MinnesotaPrior.Pandemic pandemic) {
        if (pandemic.scales().second().isPresent() && family.sample().fittedRows() - family.normalDates() < 3) {
            throw new InputException(
                    "pandemic.scales",
                    "the sample ends before the third date of the episode, so its factors cannot be estimated. Give them as numbers.");
        }
        for (int j = 0; j < 3; j++) {
            int index = Minnesota.ERROR_SCALES + j;
            pandemic.scales().first().ifPresent(given -> values[index] = given.get(index - Minnesota.ERROR_SCALES));
            pandemic.scales()
                    .second()
                    .ifPresent(how -> add(Hyperparameter.errorScale(NAMES.get(index), index, isDrawn(how))));
        }
        int index = Minnesota.ERROR_SCALES + 3;
        pandemic.decay().first().ifPresent(given -> values[index] = given);
        pandemic.decay()
                .second()
                .ifPresent(how -> add(Hyperparameter.errorDecay(NAMES.get(index), index, isDrawn(how))));
    }

    private void read(LongRunPrior prior) {
        for (int index = family.longRunTightness(); index < family.values(); index++) {
            int combination = index - family.longRunTightness();
            if (prior.tightness().first().isPresent()) {
                values[index] = prior.tightness().first().get().get(combination);
            } else {
                Tuning.Rule rule = isDrawn(prior.tightness().second().orElseThrow())
                        ? Tuning.Rule.HIERARCHICAL
                        : Tuning.Rule.OPTIMISE;
                add(Hyperparameter.gamma(
                        "tightness of combination " + (combination + 1),
                        index,
                        Tuning.of(Either.ofFirst(rule)),
                        Hyperparameter.Usual.DUMMIES));
            }
        }
    }

    private void readScales(Optional<Either<List<Double>, MinnesotaPrior.Estimation>> option) {
        Sample sample = family.sample();
        double[] scales = option.flatMap(Either::first)
                .map(given -> Scales.perVariable("scales", Either.ofSecond(given), sample.variables()))
                .orElseGet(() -> Scales.variances(sample, 1, sample.initialRows() + family.normalDates()));
        System.arraycopy(scales, 0, values, Minnesota.SCALES, scales.length);
        option.flatMap(Either::second)
                .ifPresent(how -> IntStream.range(0, scales.length)
                        .forEach(i -> add(Hyperparameter.variance(
                                "scale of " + sample.variables().get(i),
                                Minnesota.SCALES + i,
                                isDrawn(how),
                                scales[i]))));
    }

    private static boolean isDrawn(MinnesotaPrior.Estimation how) {
        return how == MinnesotaPrior.Estimation.HIERARCHICAL;
    }

    private void add(Hyperparameter one) {
        free.add(one);
        values[one.index()] = one.start();
    }

    double[] values() {
        return values.clone();
    }

    List<Hyperparameter> drawn() {
        return free.stream().filter(Hyperparameter::isDrawn).toList();
    }

    Findings findings(double logLikelihood) {
        Findings findings = basis;
        for (int index = 0; index < NAMES.size(); index++) {
            findings = Double.isFinite(values[index]) ? findings.with(NAMES.get(index), values[index]) : findings;
        }
        Sample sample = family.sample();
        findings = findings.with(
                "scales",
                LabelledArray.of(
                                Arrays.copyOfRange(values, Minnesota.SCALES, family.longRunTightness()),
                                new Axis("variable", sample.variables()))
                        .shownAs(Chart.TABLE, "Prior means of the residual variances"));
        if (family.values() > family.longRunTightness()) {
            findings = findings.with(
                    "long_run_tightness",
                    LabelledArray.of(
                                    Arrays.copyOfRange(values, family.longRunTightness(), values.length),
                                    Axis.range(
                                            "combination", 1, sample.variables().size()))
                            .shownAs(Chart.TABLE, "Tightness of the prior for the long run"));
        }
        if (family.normalDates() < sample.fittedRows()) {
            findings = findings.with(
                    "error_scales",
                    LabelledArray.of(
                                    IntStream.range(0, sample.fittedRows())
                                            .mapToDouble(t -> family.errorScale(values, t))
                                            .toArray(),
                                    Axis.dates(sample.fittedDates()))
                            .shownAs(Chart.LINES, "Scale of the errors"));
        }
        return drawn().isEmpty()
                ? findings
                : findings.with("log_posterior", logLikelihood + new Hierarchy(family, values, free).logPrior(values))
                        .with("estimate", "posterior means at the mode of the hyperparameters");
    }
}
