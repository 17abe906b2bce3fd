package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Posteriors, simulations and experiments give the numbers that another route to the same quantity gives. */
class TwoRoutesIT {
    private static final String RESPONSES = "outputs/responses/estimate";

    @Test
    void aPosteriorIdentifiesOnTheOverlapWithTheInstrument() {
        LabelledArray impact = KnownFault.run(
                        KnownFault.analysis("instrument-posterior-centre").with("inference.draws", 8000))
                .array(RESPONSES);
        int ebp = impact.cell("ebp", "mp", 0);
        assertEquals(0.577, impact.value(ebp), 0.02);
        assertEquals(0.286, impact.bands().get(0).lower(ebp), 0.025);
        assertEquals(0.965, impact.bands().get(0).upper(ebp), 0.04);
        assertEquals(-0.195, impact.get("logcpi", "mp", 0), 0.02);
    }

    @Test
    void aScaleGivesEveryHistoryTheSameImpact() {
        LabelledArray all = KnownFault.run("nonlinear-scale-averaged").array("outputs/all/estimate");
        assertEquals(1, all.get("i", "i", 0), 1e-10);
        assertEquals(0.034, all.get("x", "i", 3), 0.006);
        assertEquals(-0.150, all.get("x", "i", 8), 0.006);
        assertEquals(0.724, all.get("i", "i", 8), 0.006);
    }

    @Test
    void eachHistoryHasItsOwnReducedFormDirection() {
        Step reduced = Step.of("responses")
                .with("horizon", 0)
                .with("shocks", List.of("i"))
                .with("impulse", "reduced-form")
                .with("paths", 1000);
        Analysis analysis = KnownFault.analysis("nonlinear-scale-averaged");
        LabelledArray dates = KnownFault.run(analysis.outputs(reduced.with("histories", List.of("dates"))))
                .array(RESPONSES);
        double impact =
                KnownFault.run(analysis.outputs(reduced)).array(RESPONSES).get("pi", "i", 0);
        assertEquals(
                Arrays.stream(Values.of(dates).pick("variable", "pi").toArray())
                        .average()
                        .orElseThrow(),
                impact,
                0.003);
        assertEquals(0.226, impact, 0.003);
    }

    @Test
    void mixedFrequencyForecastsStartAtTheOrigin() {
        Results results = KnownFault.run("mixed-bvar-evaluation-dates");
        assertEquals(
                -0.02, results.array("outputs/forecast-evaluation/errors").get("logcpi", "mixed", 1, "2000-04"), 0.03);
    }

    /** Monthly white noise around 10 has quarterly sums around 30, of which no month can be foreseen three steps ahead. */
    @Test
    void aSlowSeriesIsScoredByItsAggregate() {
        Dataset data =
                Simulated.var(2, 360, Matrix.zeros(2, 2), Matrix.identity(2)).startingIn(Period.month(1980, 1));
        Series months = data.get("y2");
        data = data.with(Series.of(
                "slow",
                data.dates(),
                t -> t % 3 == 2 ? 30 + months.get(t) + months.get(t - 1) + months.get(t - 2) : Double.NaN));
        Results results = Product.run("""
                {"outputs": [{"method": "forecast-evaluation", "first_origin": "1999-12", "horizon": 3, "draws": 40, "chains": 1, "burn_in": 30,
                  "models": {"mixed": {"method": "mixed-bvar", "variables": ["slow", "y1"], "lags": 1, "low_frequency": {"slow": "sum"},
                                       "pilot_sweeps": 20, "prior": {"method": "minnesota", "own_lag_mean": 0}}}}]}""", data);
        assertEquals(
                Math.sqrt(3), results.array("outputs/forecast-evaluation/rmse").get("slow", "mixed", 3), 0.45);
        assertEquals(0.9, results.array("outputs/forecast-evaluation/coverage").get("slow", "mixed", 3), 0.11);
    }

    @Test
    void thePolicyCounterfactualStartsFromTheResponsesWithoutExtraLags() {
        Results results = KnownFault.run("extra-lags-mean-and-cycle");
        assertArrayEquals(
                Values.of(results.array(RESPONSES)).pick("shock", "dp").toArray(),
                Values.of(results.array("outputs/policy-counterfactual/estimate"))
                        .pick("path", "actual")
                        .toArray(),
                1e-12);
    }

    @Test
    void excludedDatesHaveNoShocksInAnyDraw() {
        Results results = Product.run("""
                {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 1, "exclude": [["1960Q1", "1960Q4"]]},
                 "identification": "recursive", "inference": {"method": "residual-bootstrap", "draws": 200},
                 "outputs": [{"method": "counterfactual", "without": ["y1"], "from": "1960Q1", "to": "1960Q4"},
                             {"method": "scenario", "episode": {"from": "1960Q1", "to": "1960Q4", "shocks": ["y1"]}}]}""", Simulated.random(1, 2, 120));
        Band band = results.array("outputs/counterfactual/difference").bands().get(0);
        assertEquals(0, band.upper(0) - band.lower(0));
        assertEquals(List.of("episode-excluded"), Product.warnings(results));
    }

    @Test
    void excludingTheLastDatesAccountsForCyclesAsCuttingThemOffDoes() {
        Analysis analysis = Product.analysis("""
                {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 1}, "identification": "recursive",
                 "outputs": [{"method": "cycle-accounting", "variable": "y1"}]}""");
        Dataset data = Simulated.random(1, 2, 120);
        String cycles = "outputs/cycle-accounting/estimate";
        assertArrayEquals(
                Product.run(analysis.with("data.sample", List.of("1950Q1", "1969Q4")), data)
                        .array(cycles)
                        .toArray(),
                Product.run(analysis.with("model.exclude", List.of(List.of("1970Q1", "1979Q4"))), data)
                        .array(cycles)
                        .toArray(),
                1e-8);
    }

    /** Dummies for the excluded dates, as exogenous series, give the same regression. */
    @Test
    void theSufficiencyTestCountsTheDatesThatTheModelDoes() {
        Analysis analysis = Product.analysis("""
                {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 1},
                 "outputs": [{"method": "sufficiency-test", "series": ["x1", "x2"], "components": 0, "lags": 3}]}""");
        Dataset data = Simulated.random(1, 2, 80);
        String tests = "outputs/sufficiency-test/tests";
        Results dummies = Product.run(
                analysis.with("model.exogenous", List.of("dummy")),
                data.with(Series.of("dummy", data.dates(), t -> t == 40 ? 1 : 0)));
        Results excluded = Product.run(analysis.with("model.exclude", List.of("1950Q2", "1960Q1")), data);
        assertArrayEquals(dummies.array(tests).toArray(), excluded.array(tests).toArray(), 1e-9);
    }
}
