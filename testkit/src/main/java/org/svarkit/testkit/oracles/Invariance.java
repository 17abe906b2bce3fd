package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;

/** Units, origins, the order of the variables and a shift of all dates change only what they should. */
final class Invariance {
    private static final String CHANGED = "inflation";
    private static final double FACTOR = 1024;
    private static final double SHIFT = 64;
    private static final int YEARS = 7;
    private static final Pattern QUARTER = Pattern.compile("(\\d{4})(Q\\d)");

    private Invariance() {}

    static List<Check> checks(Cases cases) {
        List<Check> checks = new ArrayList<>();
        for (String role : List.of("identification", "inference", "output")) {
            cases.standing(role)
                    .forEach(entry ->
                            checks.addAll(of(entry.name(), () -> cases.home(entry), "(identification|outputs)/.*")));
        }
        cases.models(SmallData.of(1)).forEach((name, model) -> {
            checks.addAll(
                    of(name, () -> cases.showingAny(model, "responses", "forecast", "historical-decomposition"), ".*"));
            // Only other units and dates leave a nonlinear model's draws the same, and telling them apart otherwise
            // takes long.
            of(
                            name + " + draws",
                            () -> cases.withDraws(cases.showingAny(model, "responses", "forecast")),
                            "(identification|outputs)/.*")
                    .stream()
                    .filter(check ->
                            !cases.model(model).isNonlinear() || check.kind().matches(".*/(units|dates)"))
                    .forEach(checks::add);
        });
        for (Variant variant : List.of(Variant.PANEL, Variant.GLOBAL)) {
            checks.add(new Check("invariance/order of units/" + variant.name(), verdict -> {
                Case units =
                        cases.showingAny(variant.small(), "responses", "unit-responses", "pesaran-shin", "forecast");
                Comparison.of(
                                units,
                                units.set("model.units", "['B', 'A']"),
                                all -> all.under("outputs/"),
                                Tolerance.EXACT)
                        .judge(verdict);
            }));
        }
        return checks;
    }

    /** @param paths a pattern of the results to judge */
    private static List<Check> of(String name, Supplier<Case> analysis, String paths) {
        Predicate<Quantity> judged = quantity -> quantity.path().matches(paths) && !quantity.isWidth();
        return List.of(
                new Check(
                        "invariance/units/" + name,
                        verdict -> units(analysis.get()).only(judged).judge(verdict)),
                new Check(
                        "invariance/origin/" + name,
                        verdict -> origin(analysis.get()).only(judged).judge(verdict)),
                new Check(
                        "invariance/order/" + name,
                        verdict -> order(analysis.get())
                                .ifPresent(order -> order.only(judged).judge(verdict))),
                new Check(
                        "invariance/dates/" + name,
                        verdict -> dates(analysis.get()).only(judged).judge(verdict)));
    }

    /** Each number is multiplied by a whole power of the factor. A likelihood has its Jacobian added. */
    private static Comparison units(Case analysis) {
        return undoing(
                analysis,
                changed(analysis, value -> FACTOR * value),
                quantity -> !isLikelihood(quantity),
                (before, after) -> {
                    double power = Math.rint(Math.log(Math.abs(after / before)) / Math.log(FACTOR));
                    return Double.isFinite(power) ? after / Math.pow(FACTOR, power) : after;
                });
    }

    private static boolean isLikelihood(Quantity quantity) {
        return quantity.path().matches(".*(likelihood|criteria|log_posterior|log_scores?|/aic|/hqc|/sic)");
    }

    /** Levels move with the series, and the constants make up for it. All else stays. */
    private static Comparison origin(Case analysis) {
        return undoing(
                analysis,
                changed(analysis, value -> SHIFT + value),
                quantity -> quantity.axes().stream()
                        .flatMap(axis -> axis.labels().stream())
                        .noneMatch(label -> label.toString().endsWith("constant")),
                (before, after) -> after - before > SHIFT / 2 ? after - SHIFT : after);
    }

    private static Case changed(Case analysis, DoubleUnaryOperator change) {
        String name = hasUnits(analysis) ? "A." + CHANGED : CHANGED;
        return analysis.withSeries(
                name, row -> change.applyAsDouble(analysis.data().get(name).get(row)));
    }

    private static boolean hasUnits(Case analysis) {
        return analysis.analysis().get("model.units").equals(Optional.of(List.of("A", "B")));
    }

    /** @param undo takes a number before and after the change to the one after it, less the change that is due */
    private static Comparison undoing(Case before, Case after, Predicate<Quantity> judged, DoubleBinaryOperator undo) {
        return new Comparison(
                List.of(before, after),
                both -> {
                    ResultNumbers first = ResultNumbers.of(both.get(0)).only(judged);
                    ResultNumbers second = ResultNumbers.of(both.get(1))
                            .only(quantity -> first.byKey().containsKey(quantity.key()))
                            .map(quantity -> {
                                Quantity old =
                                        Objects.requireNonNull(first.byKey().get(quantity.key()));
                                int[] cells = old.cellsIn(quantity);
                                return old.with(cell -> cells[cell] < 0
                                        ? old.values()[cell]
                                        : undo.applyAsDouble(old.values()[cell], quantity.values()[cells[cell]]));
                            });
                    return new Comparison.Sides(first, second);
                },
                Tolerance.EXACT);
    }

    /** Empty if an option is laid out by variable. The recursive order is held. */
    private static Optional<Comparison> order(Case analysis) {
        String text = analysis.analysis().keys().toString();
        if (!analysis.analysis().get("model.variables").equals(Optional.of(World.VARIABLES))
                || text.contains("[[") && !text.contains("exclude")) {
            return Optional.empty();
        }
        Case reordered = analysis.set("model.variables", "['rate', 'growth', 'inflation']");
        if (analysis.analysis()
                        .get("identification.method")
                        .filter(List.of("recursive", "long-run")::contains)
                        .isPresent()
                && !hasUnits(analysis)) {
            reordered = reordered.with("identification.order", World.VARIABLES);
        } else if (hasUnits(analysis)) {
            reordered = reordered
                    .outputs("{'method': 'forecast'}, {'method': 'pesaran-shin'}")
                    .without("identification");
        }
        return Optional.of(Comparison.of(analysis, reordered, all -> all, Tolerance.EXACT));
    }

    /** The same sample some years later, in a file that starts earlier with rows that must not count. */
    private static Comparison dates(Case analysis) {
        int extra = 8;
        Dataset data = analysis.data();
        Timeline dates = Timeline.from(
                Period.quarter(1960 + YEARS - extra / 4, 1), data.dates().size() + extra);
        Dataset longer = Dataset.of(
                dates,
                data.series().stream()
                        .map(series -> Series.of(
                                series.name(), dates, row -> series.get(row < extra ? row + 40 : row - extra)))
                        .toList());
        Case whole = analysis.with(
                "data.sample",
                List.of(data.dates().first().toString(), data.dates().last().toString()));
        Case later = new Case(Judged.runner().parse(shifted(Judged.runner().format(whole.analysis()))), longer);
        return new Comparison(
                List.of(whole, later),
                both -> new Comparison.Sides(
                        ResultNumbers.of(both.get(0)).map(quantity -> quantity.relabelled(Invariance::shifted)),
                        ResultNumbers.of(both.get(1))),
                Tolerance.EXACT);
    }

    private static String shifted(String text) {
        return QUARTER.matcher(text).replaceAll(date -> Integer.parseInt(date.group(1)) + YEARS + date.group(2));
    }
}
