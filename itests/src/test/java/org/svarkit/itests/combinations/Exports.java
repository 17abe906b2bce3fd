package org.svarkit.itests.combinations;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** Writes results and their report, and reads them back. Only those with a new kind of array, since writing is slow. */
final class Exports {
    private static final Set<List<?>> WRITTEN = ConcurrentHashMap.newKeySet();

    private Exports() {}

    static Optional<String> fault(Results results) {
        List<List<?>> kinds = results.findings().arrays().entrySet().stream()
                .<List<?>>map(array -> List.of(
                        array.getKey(),
                        array.getValue().axes().stream().map(Axis::name).toList(),
                        array.getValue().bands().isEmpty()))
                .toList();
        if (!WRITTEN.addAll(kinds)) {
            return Optional.empty();
        }
        Path folder = Places.scratch();
        Product.runner().export(results, folder);
        return Product.runner()
                        .load(folder)
                        .findings()
                        .arrays()
                        .keySet()
                        .equals(results.findings().arrays().keySet())
                ? Optional.empty()
                : Optional.of("the results written to " + folder + " have other arrays");
    }
}
