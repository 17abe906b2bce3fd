package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** A method that may overlook something about the model never does so in silence. */
class DutiesIT {
    private static final Dataset DATA = Simulated.random(1, 2, 120);
    private static final Analysis PLAIN = Product.analysis("""
{"format": 1, "model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "outputs": ["probe"]}
""");
    private static final Analysis EXCLUDING = PLAIN.with("model.exclude", List.of("1960Q1"));
    private static final Analysis AUGMENTED = PLAIN.with("model.extra_lags", 1);

    private static Findings lags(Subject subject, RunContext context) {
        return Findings.EMPTY.with("lags", subject.linear().lags());
    }

    @Honours(Duty.WEIGHTED_DATES)
    static class Weighing extends Probe {
        Weighing() {
            super(Needs.MODEL, DutiesIT::lags);
        }
    }

    @Test
    void aPluginThatDeclaresNothingRunsWithAWarning() {
        new Probe(Output.Needs.MODEL, DutiesIT::lags).during(() -> {
            assertEquals(List.of(), Product.warnings(Product.run(PLAIN, DATA)));
            assertEquals(List.of("undeclared-duty"), Product.warnings(Product.run(EXCLUDING, DATA)));
            assertEquals(List.of("undeclared-duty"), Product.warnings(Product.run(AUGMENTED, DATA)));
        });
    }

    @Test
    void aMethodIsRefusedADutyThatItLeavesOut() {
        new Weighing().during(() -> {
            assertEquals(List.of(), Product.warnings(Product.run(EXCLUDING, DATA)));
            Product.assertRefused(() -> Product.run(AUGMENTED, DATA), "outputs.probe", "extra lags");
        });
    }
}
