package org.svarkit.itests.combinations;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.Catalogue;

/** A newly registered method is found, and judged. */
class TrialIT {
    private record Newcomer(Supplier<Findings> findings) implements Output<NoOptions> {
        @Override
        public Description<NoOptions> description() {
            return new Description<>(NoOptions.class, "A test's output.", "None", "{\"method\": \"newcomer\"}");
        }

        @Override
        public Needs needs(NoOptions options) {
            return Needs.MODEL;
        }

        @Override
        public Findings compute(Subject subject, NoOptions options, RunContext context) {
            return findings.get();
        }
    }

    private static void assertJudged(Outcome.Kind expected, Supplier<Findings> findings) {
        Product.with(Output.class, "newcomer", new Newcomer(findings), () -> {
            Catalogue catalogue = new Catalogue(Product.runner());
            Analysis analysis = Analysis.EMPTY
                    .model(catalogue.get("var").step())
                    .outputs(catalogue.get("newcomer").step());
            assertEquals(expected, new Trial().run(analysis).kind());
        });
    }

    private static Findings array(double... values) {
        return Findings.of(
                "estimate",
                LabelledArray.of(values, Axis.range("entry", 1, values.length)).uncertain());
    }

    private static Supplier<Findings> throwing(RuntimeException failure) {
        return () -> {
            throw failure;
        };
    }

    @Test
    void resultsMustBeFinite() {
        assertJudged(Outcome.Kind.WORKS, () -> array(1, 2));
        assertJudged(Outcome.Kind.FAULT, () -> array(1, Double.NaN));
        assertJudged(Outcome.Kind.FAULT, () -> Findings.EMPTY.with("ratio", Double.POSITIVE_INFINITY));
        assertJudged(Outcome.Kind.FAULT, () -> Findings.EMPTY);
    }

    @Test
    void aRefusalMustGiveAReason() {
        assertJudged(Outcome.Kind.REFUSED, throwing(new InputException("a stationary model has no trend.")));
        assertJudged(Outcome.Kind.FAULT, throwing(new InputException("this model is not supported.")));
        assertJudged(Outcome.Kind.FAULT, throwing(new IllegalStateException("a bug")));
    }
}
