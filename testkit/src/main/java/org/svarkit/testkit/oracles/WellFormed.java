package org.svarkit.testkit.oracles;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** What all results must satisfy, whatever made them. */
public final class WellFormed {
    /** Arrays that only have the shape of one with bands. */
    private static final Pattern BESIDE = Pattern.compile("(median_target|_standard_error|_debiased|/matching)$");

    private WellFormed() {}

    public static Optional<String> fault(Results results) {
        if (Judged.runner().summarise(results).isBlank()) {
            return Optional.of("the summary is empty");
        }
        return Stream.concat(fault("", results.findings()), withoutBands(results))
                .findFirst();
    }

    /** Inference may leave out the bands of an array that takes them only if it says so. */
    private static Stream<String> withoutBands(Results results) {
        return results.findings().arrays().entrySet().stream()
                .filter(array -> results.analysis().get("inference").isPresent()
                        && array.getValue().isUncertain()
                        && !BESIDE.matcher(array.getKey()).find()
                        && array.getValue().bands().isEmpty()
                        && results.warnings().stream()
                                .noneMatch(warning -> warning.message().contains(array.getKey())))
                .map(array -> array.getKey() + " has no bands");
    }

    private static Stream<String> fault(String path, Object value) {
        // Chains that are each constant and differ have an infinite R-hat, as a few draws of an indicator may.
        if (path.equals("/inference/chain")) {
            return Stream.empty();
        }
        if (value instanceof Findings group) {
            return group.isEmpty() && path.startsWith("/outputs/") && path.lastIndexOf('/') == "/outputs".length()
                    ? Stream.of(path + " is empty")
                    : group.entries().entrySet().stream()
                            .flatMap(entry -> fault(path + "/" + entry.getKey(), entry.getValue()));
        }
        if (value instanceof LabelledArray array) {
            return fault(array).map(fault -> path + " " + fault).stream();
        }
        return value instanceof Double number && !Double.isFinite(number)
                ? Stream.of(path + " is " + number)
                : Stream.empty();
    }

    /** A table may have blank cells, such as the p-value of a test that does not apply. An array that takes bands may not. */
    private static Optional<String> fault(LabelledArray array) {
        double[] values = array.toArray();
        if (Arrays.stream(values).anyMatch(Double::isInfinite)) {
            return Optional.of("has an infinite value");
        }
        if (array.isUncertain()
                ? Arrays.stream(values).anyMatch(Double::isNaN)
                : values.length > 0
                        && array.bands().isEmpty()
                        && Arrays.stream(values).allMatch(Double::isNaN)) {
            return Optional.of("lacks values");
        }
        for (Band band : array.isUncertain() ? array.bands() : List.<Band>of()) {
            for (int cell = 0; cell < values.length; cell++) {
                if (!(Double.isFinite(band.lower(cell))
                        && Double.isFinite(band.upper(cell))
                        && band.lower(cell) <= band.upper(cell))) {
                    return Optional.of("has a band that is not a finite interval");
                }
            }
        }
        return Optional.empty();
    }
}
