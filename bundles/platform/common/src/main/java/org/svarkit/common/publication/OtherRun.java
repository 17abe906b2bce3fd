package org.svarkit.common.publication;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.excerpt.Excerpt;
import org.svarkit.common.text.Wording;

/** Copies the arrays that figures overlay from other runs into the results that are drawn. */
public final class OtherRun {
    private OtherRun() {}

    /**
     * What cannot be fetched is noted in the copy's place, and becomes a fault of its figure alone.
     *
     * @param reader of a results file; empty if there is none, and an earlier copy then stays
     */
    public static Results copiedInto(Results results, Function<Path, Optional<Results>> reader) {
        Findings findings = results.findings();
        for (FigureOptions figure : new Publication(results).options("figures", FigureOptions.class)) {
            for (FigureOptions.Overlay overlay : figure.overlays()) {
                if (overlay.results().isPresent()) {
                    findings = fetched(findings, overlay, figure.array(), reader);
                }
            }
        }
        return new Results(results.analysis(), results.provenance(), results.warnings(), findings);
    }

    private static Findings fetched(
            Findings findings,
            FigureOptions.Overlay overlay,
            String figureArray,
            Function<Path, Optional<Results>> reader) {
        String copy = overlay.copy(figureArray);
        Path file = Path.of(overlay.results().orElseThrow()).toAbsolutePath();
        try {
            return reader.apply(file)
                    .map(other -> copied(
                            findings,
                            overlay,
                            figureArray,
                            other,
                            other.analysis()
                                    .get("title")
                                    .orElse(String.valueOf(
                                            file.resolveSibling("").getFileName()))
                                    .toString()))
                    .orElseGet(() -> findings.find(copy).isPresent()
                            ? findings
                            : findings.with(copy, "there is no " + file + ". Give the folder that 'svar run' wrote."));
        } catch (InputException refusal) {
            return findings.with(copy, String.valueOf(refusal.getMessage()));
        }
    }

    /** @param title what the legend calls it, unless the overlay has a label */
    public static Findings copied(
            Findings findings, FigureOptions.Overlay overlay, String figureArray, Results other, String title) {
        String copy = overlay.copy(figureArray);
        String path = Excerpt.locate(other, overlay.array().orElse(figureArray));
        String cumulated = Wording.of(other).at(path).cumulated().stream()
                .map(Object::toString)
                .collect(Collectors.joining("\n"));
        return findings.with(Wording.cumulationOf(copy), cumulated)
                .with(copy, other.array(path).shownAs(Chart.NONE, title));
    }
}
