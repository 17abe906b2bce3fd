package org.svarkit.testkit.oracles;

import java.util.List;
import java.util.Map;
import org.svarkit.api.run.Analysis;

/** A model with options that other methods can overlook, and a world in which it is true. */
record Variant(String name, World world, String keys) {
    static final int DATES = 160;

    private static final String THREE = "'variables': ['growth', 'inflation', 'rate'], 'lags': 2";
    private static final String UNITS = "'variables': ['growth', 'inflation', 'rate'], 'units': ['A', 'B'], 'lags': 1";

    static final Variant PLAIN = model("var", World.STATIONARY, "var", "");
    static final Variant TRENDING =
            model("var with a trending series", World.STATIONARY.drifting(), "var", ", 'exogenous': ['drift']");
    static final Variant EXCLUDING = model(
            "var with exclude",
            World.STATIONARY.scaled(row -> row >= 52 && row < 92 ? 3 : 1),
            "var",
            ", 'exclude': [['1973Q1', '1984Q4']]");
    static final Variant AUGMENTED = model("var with extra_lags", World.STATIONARY, "var", ", 'extra_lags': 1");
    static final Variant SCALED = model(
            "pandemic-var with scales",
            World.STATIONARY.scaled(row -> pandemic(row - 120)),
            "pandemic-var",
            ", 'from': '1990Q1', 'scales': [8, 6, 5], 'decay': 0.8");
    static final Variant RESTRICTED = model(
            "subset-var with a block",
            World.STATIONARY,
            "subset-var",
            ", 'zeros': [{'equations': ['growth'], 'series': ['inflation', 'rate']}]");
    static final Variant COINTEGRATED = new Variant(
            "vecm with long-run",
            World.COINTEGRATED,
            "{'model': {'method': 'vecm', " + THREE + ", 'rank': 1}, 'identification': {'method': 'long-run'}}");
    static final Variant INSTRUMENTED = new Variant(
            "var with a short instrument",
            World.STATIONARY,
            "{'model': {'method': 'var', " + THREE
                    + "}, 'identification': {'method': 'instrument', 'instrument': 'late', 'shock': 'rate', 'raises': 'rate'}}");
    static final Variant PANEL = new Variant(
            "panel-var of two units",
            World.STATIONARY,
            "{'model': {'method': 'panel-var', " + UNITS + ", 'errors': 'by-unit'}}");
    static final Variant GLOBAL = new Variant(
            "global-var of two units",
            World.STATIONARY,
            "{'model': {'method': 'global-var', " + UNITS + ", 'errors': 'by-unit', 'weights': [[0, 1], [1, 0]]}}");

    static final List<Variant> ALL =
            List.of(TRENDING, EXCLUDING, AUGMENTED, SCALED, RESTRICTED, COINTEGRATED, INSTRUMENTED, PANEL, GLOBAL);

    private static Variant model(String name, World world, String method, String options) {
        return new Variant(name, world, "{'model': {'method': '" + method + "', " + THREE + options + "}}");
    }

    /** Lenza and Primiceri's (2022): three given scales, whose last then decays to 1. */
    private static double pandemic(int since) {
        return since < 0 ? 1 : since < 2 ? 8 - 2 * since : 1 + 4 * Math.pow(0.8, since - 2);
    }

    /** With a recursive scheme, unless it has its own. */
    Case small() {
        Case analysis =
                new Case(Analysis.EMPTY, world.sample(0, DATES)).set("identification", "{'method': 'recursive'}");
        for (Map.Entry<?, ?> key : ((Map<?, ?>) Case.parse(keys)).entrySet()) {
            analysis = analysis.with((String) key.getKey(), key.getValue());
        }
        return analysis;
    }
}
