package org.svarkit.engine.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.common.publication.Publication;
import org.svarkit.engine.json.ResultsFile;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.FileFinder;
import org.svarkit.engine.plan.Planner;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Parallel;

/** Runs the exporters of a result. */
public final class Export {
    private Export() {}

    public static List<Path> write(Lease lease, Results results, Path folder) {
        Results shown = Presentation.of(lease, results);
        List<Path> files = write(exporters(lease, shown, List.of()), shown, Optional.empty(), folder);
        // A slip in a figure must not cost the run.
        new Publication(shown).faults().stream().findFirst().ifPresent(fault -> {
            throw new InputException(fault.getMessage() + " Everything else is in " + folder
                    + (files.stream().anyMatch(file -> file.endsWith(ResultsFile.NAME))
                            ? "; 'svar report' with --set mends this without estimating."
                            : "."));
        });
        return files;
    }

    public static List<Path> again(
            Lease lease, Path stored, Map<String, Object> settings, List<Step> more, Path folder) {
        Results results = Presentation.of(lease, Presentation.changed(ResultsFile.read(stored), settings));
        new Publication(results).faults().stream().findFirst().ifPresent(fault -> {
            throw fault;
        });
        List<BoundStep<Exporter<Record>>> exporters = exporters(lease, results, more);
        // Draws that the run exported stay as they are.
        exporters.removeIf(exporter -> !exporter.call(Exporter::draws).isEmpty()
                && more.stream()
                        .noneMatch(step ->
                                exporter.offer().method().equals(step.keys().get("method"))));
        return write(exporters, results, Optional.of(stored.resolve(ResultsFile.NAME)), folder);
    }

    /** With the settings, and with the absolute path of every file that an exporter will read. */
    public static Results presented(Lease lease, Results results, Map<String, Object> settings, FileFinder files) {
        Analysis changed = Presentation.changed(results, settings).analysis();
        Binder binder = new Binder(lease, files, null);
        AnalysisKeys keys = AnalysisKeys.of(changed, binder);
        Map<String, Object> found = new LinkedHashMap<>(changed.keys());
        found.putAll(keys.presentation().asRun(binder, file -> files.find(file).toString()));
        found.computeIfPresent(
                "exports",
                (key, given) -> Planner.exports(binder, keys.exports()).stream()
                        .map(BoundStep::toJson)
                        .toList());
        Results presented =
                new Results(new Analysis(found), results.provenance(), results.warnings(), results.findings());
        new Publication(Presentation.of(lease, presented))
                .faults().stream().findFirst().ifPresent(fault -> {
                    throw fault;
                });
        return presented;
    }

    /** The default ones come first, so that the others can build on their files. */
    private static List<BoundStep<Exporter<Record>>> exporters(Lease lease, Results results, List<Step> more) {
        Binder binder = new Binder(lease, new FileFinder(List.of(Path.of("")), warning -> {}), null);
        AnalysisKeys keys = AnalysisKeys.of(results.analysis().without(Publication.IDLE), binder);
        List<Object> steps = new ArrayList<>(keys.exports());
        more.forEach(step -> steps.add(step.keys()));
        List<BoundStep<Exporter<Record>>> exporters = new ArrayList<>(Planner.exports(binder, steps));
        for (String method : keys.presentation().exporters()) {
            if (exporters.stream().noneMatch(named -> named.offer().method().equals(method))) {
                exporters.addAll(Planner.exports(binder, List.of(Map.of("method", method, "all", false))));
            }
        }
        for (Offer offer : lease.offers(Exporter.class)) {
            if (offer.isDefault()
                    && keys.presentation().defaultExports()
                    && exporters.stream()
                            .noneMatch(named -> named.offer().method().equals(offer.method()))) {
                exporters.add(binder.bind("exports", Exporter.class, offer, Map.of()));
            }
        }
        exporters.sort(Comparator.comparing(exporter -> !exporter.offer().isDefault()));
        return exporters;
    }

    private static List<Path> write(
            List<BoundStep<Exporter<Record>>> exporters, Results results, Optional<Path> original, Path folder) {
        try (OutputFolder output = new OutputFolder(folder)) {
            Path staging = output.open();
            int defaults = (int) exporters.stream()
                    .filter(exporter -> exporter.offer().isDefault())
                    .count();
            Parallel.run(
                    Runtime.getRuntime().availableProcessors(),
                    defaults,
                    i -> run(exporters.get(i), results, staging, folder));
            exporters.subList(defaults, exporters.size()).forEach(exporter -> run(exporter, results, staging, folder));
            if (original.isPresent()) {
                try (DirectoryStream<Path> draws = Files.newDirectoryStream(
                        original.get().toAbsolutePath().resolveSibling(""), Export::isOwnDraws)) {
                    for (Path file : draws) {
                        Files.copy(
                                file,
                                staging.resolve(file.getFileName().toString()),
                                StandardCopyOption.REPLACE_EXISTING);
                    }
                }
                Files.copy(original.get(), staging.resolve(ResultsFile.NAME), StandardCopyOption.REPLACE_EXISTING);
            }
            return output.commit();
        } catch (IOException failure) {
            throw unwritable(folder, failure);
        }
    }

    private static void run(BoundStep<Exporter<Record>> exporter, Results results, Path staging, Path folder) {
        BoundStep.guarded(exporter.offer(), () -> {
            try {
                exporter.service().export(results, staging, exporter.options());
                return folder;
            } catch (IOException failure) {
                throw unwritable(folder, failure);
            } catch (UncheckedIOException failure) {
                throw unwritable(folder, Objects.requireNonNull(failure.getCause()));
            }
        });
    }

    private static InputException unwritable(Path folder, IOException failure) {
        return new InputException("The results cannot be written to " + folder + " ("
                + failure.getClass().getSimpleName() + ": " + failure.getMessage()
                + "). Choose another folder, or free some space.");
    }

    /** A link out of the results' folder would copy a file that is no part of them. */
    private static boolean isOwnDraws(Path file) throws IOException {
        return String.valueOf(file.getFileName()).contains(".draws.")
                && Files.isRegularFile(file)
                && file.toRealPath()
                        .startsWith(Objects.requireNonNull(file.getParent()).toRealPath());
    }
}
