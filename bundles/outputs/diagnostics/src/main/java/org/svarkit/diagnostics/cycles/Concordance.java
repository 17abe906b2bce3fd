package org.svarkit.diagnostics.cycles;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.TurningPoints;

/** Compares the phases of a cycle with reference dates (Kilian and Lütkepohl 2017, section 19.1.5). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=concordance", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
public final class Concordance implements Output<Concordance.Options> {

    public record Options(
            @Option(value = "The series to date, such as a filtered cycle.", refers = Option.Refers.SERIES)
            String series,

            @Option(
                    value =
                            "A series that is 1 in recessions and 0 elsewhere, or one in levels, which is dated in the same way.",
                    refers = Option.Refers.SERIES)
            String reference) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A series' peaks and troughs, and the share of dates on which it is in the same phase as a reference.",
                "Harding and Pagan (2002); Kilian and Lütkepohl (2017), section 19.1.5",
                "{\"method\": \"concordance\", \"series\": \"gap\", \"reference\": \"recession\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Timeline dates = context.data().span(List.of(options.series(), options.reference()));
        TurningPoints rules = TurningPoints.usual(dates.frequency());
        List<TurningPoints.Turn> turns =
                rules.of(context.data().get(options.series()).on(dates).toArray());
        if (turns.isEmpty()) {
            throw new NoSolutionException(
                    "'" + options.series() + "' has no peak or trough in " + dates + ". Remove its trend first.");
        }
        double[] reference = context.data().get(options.reference()).on(dates).toArray();
        boolean given = Arrays.stream(reference).allMatch(value -> value == 0 || value == 1);
        boolean[] own = TurningPoints.contractions(turns, dates.size());
        boolean[] dated = TurningPoints.contractions(rules.of(reference), dates.size());
        Matrix phases =
                Matrix.of(2, dates.size(), (i, t) -> (i == 0 ? own[t] : given ? reference[t] == 1 : dated[t]) ? 1 : 0);
        Function<Boolean, String> list = peaks -> turns.stream()
                .filter(turn -> turn.peak() == peaks)
                .map(turn -> dates.get(turn.row()).toString())
                .collect(Collectors.joining(", "));
        return Findings.EMPTY
                .with(
                        "concordance",
                        IntStream.range(0, dates.size())
                                        .filter(t -> phases.get(0, t) == phases.get(1, t))
                                        .count()
                                / (double) dates.size())
                .with("peaks", list.apply(true))
                .with("troughs", list.apply(false))
                .with(
                        "contractions",
                        LabelledArray.of(phases, new Axis("of", List.of("series", "reference")), Axis.dates(dates))
                                .shownAs(Chart.PROBABILITIES, "Contractions"));
    }
}
