package org.svarkit.itests.harness;

import org.junit.jupiter.api.BeforeEach;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.testkit.IdentificationContract;

/** The contract that plugin authors inherit, applied to a scheme as it runs in the product. */
public abstract class SchemeContract extends IdentificationContract<Record> {
    private Configured<?> found;

    /** The step, for a model of y1, y2 and y3. */
    protected abstract String step();

    /** Only a running method can resolve a step, so a small output does it for us. */
    @BeforeEach
    void resolve() {
        Product.with(
                Output.class,
                "resolver",
                new Output<NoOptions>() {
                    @Override
                    public Description<NoOptions> description() {
                        return new Description<>(NoOptions.class, "", "", "");
                    }

                    @Override
                    public Needs needs(NoOptions options) {
                        return Needs.DATA;
                    }

                    @Override
                    public Findings compute(Subject subject, NoOptions options, RunContext context) {
                        found = context.resolve(
                                Identification.class,
                                new Step(Product.analysis(step()).keys()));
                        return Findings.EMPTY;
                    }
                },
                () -> Product.run(Analysis.EMPTY.outputs(Step.of("resolver")), data(0)));
    }

    @Override
    @SuppressWarnings("unchecked")
    protected Identification<Record> scheme() {
        return (Identification<Record>) found.service();
    }

    @Override
    protected Record options() {
        return found.options();
    }
}
