package org.svarkit.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.engine.draws.Evaluator;
import org.svarkit.engine.draws.Identifier;
import org.svarkit.engine.draws.SpooledDraws;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.Plan;
import org.svarkit.engine.run.Run;

/** Keeps the draws that exporters and outputs ask for. */
final class WantedDraws {

    private static final String KEY = "exports.arrays";

    private final Run run;
    private final Plan plan;
    private final Evaluator evaluator;
    private final List<String> extras = new ArrayList<>();

    WantedDraws(Run run, Plan plan, Evaluator evaluator) {
        this.run = run;
        this.plan = plan;
        this.evaluator = evaluator;
    }

    /** Puts into each draw the arrays of the model and the identification that would not be there. */
    void addExtras(Subject subject, Optional<Identifier> identifier) {
        for (String path : plan.exportedDraws()) {
            if (statistic(path).isPresent() || (run.order().isPresent() && path.startsWith("outputs/"))) {
                continue;
            }
            String inner = path.substring(path.indexOf('/') + 1);
            RunContext quiet =
                    run.context(plan.model().orElseThrow(), plan.data()).quiet();
            BiFunction<Model, Optional<StructuralModel>, Optional<Object>> finder =
                    (model, structure) -> path.startsWith("model/")
                            ? ModelReport.find(model, inner, quiet)
                            : structure
                                    .filter(found -> path.startsWith("identification/"))
                                    .flatMap(found -> identifier
                                            .orElseThrow()
                                            .findings(found)
                                            .find(inner));
            if (!(finder.apply(subject.estimate().orElseThrow(), subject.structure())
                            .orElse(null)
                    instanceof LabelledArray array)) {
                throw new InputException(
                        KEY,
                        "'" + path + "' has no draws under this inference. These have: "
                                + Names.list(evaluator.statistics().stream()
                                        .map(FittedAnalysis.Statistic::path)
                                        .toList())
                                + ", and the arrays of the model, such as model/covariance.");
            }
            evaluator.addExtra(path, array, finder);
            extras.add(path);
        }
    }

    private Optional<FittedAnalysis.Statistic> statistic(String path) {
        return evaluator.statistics().stream()
                .filter(statistic -> statistic.path().equals(path))
                .findFirst();
    }

    /** Exporting an array's draws does not change how it is reported. */
    Findings withoutExtras(Findings bands) {
        return bands.mapArrays((path, array) ->
                Optional.of(array).filter(kept -> extras.stream().noneMatch(path::startsWith)));
    }

    Map<String, ArrayDraws> exported(Optional<Draws> draws) {
        if (draws.isEmpty() && !plan.exportedDraws().isEmpty()) {
            throw new InputException(
                    KEY,
                    "the inference '" + plan.inference().orElseThrow().offer().method()
                            + "' makes no draws. Use one that does, such as monte-carlo, residual-bootstrap or posterior.");
        }
        return plan.exportedDraws().stream()
                .collect(Collectors.toMap(
                        path -> path,
                        path -> SpooledDraws.of(
                                draws.orElseThrow(), statistic(path).orElseThrow())));
    }

    /** Lets the outputs that asked for their draws finish. */
    Findings afterDraws(Findings findings, Optional<Draws> draws) {
        Findings all = findings;
        for (Map.Entry<String, BoundStep<Output<Record>>> named : plan.outputs().entrySet()) {
            BoundStep<Output<Record>> step = named.getValue();
            List<String> kept = step.call(Output::keptDraws);
            String group = "outputs/" + named.getKey();
            if (!kept.isEmpty() && findings.find(group).isPresent()) {
                Findings own = findings.group(group)
                        .mapArrays((path, array) -> Optional.of(statistic(group + "/" + path)
                                .filter(statistic -> kept.contains(path))
                                .flatMap(statistic ->
                                        draws.map(known -> array.withDraws(SpooledDraws.of(known, statistic))))
                                .orElse(array)));
                all = all.with(
                        group,
                        step.<Findings>call((output, options) -> output.afterDraws(
                                own, options, run.context(step, plan.data()).local())));
            }
        }
        return all;
    }
}
