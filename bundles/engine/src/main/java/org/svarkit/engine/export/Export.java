package org.svarkit.engine.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.result.Results;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.FileFinder;
import org.svarkit.engine.plan.Planner;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;

/** Runs the exporters of a result. */
public final class Export {
    private Export() {}

    public static List<Path> write(Lease lease, Results results, Path folder) {
        Binder binder = new Binder(lease, new FileFinder(List.of(Path.of("")), warning -> {}), null);
        List<BoundStep<Exporter<Record>>> exporters = new ArrayList<>(Planner.exports(
                binder, AnalysisKeys.of(results.analysis(), binder).exports()));
        for (Offer offer : lease.offers(Exporter.class)) {
            if (offer.isDefault()
                    && exporters.stream()
                            .noneMatch(named -> named.offer().method().equals(offer.method()))) {
                exporters.add(binder.bind("exports", Exporter.class, offer, Map.of()));
            }
        }
        try (OutputFolder output = new OutputFolder(folder)) {
            for (BoundStep<Exporter<Record>> exporter : exporters) {
                exporter.call((service, options) -> {
                    try {
                        service.export(results, output.staging(), options);
                        return folder;
                    } catch (IOException failure) {
                        throw unwritable(folder, failure);
                    }
                });
            }
            return output.commit();
        } catch (IOException failure) {
            throw unwritable(folder, failure);
        }
    }

    private static InputException unwritable(Path folder, IOException failure) {
        return new InputException("The results cannot be written to " + folder + " ("
                + failure.getClass().getSimpleName() + ": " + failure.getMessage()
                + "). Choose another folder, or free some space.");
    }
}
