package org.svarkit.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.SvarException;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.engine.plan.Located;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.run.Tasks;
import org.svarkit.engine.sweep.ShockCorrelations;
import org.svarkit.engine.sweep.StackedCells;
import org.svarkit.engine.sweep.SweepGrid;

/** Runs an analysis under every combination of the alternatives that it lists, and compares the results. */
final class Sweep {
    private static final String FAILURE = "failure";
    private static final String RESULTS = "results";
    private static final String EVIDENCE = "log_marginal_likelihood";
    private static final String SHOCKS = "shocks";
    private static final String WARNINGS = "warnings";

    private final Run run;
    private final List<SweepGrid.Cell> cells;
    private final Steps shared = Steps.keepingAll();
    private final Map<Integer, Pipeline> pipelines = new ConcurrentHashMap<>();

    Sweep(Run run) {
        this.run = run;
        this.cells = SweepGrid.of(run.request().analysis(), run.keys().sweep().orElseThrow());
    }

    private Pipeline pipeline(int cell) {
        return pipelines.computeIfAbsent(
                cell,
                index -> Located.unwrapping(
                        () -> new Pipeline(run.inner(cells.get(index).analysis()), shared)));
    }

    /** @param everyCell whether a fault in one cell refuses the whole, as in a check */
    Analysis plan(boolean everyCell) {
        List<InputException> refusals = new ArrayList<>();
        for (int cell = 0; cell < cells.size(); cell++) {
            run.checkCancelled();
            try {
                pipeline(cell);
            } catch (InputException refusal) {
                refusals.add(new InputException(
                        refusal.key(),
                        refusal.problem() + "\nThis is the sweep's cell '"
                                + cells.get(cell).label() + "'."));
            }
        }
        if (!refusals.isEmpty() && (everyCell || pipelines.isEmpty())) {
            throw refusals.get(0);
        }
        return asRun(Collections.min(pipelines.keySet()));
    }

    /** About how many numbers the planned cells will report. */
    double size() {
        return pipelines.values().stream().mapToDouble(Pipeline::size).sum();
    }

    /** Defaults are not filled in, since one cell's need not suit the others. */
    private Analysis asRun(int cell) {
        Analysis analysis = cells.get(cell).analysis();
        // Files stand as they were found, and so confined, since the export has no folders to look in.
        for (String key : List.of("data.file", "theme", "figures", "exports")) {
            Optional<Object> found = pipeline(cell).analysis().get(key);
            analysis = found.isPresent() ? analysis.with(key, found.get()) : analysis;
        }
        return analysis.with(SweepGrid.KEY, run.keys().sweep().orElseThrow());
    }

    Results execute() {
        if (run.order().isEmpty()) {
            plan(false);
            pipelines.values().forEach(pipeline -> run.adopt(pipeline.run()));
            run.allowance().admit(size(), run::checkCancelled);
        }
        AtomicInteger done = new AtomicInteger();
        List<Findings> found = Tasks.run(run, SweepGrid.KEY, "cells", cells.size(), cell -> {
            Findings findings = runCell(cell);
            run.request().monitor().progress(SweepGrid.KEY, done.incrementAndGet(), cells.size());
            return findings;
        });
        int[] answered = IntStream.range(0, cells.size())
                .filter(cell -> found.get(cell).find(RESULTS).isPresent())
                .toArray();
        if (answered.length == 0) {
            throw new NoSolutionException("No cell of the sweep has an answer. The first: "
                    + found.get(0).words(FAILURE));
        }
        Map<String, Findings> results = new LinkedHashMap<>();
        Map<String, LabelledArray> shocks = new LinkedHashMap<>();
        for (int cell : answered) {
            results.put(cells.get(cell).label(), found.get(cell).group(RESULTS));
            found.get(cell)
                    .find(SHOCKS)
                    .ifPresent(array -> shocks.put(cells.get(cell).label(), (LabelledArray) array));
        }
        Findings sweep = Findings.EMPTY
                .with(
                        "verdict",
                        answered.length + " of " + cells.size()
                                + " cells have an answer. The other sections show the cell '"
                                + cells.get(answered[0]).label() + "'.")
                .with("outputs", StackedCells.of(results))
                .withAll(ShockCorrelations.of(shocks))
                .with("cells", overview(found));
        return new Results(
                asRun(answered[0]),
                provenance(answered),
                warnings(found),
                found.get(answered[0]).group(RESULTS).with(SweepGrid.KEY, sweep));
    }

    private Findings runCell(int cell) {
        try {
            Pipeline pipeline = pipeline(cell);
            Results results = Located.unwrapping(pipeline::execute);
            Findings warnings = Findings.EMPTY;
            for (Warning warning : results.warnings()) {
                warnings = warnings.with(
                        Integer.toString(warnings.entries().size()),
                        Findings.EMPTY.with("code", warning.code()).with("message", warning.message()));
            }
            Findings findings = Findings.EMPTY.with(RESULTS, results.findings()).with(WARNINGS, warnings);
            return pipeline.shocks()
                    .map(shocks -> findings.with(SHOCKS, shocks))
                    .orElse(findings);
        } catch (SvarException failure) {
            return Findings.EMPTY.with(FAILURE, failure.getMessage());
        }
    }

    private LabelledArray overview(List<Findings> found) {
        List<String> measures = new ArrayList<>(List.of("observations", "lags", "log_likelihood"));
        if (found.stream().anyMatch(cell -> !Double.isNaN(measure(cell, EVIDENCE)))) {
            measures.add(EVIDENCE);
        }
        return LabelledArray.of(
                        Matrix.of(
                                cells.size(),
                                1 + measures.size(),
                                (cell, j) -> j == 0
                                        ? (found.get(cell).find(RESULTS).isPresent() ? 1 : 0)
                                        : measure(found.get(cell), measures.get(j - 1))),
                        new Axis(
                                "cell",
                                cells.stream().map(SweepGrid.Cell::label).toList()),
                        new Axis(
                                "measure",
                                Stream.concat(Stream.of("answered"), measures.stream())
                                        .toList()))
                .shownAs(Chart.TABLE, "The cells");
    }

    private static double measure(Findings cell, String name) {
        return cell.find(RESULTS + "/model/" + name)
                                .or(() -> cell.find(RESULTS + "/model/posterior/" + name))
                                .orElse(null)
                        instanceof Number number
                ? number.doubleValue()
                : Double.NaN;
    }

    /** A warning that several cells raise stands once. */
    private List<Warning> warnings(List<Findings> found) {
        Map<Warning, List<String>> raised = new LinkedHashMap<>();
        for (int cell = 0; cell < cells.size(); cell++) {
            Findings findings = found.get(cell);
            List<Warning> own = findings.find(FAILURE).isPresent()
                    ? List.of(new Warning("cell-failed", "There is no answer. " + findings.words(FAILURE)))
                    : findings.group(WARNINGS).entries().values().stream()
                            .map(Findings.class::cast)
                            .map(one -> new Warning(one.words("code"), one.words("message")))
                            .toList();
            String label = cells.get(cell).label();
            own.forEach(warning ->
                    raised.computeIfAbsent(warning, absent -> new ArrayList<>()).add(label));
        }
        return raised.entrySet().stream()
                .map(entry -> new Warning(
                        entry.getKey().code(),
                        (entry.getValue().size() == cells.size()
                                        ? "All cells"
                                        : "[" + String.join("; ", entry.getValue()) + "]")
                                + ": " + entry.getKey().message()))
                .toList();
    }

    private Provenance provenance(int[] answered) {
        List<Provenance> all = Arrays.stream(answered)
                .mapToObj(cell -> pipeline(cell).provenance())
                .toList();
        Map<String, String> bundles = new TreeMap<>();
        Map<String, String> data = new LinkedHashMap<>();
        all.forEach(one -> {
            bundles.putAll(one.bundles());
            data.putAll(one.data());
        });
        return new Provenance(
                run.lease().version(),
                bundles,
                data,
                all.stream().flatMap(one -> one.methods().stream()).distinct().toList());
    }
}
