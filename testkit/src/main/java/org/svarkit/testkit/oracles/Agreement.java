package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo.OptionInfo;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Outputs that hold the same quantity give the same numbers, in every model. */
final class Agreement {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String FORECAST = "outputs/forecast/estimate";

    /** @param outputs as JSON, without the brackets of the list */
    private record Identity(
            String name,
            String outputs,
            UnaryOperator<ResultNumbers> first,
            UnaryOperator<ResultNumbers> second,
            Tolerance tolerance) {
        Identity(String name, String outputs, UnaryOperator<ResultNumbers> first, UnaryOperator<ResultNumbers> second) {
            this(name, outputs, first, second, Tolerance.EXACT);
        }
    }

    private final Cases cases;
    private final List<Check> checks = new ArrayList<>();

    private Agreement(Cases cases) {
        this.cases = cases;
    }

    static List<Check> checks(Cases cases) {
        Agreement agreement = new Agreement(cases);
        Dataset data = World.STATIONARY.sample(0, Variant.DATES);
        cases.models(data).forEach((name, model) -> {
            agreement.add(name, model);
            // A date makes some models describe that date, and a late one leaves a mark on the forecast.
            for (OptionInfo option : cases.options(cases.model(model))) {
                if (option.type().equals("a date")) {
                    for (String date : List.of("1992Q1", "1999Q1")) {
                        agreement.add(
                                name + " " + option.key() + "=" + date,
                                model.with("model." + option.key(), date)
                                        .on(Variant.SCALED.small().data()));
                    }
                }
            }
        });
        agreement.forecastsUnderEachScheme(data);
        agreement.checks.addAll(Bounds.checks());
        return agreement.checks;
    }

    /** @param inLevels whether the long run is the limit of the responses, as in a VECM, and not their sum */
    private static List<Identity> identities(String first, String last, boolean inLevels) {
        String responses = "{'method': 'responses', 'horizon': 4}, ";
        String forecast = "{'method': 'forecast', 'horizon': 4}";
        String cumulated =
                "{'method': 'responses', 'horizon': 150, 'cumulate': [" + (inLevels ? "" : "'" + first + "'") + "]}";
        return List.of(
                new Identity(
                        "impact and responses",
                        "{'method': 'responses', 'horizon': 0}",
                        at("identification/impact"),
                        all -> all.at(RESPONSES).slice("horizon", 0)),
                new Identity(
                        "scenario and forecast",
                        "{'method': 'scenario', 'horizon': 1, 'shocks': {'" + last + "': [0]}}, " + forecast,
                        all -> all.at("outputs/scenario/estimate").slice("variable", first),
                        all -> all.at(FORECAST).slice("variable", first)),
                new Identity(
                        "a scenario's baseline and forecast",
                        "{'method': 'scenario', 'horizon': 4, 'shocks': {'" + last + "': [1]}}, " + forecast,
                        all -> values(all.at("outputs/scenario/baseline")),
                        at(FORECAST),
                        new Tolerance(1e-3, 0.02)),
                new Identity(
                        "a forecast's band and standard error",
                        forecast,
                        all -> values(all.at("outputs/forecast/forecast_standard_error")),
                        all -> halfWidths(all.at(FORECAST)),
                        Tolerance.relative(0.15)),
                new Identity(
                        "policy-counterfactual and responses",
                        responses + "{'method': 'policy-counterfactual', 'horizon': 4, 'shock': '" + first
                                + "', 'policy_shock': '" + last + "', 'freeze': '" + last + "'}",
                        all -> all.at("outputs/policy-counterfactual/estimate").slice("path", "actual"),
                        all -> all.at(RESPONSES).slice("shock", first)),
                new Identity(
                        "local-projections and responses",
                        responses + "{'method': 'local-projections', 'horizon': 4}",
                        all -> pointOnly(all)
                                .at("outputs/local-projections/beside_var")
                                .slice("estimator", "VAR"),
                        at(RESPONSES)),
                new Identity(
                        "pesaran-shin and responses",
                        responses + "{'method': 'pesaran-shin', 'horizon': 4}",
                        all -> all.at("outputs/pesaran-shin/estimate").slice("surprise", first),
                        all -> all.at(RESPONSES).slice("shock", first)),
                new Identity(
                        "variance-decomposition and responses",
                        responses + "{'method': 'variance-decomposition', 'horizon': 4}",
                        all -> pointOnly(all)
                                .at("outputs/variance-decomposition/estimate")
                                .slice("step", 4),
                        all -> pointOnly(all).at(RESPONSES).map(Agreement::shares)),
                new Identity(
                        "historical-decomposition and its data",
                        "{'method': 'historical-decomposition'}",
                        all -> pointOnly(all)
                                .at("outputs/historical-decomposition/estimate")
                                .map(parts -> parts.summed(1)),
                        at("outputs/historical-decomposition/data")),
                new Identity(
                        "historical-decomposition and counterfactual",
                        "{'method': 'historical-decomposition'}, {'method': 'counterfactual', 'without': ['" + last
                                + "']}",
                        all -> pointOnly(all)
                                .at("outputs/historical-decomposition/estimate")
                                .slice("component", last)
                                .map(Agreement::unsigned),
                        all -> all.at("outputs/counterfactual/difference").map(Agreement::unsigned)),
                new Identity(
                        "historical-decomposition and shock-series",
                        "{'method': 'historical-decomposition'}, {'method': 'shock-series'}",
                        all -> pointOnly(all).at("outputs/historical-decomposition/shocks"),
                        at("outputs/shock-series/estimate")),
                new Identity(
                        "moments and forecast",
                        "{'method': 'moments'}, {'method': 'forecast', 'horizon': 200}",
                        all -> pointOnly(all).at("outputs/moments/mean"),
                        all -> all.at(FORECAST).slice("date", "2049Q4"),
                        Tolerance.relative(0.01)),
                new Identity(
                        "long_run and responses",
                        cumulated,
                        all -> all.at("identification/long_run").slice("variable", first),
                        all -> all.at(RESPONSES).slice("variable", first).slice("horizon", 150),
                        Tolerance.relative(0.01)));
    }

    private void add(String name, Case model) {
        boolean units = model.analysis().get("model.units").equals(Optional.of(List.of("A", "B")));
        boolean nonlinear = cases.model(model).isNonlinear();
        boolean recursive = model.analysis().get("identification.method").equals(Optional.of("recursive"));
        for (Identity identity : identities(
                units ? "A.growth" : "growth",
                units ? "A.rate" : "rate",
                cases.model(model).options().contains("beta"))) {
            if (nonlinear && !identity.outputs().startsWith("{'method': 'forecast'")
                    || !recursive && identity.name().startsWith("pesaran-shin")) {
                continue;
            }
            Case point = model.outputs(identity.outputs());
            Function<List<Results>, Comparison.Sides> view = results -> {
                ResultNumbers all = ResultNumbers.of(results.get(0));
                return new Comparison.Sides(
                        identity.first().apply(all), identity.second().apply(all));
            };
            String prefix = "agreement/" + identity.name() + "/" + name;
            checks.add(new Check(prefix, new Comparison(List.of(point), view, identity.tolerance())::judge));
            if (!nonlinear || cases.isBayesian(model)) {
                checks.add(new Check(
                        prefix + " + draws",
                        verdict -> new Comparison(List.of(cases.withDraws(point)), view, identity.tolerance())
                                .judge(verdict)));
            }
        }
        checks.add(
                new Check("agreement/a forecast's history and the data/" + name, verdict -> history(model, verdict)));
        checks.add(
                new Check("agreement/forecast-evaluation and forecast/" + name, verdict -> evaluation(model, verdict)));
        checks.add(new Check("agreement/scale and impact of responses/" + name, verdict -> scale(model, verdict)));
    }

    private void history(Case model, Verdict verdict) {
        Dataset data = model.observed();
        new Comparison(
                        List.of(cases.showing(model, cases.get("forecast"))),
                        results -> {
                            ResultNumbers shown =
                                    values(ResultNumbers.of(results.get(0)).at("outputs/forecast/history"));
                            return new Comparison.Sides(
                                    shown,
                                    shown.map(history -> history.with(cell -> {
                                        double observed = observed(
                                                data,
                                                history.labels(cell).get(0),
                                                history.labels(cell).get(1),
                                                0);
                                        return Double.isNaN(observed) ? history.values()[cell] : observed;
                                    })));
                        },
                        Tolerance.EXACT)
                .judge(verdict);
    }

    /** The error at an origin is the next value less the forecast from the sample that ends there. */
    private void evaluation(Case model, Verdict verdict) {
        String origin = "1999Q1";
        Case evaluated = new Case(Analysis.EMPTY, model.observed())
                .with(
                        "outputs",
                        List.of(cases.get("forecast-evaluation")
                                .step()
                                .with("first_origin", origin)
                                .with("horizon", 1)
                                .with(
                                        "models",
                                        Map.of(
                                                "own",
                                                model.analysis().get("model").orElseThrow()))));
        Case cut = model.set("data.sample", "['1960Q1', '" + origin + "']")
                .outputs("{'method': 'forecast', 'horizon': 1}");
        new Comparison(
                        List.of(cases.isBayesian(model) ? cases.withDraws(cut) : cut, evaluated),
                        results -> {
                            ResultNumbers errors = ResultNumbers.of(results.get(1))
                                    .at("outputs/forecast-evaluation/errors")
                                    .slice("model", "own")
                                    .slice("step", 1)
                                    .slice("date", origin);
                            // A model of mixed frequencies fills up the year, and its forecast starts after that.
                            ResultNumbers forecast = values(ResultNumbers.of(results.get(0))
                                    .only(path -> path.path().startsWith("outputs/forecast/")
                                            && path.hasAxis("date")
                                            && path.path().matches(".*/(estimate|history)")
                                            && path.axes()
                                                    .get(path.axis("date"))
                                                    .labels()
                                                    .contains("1999Q2"))
                                    .map(path -> path.at("values")));
                            return new Comparison.Sides(
                                    forecast.slice("date", "1999Q2")
                                            .map(expected -> expected.with(cell -> observed(
                                                            model.observed(),
                                                            expected.labels(cell)
                                                                    .get(0),
                                                            origin,
                                                            1)
                                                    - expected.values()[cell])),
                                    errors);
                        },
                        new Tolerance(0, 0.02))
                .judge(verdict);
    }

    private static double observed(Dataset data, String name, String date, int later) {
        return data.names().contains(name)
                ? data.get(name).get(data.dates().indexOf(Period.of(date)) + later)
                : Double.NaN;
    }

    /** In a nonlinear model, the responses over all histories are the mean of those at each date. */
    private void scale(Case model, Verdict verdict) {
        String scaled =
                "'method': 'responses', 'horizon': 3, 'shocks': ['rate'], 'scale': {'rate': {'variable': 'rate', 'impact': 0.25}}";
        if (!cases.model(model).isNonlinear()) {
            new Comparison(
                            List.of(cases.withDraws(model.outputs("{" + scaled + "}"))),
                            results -> {
                                ResultNumbers impact = ResultNumbers.of(results.get(0))
                                        .at(RESPONSES)
                                        .slice("horizon", 0)
                                        .slice("variable", "rate");
                                return new Comparison.Sides(
                                        impact, impact.map(found -> found.with(cell -> found.isWidth() ? 0 : 0.25)));
                            },
                            Tolerance.EXACT)
                    .judge(verdict);
            return;
        }
        String simulated = scaled + ", 'paths': 16, 'frozen': true";
        Case both = withRegimes(model)
                .outputs("{" + simulated + ", 'histories': ['all']}, {" + simulated
                        + ", 'name': 'each', 'histories': ['dates']}");
        new Comparison(
                        List.of(both),
                        results -> {
                            ResultNumbers all = ResultNumbers.of(results.get(0));
                            return new Comparison.Sides(
                                    all.at(RESPONSES),
                                    all.at("outputs/each/estimate").map(each -> {
                                        Quantity sum = each.summed(each.axis("history"));
                                        return sum.with(cell -> sum.values()[cell]
                                                / each.axes()
                                                        .get(each.axis("history"))
                                                        .size());
                                    }));
                        },
                        Tolerance.EXACT)
                .judge(verdict);
    }

    /** After high inflation the rate's shocks are large and last; after low inflation they are small and pass. */
    private static Case withRegimes(Case model) {
        Dataset data = SmallData.of(1);
        double[] rate = new double[data.dates().size()];
        for (int t = 1; t < rate.length; t++) {
            double shock = data.get("outside").get(t);
            rate[t] = data.get("inflation").get(t - 1) > 0 ? 0.9 * rate[t - 1] + 3 * shock : 0.5 * shock;
        }
        return model.on(data).withSeries("rate", row -> rate[row]);
    }

    /** A forecast does not depend on how its errors are split into shocks. */
    private void forecastsUnderEachScheme(Dataset data) {
        Case bvar = cases.withDraws(cases.home(cases.get("bvar (flat)")).on(data));
        Entry[] forecasts = {cases.get("forecast"), cases.get("scenario")};
        Case plain = cases.showing(bvar, forecasts);
        List<Entry> others = new ArrayList<>(cases.standing("identification"));
        others.removeIf(scheme -> scheme.options().contains("starts"));
        others.addAll(cases.all("inference"));
        for (Entry other : others) {
            checks.add(new Check(
                    "agreement/forecast under any shocks/" + other.name(),
                    verdict -> Comparison.of(
                                    cases.showing(cases.beside(bvar, other), forecasts),
                                    plain,
                                    all -> all.under("outputs/forecast/"),
                                    new Tolerance(1e-3, 0.1))
                            .judge(verdict)));
        }
    }

    private static UnaryOperator<ResultNumbers> at(String path) {
        return all -> all.at(path);
    }

    private static ResultNumbers values(ResultNumbers numbers) {
        return numbers.only(quantity -> !quantity.isBand());
    }

    /** Medians of draws do not add up. */
    private static ResultNumbers pointOnly(ResultNumbers all) {
        return all.byKey().containsKey("inference/draws") ? all.only(quantity -> false) : values(all);
    }

    private static ResultNumbers halfWidths(ResultNumbers array) {
        return array.only(quantity -> quantity.part().equals("width 0.68"))
                .map(width -> new Quantity(
                        width.path(),
                        "",
                        width.axes(),
                        width.with(cell -> width.values()[cell] / 2).values(),
                        new double[0]));
    }

    private static Quantity unsigned(Quantity quantity) {
        return quantity.with(cell -> Math.abs(quantity.values()[cell]));
    }

    /** Of the four-step error variance, from responses [variable, shock, horizon]. With some shocks unidentified, none. */
    private static Quantity shares(Quantity responses) {
        Quantity squares = responses
                .with(cell -> cell % 5 < 4 ? Math.pow(responses.values()[cell], 2) : 0)
                .summed(2);
        Quantity totals = squares.summed(1);
        int shocks = squares.axes().get(1).size();
        return squares.with(cell -> squares.values()[cell] / totals.values()[cell / shocks])
                .at(shocks < 3 ? "none" : responses.path());
    }
}
