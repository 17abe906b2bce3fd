package org.svarkit.itests.combinations;

import java.util.ArrayList;
import java.util.List;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.testkit.oracles.Catalogue;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/**
 * Runs one model with each identification, each inference method and each output. Draws are the costly part, so outputs
 * share them: those that worked so far run together, and apart only if that fails.
 */
final class Quadruples {
    private final Catalogue catalogue;
    private final Entry model;
    private final Trial trial = new Trial();
    private final Tally tally = new Tally();

    Quadruples(Catalogue catalogue, Entry model) {
        this.catalogue = catalogue;
        this.model = model;
    }

    /** A model that takes none of the schemes has its own shocks, so each runs without a scheme too. */
    Tally run(List<Entry> schemes) {
        Analysis alone = Analysis.EMPTY.model(model.step());
        run(model.name(), alone);
        schemes.forEach(scheme -> run(model.name() + ", " + scheme.name(), alone.identification(scheme.step())));
        return tally;
    }

    private void run(String name, Analysis identified) {
        List<Entry> outputs = catalogue.all("output");
        List<Entry> working = new ArrayList<>();
        for (Entry inference : catalogue.all("inference")) {
            String triple = name + ", " + inference.name();
            Analysis analysis = identified.inference(inference.step());
            Outcome bare = trial.run(analysis.outputs());
            if (bare.kind() != Outcome.Kind.WORKS) {
                tally.add(triple, bare, outputs.size());
                continue;
            }
            if (working.isEmpty() || trial.run(with(analysis, working)).kind() != Outcome.Kind.WORKS) {
                working.clear();
            }
            tally.add(triple, Outcome.WORKS, working.size());
            for (Entry output : outputs) {
                if (!working.contains(output)) {
                    Outcome outcome = trial.run(with(analysis, List.of(output)));
                    tally.add(triple + ", " + output.name(), outcome, 1);
                    if (outcome.kind() == Outcome.Kind.WORKS) {
                        working.add(output);
                    }
                }
            }
        }
    }

    private Analysis with(Analysis analysis, List<Entry> outputs) {
        return analysis.outputs(outputs.stream().map(output -> output.of(model)).toArray(Step[]::new));
    }
}
