package org.svarkit.itests.combinations;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.Catalogue;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Runs every pair of methods. The other steps of each analysis are ones that work, so that a refusal is due to the pair. */
final class Pairs {
    private final Catalogue catalogue = new Catalogue(Product.runner());
    private final Entry var = catalogue.get("var");
    private final Entry responses = catalogue.get("responses");

    /** The schemes for which the engine asks for draws. */
    private final Set<Entry> findSets =
            catalogue.all("identification").stream().filter(this::findsSet).collect(Collectors.toSet());

    private final Table modelsAndSchemes = Table.of(
            catalogue.all("model"),
            catalogue.all("identification"),
            (model, scheme) -> identified(model, scheme).outputs(responses.of(model)));

    Catalogue catalogue() {
        return catalogue;
    }

    /** @param sliced the outputs to try with each model and each scheme, the two largest tables */
    List<Table> run(Predicate<Entry> sliced) {
        List<Entry> models = catalogue.all("model");
        List<Entry> schemes = catalogue.all("identification");
        List<Entry> inferences = catalogue.all("inference");
        List<Entry> outputs = catalogue.all("output");
        List<Entry> slice = outputs.stream().filter(sliced).toList();
        return List.of(
                modelsAndSchemes,
                Table.of(models, inferences, this::modelWithInference),
                Table.of(models, slice, this::modelWithOutput),
                Table.of(schemes, inferences, this::schemeWithInference),
                Table.of(schemes, slice, this::schemeWithOutput),
                Table.of(inferences, outputs, this::inferenceWithOutput));
    }

    private Analysis modelWithInference(Entry model, Entry inference) {
        Entry output = catalogue.companion(model, "output").orElse(responses);
        if (model.equals(var) && !var.serving(inference).step().equals(var.step())) {
            // An inference that needs other series gets them in the plain VAR, since the other models' settings name
            // the usual ones.
            return Analysis.EMPTY
                    .model(var.serving(inference).step())
                    .identification(Step.of("recursive"))
                    .inference(inference.step())
                    .outputs(Step.of("responses"));
        }
        return accompanied(model, model, inference).inference(inference.step()).outputs(output.of(model));
    }

    Analysis modelWithOutput(Entry model, Entry output) {
        return accompanied(model, model.serving(output), output).outputs(output.of(model));
    }

    private Analysis schemeWithInference(Entry scheme, Entry inference) {
        return identified(home(scheme, inference), scheme)
                .inference(inference.step())
                .outputs(responses.step());
    }

    private Analysis schemeWithOutput(Entry scheme, Entry output) {
        Entry model = home(scheme, output);
        return identified(model.serving(output), scheme).outputs(output.of(model));
    }

    private Analysis inferenceWithOutput(Entry inference, Entry output) {
        Entry model = home(output, inference);
        return accompanied(model, model.serving(output), output, inference)
                .inference(inference.step())
                .outputs(output.of(model));
    }

    /** A set of models needs draws, whose default number is large. */
    private Analysis identified(Entry model, Entry scheme) {
        Analysis analysis = Analysis.EMPTY.model(model.step()).identification(scheme.step());
        return findSets.contains(catalogue.get(scheme.name())) && !model.isNonlinear()
                ? analysis.inference(catalogue.get("identified-set").step())
                : analysis;
    }

    /** The model with the scheme that the other methods need, or else a recursive one, as far as the model takes them. */
    private Analysis accompanied(Entry model, Entry adapted, Entry... others) {
        return Stream.concat(
                        Stream.of(others)
                                .flatMap(other -> catalogue.companion(other, "identification").stream())
                                // A recursive companion orders other series than the models have here.
                                .filter(scheme -> !scheme.name().equals("recursive")),
                        Stream.of(catalogue.get("recursive")))
                .filter(scheme -> modelsAndSchemes.get(model, scheme).isAdmitted())
                .findFirst()
                .map(scheme -> identified(adapted, scheme))
                .orElse(Analysis.EMPTY.model(adapted.step()));
    }

    private Entry home(Entry first, Entry second) {
        return catalogue
                .companion(first, "model")
                .or(() -> catalogue.companion(second, "model"))
                .orElse(var);
    }

    private boolean findsSet(Entry scheme) {
        try {
            return Trial.check(Analysis.EMPTY.model(var.step()).identification(scheme.step()))
                    .get("inference")
                    .isPresent();
        } catch (InputException refusal) {
            return false;
        }
    }
}
