package org.svarkit.engine;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Findings;
import org.svarkit.engine.draws.DrawLoop;
import org.svarkit.engine.draws.Evaluator;
import org.svarkit.engine.draws.Identifier;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.Plan;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.run.StepContext;
import org.svarkit.engine.work.Order;

/** The last steps of a run: the outputs at the estimate, and the inference that gives them bands. */
final class Reporting {
    private final Run run;
    private final Plan plan;
    private final Optional<Identifier> identifier;

    /**
     * @param findings the groups {@code identification}, {@code inference} and {@code outputs}
     * @param structure the model that they describe
     * @param draws for exporters, by path
     */
    record Report(Findings findings, Optional<StructuralModel> structure, Map<String, ArrayDraws> draws) {
        Report(Findings findings, Optional<StructuralModel> structure) {
            this(findings, structure, Map.of());
        }
    }

    Reporting(Run run, Plan plan, Optional<Identifier> identifier) {
        this.run = run;
        this.plan = plan;
        this.identifier = identifier;
    }

    /** @param choice what to say of an inference that stands in for the named one */
    Report report(Subject subject, Findings identified, Findings choice) {
        Evaluator evaluator = new Evaluator(subject, identifier, identified);
        boolean isProvisional = identifier.filter(Identifier::isProvisional).isPresent();
        Findings outputs = Findings.EMPTY;
        for (Map.Entry<String, BoundStep<Output<Record>>> named : wanted()) {
            StepContext own = run.context(named.getValue(), plan.data());
            StepContext context = isProvisional ? own.quiet() : own;
            Findings findings = compute(named.getValue(), subject, context);
            run.holds(findings);
            evaluator.add(named.getKey(), named.getValue(), context, findings);
            outputs = outputs.with(named.getKey(), findings);
        }
        run.draws(evaluator.outputs());
        Report atEstimate = new Report(Findings.EMPTY.with("outputs", outputs), subject.structure());
        WantedDraws wanted = new WantedDraws(run, plan, evaluator);
        if (plan.inference().isEmpty()) {
            return new Report(
                    wanted.afterDraws(joined(identified, Findings.EMPTY, atEstimate), Optional.empty()),
                    subject.structure());
        }
        wanted.addExtras(subject, identifier);
        DrawLoop loop = new DrawLoop(run, plan, evaluator);
        Optional<Order> draws = run.order().filter(order -> order.job().step().isEmpty());
        if (draws.isPresent()) {
            draws.get().serve(loop.worker(draws.get().stage()));
            return atEstimate;
        }
        Inference.Outcome outcome = loop.infer();
        Findings inference = Findings.EMPTY.with("inference", choice.withAll(outcome.summary()));
        Report point = isProvisional ? atRepresentative(subject, loop) : atEstimate;
        Findings shocks = isProvisional
                ? identifier.orElseThrow().findings(point.structure().orElseThrow())
                : identified;
        Findings banded = joined(shocks, inference, point).withAll(wanted.withoutExtras(outcome.arrays()));
        return new Report(
                wanted.afterDraws(banded, loop.behindBands()), point.structure(), wanted.exported(loop.behindBands()));
    }

    private Findings joined(Findings identified, Findings inference, Report outputs) {
        Findings first = identifier.isPresent() ? Findings.EMPTY.with("identification", identified) : Findings.EMPTY;
        return first.withAll(inference).withAll(outputs.findings());
    }

    private Report atRepresentative(Subject subject, DrawLoop loop) {
        StructuralModel chosen = loop.representative()
                .orElseThrow(() -> plan.inference()
                        .orElseThrow()
                        .offer()
                        .fault("it named no draw to stand for the identified set.", null));
        Subject admissible = new Subject(
                Optional.of(chosen.model()), Optional.of(chosen), subject.estimate(), subject.uncertainty());
        Findings outputs = Findings.EMPTY;
        for (Map.Entry<String, BoundStep<Output<Record>>> named : wanted()) {
            StepContext context = run.context(named.getValue(), plan.data()).local();
            outputs = outputs.with(named.getKey(), compute(named.getValue(), admissible, context));
        }
        return new Report(Findings.EMPTY.with("outputs", outputs), admissible.structure());
    }

    /** A run that serves another process computes only the outputs that its work needs. */
    private List<Map.Entry<String, BoundStep<Output<Record>>>> wanted() {
        return plan.outputs().entrySet().stream()
                .filter(named -> run.order()
                        .map(order -> order.job().outputs().contains(named.getKey()))
                        .orElse(true))
                .toList();
    }

    private Findings compute(BoundStep<Output<Record>> step, Subject subject, StepContext context) {
        run.checkCancelled();
        return step.call((output, options) -> output.compute(subject, options, context));
    }
}
