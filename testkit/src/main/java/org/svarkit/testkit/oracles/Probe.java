package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.svarkit.api.run.MethodInfo.OptionInfo;
import org.svarkit.api.run.Step;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/**
 * A way to complete a model to an analysis, and the group of its results that this adds.
 *
 * @param groups a pattern of the paths
 */
record Probe(String name, UnaryOperator<Case> complete, String groups) {
    /** Options with more choices name kinds of interval, which are formed from the same draws. */
    private static final int FEW_CHOICES = 3;

    /** The model alone; each scheme and each output, without bands and with them; and each inference method. */
    static List<Probe> all(Cases cases) {
        List<Probe> probes = new ArrayList<>(List.of(
                new Probe("model", model -> model.without("identification").outputs(""), "model/.*")));
        for (Entry scheme : cases.standing("identification")) {
            Probe plain = new Probe(scheme.name(), model -> cases.beside(model, scheme), "(identification|outputs)/.*");
            probes.add(plain);
            if (!scheme.options().contains("starts")) {
                probes.addAll(plain.withBands(cases));
            }
        }
        for (Entry output :
                cases.all("output").stream().filter(cases::needsModel).toList()) {
            Probe plain = new Probe(output.name(), model -> cases.beside(model, output), "outputs/.*");
            probes.add(plain);
            if (!output.options().contains("draws") && plain.hasBands(cases.withDraws(cases.home(output)))) {
                probes.addAll(plain.withBands(cases));
            }
        }
        inferences(cases)
                .forEach((name, step) -> probes.add(new Probe(
                        name,
                        model -> cases.showing(
                                        cases.beside(model, cases.get(name.split(" ")[0])),
                                        cases.get("responses"),
                                        cases.get("forecast"))
                                .with("inference", step),
                        "(identification|outputs)/.*")));
        return probes;
    }

    /** Each inference method by name, and once each other choice of an option. */
    static Map<String, Step> inferences(Cases cases) {
        Map<String, Step> steps = new LinkedHashMap<>();
        Set<String> varied = new HashSet<>();
        List<Entry> methods = new ArrayList<>(cases.all("inference"));
        methods.sort(Comparator.comparing(method -> !method.name().equals("residual-bootstrap")));
        for (Entry method : methods) {
            steps.put(method.name(), method.step());
            for (OptionInfo option : cases.options(method)) {
                for (String choice : option.choices().size() > FEW_CHOICES ? List.<String>of() : option.choices()) {
                    String setting = option.key() + "=" + choice;
                    Object now = method.step()
                            .keys()
                            .getOrDefault(
                                    option.key(),
                                    option.byDefault().map(Case::parse).orElse(""));
                    if (!now.toString().equals(choice) && varied.add(setting)) {
                        steps.put(method.name() + " " + setting, method.step().with(option.key(), Case.parse(choice)));
                    }
                }
            }
        }
        return steps;
    }

    private boolean hasBands(Case analysis) {
        return analysis.attempt().stream()
                .anyMatch(results ->
                        view(ResultNumbers.of(results)).all().stream().anyMatch(Quantity::isBand));
    }

    private List<Probe> withBands(Cases cases) {
        return List.of(
                new Probe(
                        name + " + delta",
                        model -> complete.apply(model).set("inference", "{'method': 'delta', 'errors': 'robust'}"),
                        groups),
                new Probe(
                        name + " + draws",
                        model -> cases.isBayesian(model)
                                ? cases.withDraws(complete.apply(model))
                                : complete.apply(model)
                                        .with(
                                                "inference",
                                                cases.get("block-bootstrap")
                                                        .step()
                                                        .with("block_length", 4)),
                        groups));
    }

    ResultNumbers view(ResultNumbers numbers) {
        return numbers.only(quantity -> quantity.path().matches(groups));
    }
}
