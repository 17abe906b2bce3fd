package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.run.Step;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Analyses that are the same model agree in every output and band. */
final class Twins {
    private static final String ML = "{'divisor': 'observations'}";

    private final Cases cases;
    private final List<Probe> probes;
    private final List<Check> checks = new ArrayList<>();
    private final Case var;

    private Twins(Cases cases) {
        this.cases = cases;
        probes = Probe.all(cases);
        Case small = cases.of(cases.get("var"));
        for (String name : World.VARIABLES) {
            Series centred = small.data().get(name);
            small = small.withSeries(name, row -> 3 + centred.get(row));
        }
        var = small;
    }

    static List<Check> checks(Cases cases) {
        Twins twins = new Twins(cases);
        twins.datesAndScales();
        twins.terms();
        twins.specialCases();
        twins.units();
        twins.schemes();
        return twins.checks;
    }

    private void datesAndScales() {
        add(
                "pandemic-var at a scale of 1",
                model("pandemic-var", "{'from': '1990Q1', 'scales': [1, 1, 1], 'decay': 0.5}"),
                var);
        // The date that is weighed down still counts in T, which moves each number by a term of order 1/T.
        Case outlier = spoilt(159, 160);
        add(
                "pandemic-var at a huge scale",
                model("pandemic-var", "{'from': '1999Q4', 'scales': [1e5, 1, 1], 'decay': 0.5}")
                        .on(outlier.data()),
                outlier.set("model.exclude", "[['1999Q4', '1999Q4']]"),
                Tolerance.relative(0.05),
                quantity -> !quantity.hasAxis("date"));
        add(
                "var without its last dates",
                spoilt(128, 160).set("model.exclude", "[['1992Q1', '1999Q4']]"),
                var.set("data.sample", "['1960Q1', '1991Q4']"));
        add(
                "var without its first dates",
                var.set("model.exclude", "[['1960Q3', '1968Q2']]"),
                var.set("data.sample", "['1968Q1', '1999Q4']"));
    }

    private Case spoilt(int from, int to) {
        Case spoilt = var;
        for (String name : World.VARIABLES) {
            Series sound = var.data().get(name);
            spoilt = spoilt.withSeries(name, row -> sound.get(row) * (row >= from && row < to ? -10 : 1));
        }
        return spoilt;
    }

    private void terms() {
        Case trending = var.withSeries("time", row -> row + 1);
        for (String name : World.VARIABLES) {
            trending = trending.withSeries(name, row -> var.data().get(name).get(row) + 0.5 * row);
        }
        Case known = trending.set("data.sample", "['1960Q1', '1996Q4']");
        add(
                "var with a trend as a series",
                known.set("model.exogenous", "['time']"),
                known.set("model.deterministic", "['constant', 'trend']"));
        for (Entry model : cases.standing("model")) {
            if (!cases.all("model").contains(model) && model.options().contains("exogenous")) {
                checks.add(new Check("twins/a trend as a series/" + model.name(), verdict -> {
                    Case shown = cases.showingAny(cases.home(model).on(known.data()), "responses", "forecast")
                            .set("data.sample", "['1960Q1', '1996Q4']");
                    Comparison.of(
                                    shown.set("model.exogenous", "['time']"),
                                    shown.set("model.deterministic", "['constant', 'trend']"),
                                    numbers -> numbers.under("outputs/"),
                                    Tolerance.EXACT)
                            .judge(verdict);
                }));
            }
        }
        add(
                "var with extra_lags",
                var.with("model.extra_lags", 1),
                var.with("model.lags", 3),
                Tolerance.EXACT,
                quantity -> Stream.of("horizon", "step", "root", "row").noneMatch(quantity::hasAxis)
                        && !quantity.path().contains("long_run"));
    }

    private void specialCases() {
        Case ml = with(var, ML);
        Case bvar = cases.of(cases.get("bvar")).on(var.data());
        add("vecm of full rank", model("vecm", "{'rank': 3}"), ml);
        add("subset-var without zeros", model("subset-var", "{}"), var);
        add(
                "panel-var without restrictions",
                model(
                        "panel-var",
                        "{'variables': [], 'units': ['growth', 'inflation', 'rate'], 'estimation': 'unrestricted'}"),
                var);
        add("student-var with thin tails", model("student-var", "{'degrees_of_freedom': 1e6}"), ml);
        add("lasso-var without a penalty", model("lasso-var", "{'penalty': 0}"), var);
        String beta = "'beta': [[1], [-0.5], [1]]";
        Dataset cointegrated = World.COINTEGRATED.sample(0, Variant.DATES);
        add(
                "stationary-form as a vecm",
                model("stationary-form", "{" + beta + ", 'last_differences': false}")
                        .on(cointegrated),
                model("vecm", "{'rank': 1, " + beta + "}").on(cointegrated));
        // Nonlinear models differ in whether they draw Gaussian errors or their own.
        Dataset gaussian = World.STATIONARY.sample(0, Variant.DATES);
        add(
                "markov-switching-var of one regime",
                model("markov-switching-var", "{'regimes': 1, 'starts': 1}").on(gaussian),
                ml.on(gaussian));
        add(
                "drifting-var without drift",
                model("drifting-var", "{'drift': 0, 'test_draws': 0}").on(gaussian),
                var.on(gaussian));
        add("sieve-var of degree 1", model("sieve-var", "{'degree': 1}").on(gaussian), ml.on(gaussian));
        add("bvar-average of one model", model("bvar-average", "{'lags': [2]}"), bvar);
        add(
                "mixed-bvar of one frequency",
                model("mixed-bvar", "{'pilot_sweeps': 100}"),
                bvar,
                new Tolerance(0.05, 0),
                quantity -> true);
        Case given = bvar.set("model.prior", "{'method': 'minnesota', 'scales': [1, 0.5, 3]}");
        add(
                "bvar at a scale of 1",
                given.set("model.prior.pandemic", "{'from': '1990Q1', 'scales': [1, 1, 1], 'decay': 0.5}"),
                given);
    }

    /** A unit that is independent of the others has the results of its own VAR, under each scheme. */
    private void units() {
        Case own = var;
        for (int i = 0; i < 3; i++) {
            String name = World.VARIABLES.get(i);
            own = own.withSeries("A." + name, var.data().get(name)::get)
                    .withSeries("B." + name, SmallData.of(2).get(name)::get);
        }
        Case panel = with(own, "{'method': 'panel-var', 'units': ['A', 'B'], 'errors': 'by-unit'}");
        Series rate = own.data().get("B.rate");
        Map<String, Case> panels = new LinkedHashMap<>();
        panels.put("panel-var of one unit", panel.set("model.units", "['A']"));
        panels.put("panel-var of two units", panel);
        panels.put(
                "panel-var with a short unit",
                panel.withSeries("B.rate", row -> row < 24 ? Double.NaN : rate.get(row)));
        for (Entry scheme : cases.standing("identification")) {
            Case alone = cases.beside(own, scheme);
            panels.forEach((name, units) -> checks.add(new Check("twins/" + name + "/" + scheme.name(), verdict -> {
                Case stacked = cases.beside(units, scheme);
                requireAccepted(stacked, alone, verdict);
                Comparison.of(
                                stacked,
                                alone,
                                numbers -> numbers.under("outputs/")
                                        .map(quantity -> quantity.relabelled(label -> label.replaceFirst("^A\\.", ""))),
                                Tolerance.EXACT)
                        .judge(verdict);
            })));
        }
    }

    /** Schemes that state the same assumptions, on each variant of the model. */
    private void schemes() {
        String longRun =
                "{'method': 'zeros', 'shocks': ['growth', 'inflation', 'rate'], 'restrictions': ['long_run(growth, inflation) = 0', 'long_run(growth, rate) = 0', "
                        + "'long_run(inflation, rate) = 0', 'long_run(growth, growth) > 0', 'long_run(inflation, inflation) > 0', 'long_run(rate, rate) > 0']}";
        String instrument = "{'method': 'instrument', 'instrument': 'late', 'shock': 'rate', 'raises': 'rate'}";
        Object[][] pairs = {
            {"ab as recursive", cases.get("ab").step(), Step.of("recursive")},
            {"zeros as recursive", cases.get("zeros").step(), Step.of("recursive")},
            {"zeros as long-run", Case.parse(longRun), Step.of("long-run")},
            {
                "instruments as instrument",
                Case.parse(
                        "{'method': 'instruments', 'instruments': ['late'], 'shocks': ['rate'], 'raises': ['rate']}"),
                Case.parse(instrument)
            },
        };
        for (Variant variant : Variant.ALL) {
            for (Object[] pair : pairs) {
                Case shown = cases.showing(variant.small(), cases.get("responses"));
                checks.add(new Check(
                        "twins/" + pair[0] + "/" + variant.name(),
                        verdict -> Stream.of(shown, shown.set("inference", "{'method': 'delta', 'errors': 'robust'}"))
                                .forEach(analysis -> Comparison.of(
                                                analysis.with("identification", pair[1]),
                                                analysis.with("identification", pair[2]),
                                                numbers -> numbers.under("outputs/"),
                                                Tolerance.EXACT)
                                        .judge(verdict))));
            }
        }
    }

    private Case model(String method, String options) {
        return with(var.with("model.method", method), options);
    }

    private static Case with(Case analysis, String options) {
        Case changed = analysis;
        for (Map.Entry<?, ?> option : ((Map<?, ?>) Case.parse(options)).entrySet()) {
            changed = changed.with("model." + option.getKey(), option.getValue());
        }
        return changed;
    }

    private void add(String name, Case first, Case second) {
        add(name, first, second, Tolerance.EXACT, quantity -> true);
    }

    private void add(String name, Case first, Case second, Tolerance tolerance, Predicate<Quantity> shared) {
        // Twins that are refused would leave all their checks empty.
        checks.add(new Check(
                "twins/" + name + "/runs",
                verdict ->
                        List.of(first, second).forEach(twin -> twin.outputs("").run())));
        for (Probe probe : probes) {
            checks.add(new Check("twins/" + name + "/" + probe.name(), verdict -> {
                Case one = probe.complete().apply(first);
                Case other = probe.complete().apply(second);
                Comparison.of(one, other, numbers -> probe.view(numbers).only(shared), tolerance)
                        .judge(verdict);
                if (name.startsWith("var without") && !verdict.isJudged()) {
                    requireAccepted(one, other, verdict);
                }
            }));
        }
    }

    private static void requireAccepted(Case analysis, Case twin, Verdict verdict) {
        if (twin.attempt().isPresent()) {
            try {
                analysis.run();
            } catch (InputException | NoSolutionException refusal) {
                verdict.judging(List.of(analysis, twin));
                verdict.fault("refusal", "its twin runs, but: " + refusal.getMessage());
            }
        }
    }
}
