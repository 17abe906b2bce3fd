package org.svarkit.common.publication;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.SeriesUnits;
import org.svarkit.common.text.Wording;

/** Impulse responses in words: each shock's size, then each variable's peak, when it comes, and whether its band excludes zero. */
final class ResponseWords {
    private static final int MOST_CASES = 2;

    private final LabelledArray array;
    private final Wording wording;
    private final SeriesUnits units;
    private final Axis variables;
    private final Axis shocks;
    private final Axis horizons;
    private final Map<?, ?> scaled;
    /** The sizes, histories or samples that are compared. */
    private final int cases;

    ResponseWords(LabelledArray array, Wording wording, String output) {
        this.array = array;
        this.wording = wording;
        units = new SeriesUnits(wording);
        variables = array.axes().get(0);
        shocks = array.axes().get(1);
        horizons = Alignment.last(array);
        scaled = wording.option(output, "scale") instanceof Map<?, ?> given ? given : Map.of();
        cases = cases(array);
    }

    private static int cases(LabelledArray array) {
        return array.size()
                / (array.axes().get(0).size()
                        * array.axes().get(1).size()
                        * Alignment.last(array).size());
    }

    static int shocksTold(LabelledArray array, int most) {
        return Math.max(1, most / Math.min(cases(array), MOST_CASES));
    }

    /** A shock that the user scaled comes first; of too many, the last are kept, where an ordering puts policy. */
    List<Answers.Passage> passages(int most) {
        Optional<UnitWords> ofUnits =
                shocks.size() > most && scaled.isEmpty() ? UnitWords.of(array, wording) : Optional.empty();
        return ofUnits.isPresent()
                ? ofUnits.get().passages(most)
                : IntStream.range(0, shocks.size())
                        .boxed()
                        .sorted(Comparator.<Integer, Boolean>comparing(
                                        shock -> !scaled.containsKey(shocks.label(shock)))
                                .thenComparing(Comparator.reverseOrder()))
                        .limit(shocksTold(array, most))
                        .flatMap(shock -> IntStream.range(0, Math.min(cases, MOST_CASES))
                                .mapToObj(which -> new Answers.Passage(
                                        size(shock, which),
                                        rows(shock, which, most).stream()
                                                .map(row -> peak(row, first(row, shock, which)))
                                                .toList())))
                        .toList();
    }

    /** Of too many series, such as those of a panel's units, the ones that respond. */
    private List<Integer> rows(int shock, int which, int most) {
        return Answers.foremost(
                variables,
                wording,
                most,
                row -> variables.size() <= most || array.value(peakCell(first(row, shock, which))) != 0);
    }

    private int first(int variable, int shock, int which) {
        return ((variable * shocks.size() + shock) * cases + which) * horizons.size();
    }

    private String size(int shock, int which) {
        List<String> labels = array.labels(first(0, shock, which));
        String name = Answers.definite(wording.phrase(shocks, shock))
                + IntStream.range(2, labels.size() - 1)
                        .mapToObj(axis -> " (" + array.axes().get(axis).name() + ": " + labels.get(axis) + ")")
                        .collect(Collectors.joining());
        int moved = moved(shock, which);
        double impact = array.value(first(moved, shock, which));
        if (!horizons.label(0).equals("0") || !(Math.abs(impact) > 0)) {
            return name + ":";
        }
        boolean isStandard = stored("identification/impact", variables.label(moved), shocks.label(shock))
                .filter(value -> Math.abs(value - impact) < 1e-9 * Math.abs(impact))
                .isPresent();
        return name
                + (scaled.containsKey(shocks.label(shock))
                        ? ", as scaled,"
                        : isStandard ? ", of one standard deviation," : "")
                + (impact > 0 ? " raises " : " lowers ") + units.name(variables.label(moved)) + " by "
                + amount(moved, impact) + " on impact.";
    }

    /** The variable that measures the shock: the one it is scaled by or named after, or else the one it moves most for its error's size. */
    private int moved(int shock, int which) {
        Object named =
                scaled.get(shocks.label(shock)) instanceof Map<?, ?> size ? size.get("variable") : shocks.label(shock);
        int known = Alignment.labels(variables).indexOf(String.valueOf(named));
        double[] sizes = IntStream.range(0, variables.size())
                .mapToDouble(row -> {
                    int first = first(row, shock, which);
                    return Math.abs(array.value(first))
                            / stored("model/covariance", variables.label(row), variables.label(row))
                                    .map(Math::sqrt)
                                    .orElseGet(() -> 2 * Math.abs(array.value(peakCell(first))));
                })
                .toArray();
        return known >= 0 ? known : Answers.largest(sizes.length, row -> sizes[row]);
    }

    private Optional<Double> stored(String path, String row, String column) {
        return wording.results().findings().find(path).orElse(null) instanceof LabelledArray matrix
                        && matrix.axes().size() == 2
                        && matrix.axes().get(0).labels().contains(row)
                        && matrix.axes().get(1).labels().contains(column)
                ? Optional.of(matrix.get(row, column))
                : Optional.empty();
    }

    private int peakCell(int first) {
        return Answers.peak(array, first);
    }

    private String peak(int row, int first) {
        int cell = peakCell(first);
        double value = array.value(cell);
        String name = units.name(variables.label(row))
                + (wording.cumulated().contains(variables.label(row)) ? ", cumulated," : "");
        if (!(Math.abs(value) > 0)) {
            return name + (value == 0 ? " does not respond." : " has no estimate.");
        }
        String horizon = horizons.label(cell - first);
        String when = horizon.equals("0")
                ? "on impact"
                : "after " + wording.periods(horizon)
                        + (cell - first == horizons.size() - 1 ? ", the last horizon" : "");
        return name + (value > 0 ? " rises" : " falls") + " most " + when + ", by " + amount(row, value)
                + Answers.widest(array)
                        .filter(band -> band.lower(cell) != band.upper(cell)
                                && !Double.isNaN(band.lower(cell))
                                && !Double.isNaN(band.upper(cell)))
                        .map(band -> "; the " + Wording.band(band) + " ("
                                + Answers.range(band, cell, end -> Numbers.rounded(end, 2)) + ") "
                                + (holdsZero(band.lower(cell), band.upper(cell)) ? "includes" : "excludes") + " zero"
                                + (holdsZero(band.lower(cell) - value, band.upper(cell) - value)
                                        ? ""
                                        : ", and lies beside this estimate, as it may when that is biased"))
                        .orElse("")
                + ".";
    }

    private static boolean holdsZero(double lower, double upper) {
        return lower > upper ? lower <= 0 || upper >= 0 : lower <= 0 && upper >= 0;
    }

    private String amount(int row, double value) {
        return (Numbers.rounded(Math.abs(value), 2) + " " + units.ofChange(variables.label(row)))
                .strip()
                .replaceFirst("^1 percentage points$", "1 percentage point");
    }
}
