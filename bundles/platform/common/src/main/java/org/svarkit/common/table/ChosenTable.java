package org.svarkit.common.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.excerpt.Captions;
import org.svarkit.common.excerpt.Excerpt;
import org.svarkit.common.excerpt.PeriodWindow;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.Wording;

/** One of the user's tables, as numbers with their labels. Every format is written from it. */
public final class ChosenTable {
    private static final int MOST_COLUMNS = 2000;

    private final Results results;
    private final TableSettings options;
    private final String title;
    /** With the axes that run down first. */
    private final LabelledArray array;

    private final List<String> stubs;
    private final List<List<String>> rows;
    private final List<String> columns;
    private final List<String> notes = new ArrayList<>();

    /** @throws InputException if the options do not fit the results */
    public ChosenTable(Results results, TableSettings options) {
        this(results, options, false);
    }

    private ChosenTable(Results results, TableSettings options, boolean isTurned) {
        this.results = results;
        this.options = options;
        String path = Excerpt.locate(results, options.array());
        Captions captions = options.captions();
        Captions.requireLabels("titles", captions.titles().keySet(), results.array(path));
        Captions.requireLabels("units", captions.units().keySet(), results.array(path));
        Wording wording = Wording.of(results).at(path).titled(captions.titles());
        Excerpt excerpt = new Excerpt(results, path, options.selection(), List.of());
        LabelledArray shown = values(excerpt);
        List<String> names = shown.axes().stream().map(Axis::name).toList();
        List<Integer> all = IntStream.range(0, names.size()).boxed().toList();
        List<Integer> first = options.rows().orElse(List.of()).stream()
                .map(name -> Names.indexOf("rows", "axis", name, names))
                .toList();
        List<Integer> across = options.columns()
                .map(given -> given.stream()
                        .map(name -> Names.indexOf("columns", "axis", name, names))
                        .toList())
                .orElse(
                        options.rows().isPresent()
                                ? all.stream()
                                        .filter(axis -> !first.contains(axis))
                                        .toList()
                                : isTurned
                                        ? all.stream()
                                                .filter(axis -> axis < all.size() - 1
                                                        && (axis == 0
                                                                || shown.axes()
                                                                                .get(axis)
                                                                                .size()
                                                                        > 1))
                                                .toList()
                                        : all.subList(Math.max(1, all.size() - 1), all.size()));
        List<Axis> down = Stream.concat(first.stream(), all.stream())
                .distinct()
                .filter(axis -> !across.contains(axis))
                .map(shown.axes()::get)
                .toList();
        List<Axis> over = across.stream().map(shown.axes()::get).toList();
        BiFunction<Axis, Integer, String> label = (axis, k) -> {
            String unit = Wording.isOfSeries(axis) ? captions.unit(excerpt, wording, axis.label(k)) : "";
            return wording.label(axis, k) + (unit.isEmpty() ? "" : " (" + unit + ")");
        };
        title = captions.title().orElse(wording.title(path, shown));
        array = Alignment.onto(
                shown, Stream.concat(down.stream(), over.stream()).toList());
        stubs = down.stream().map(axis -> Wording.words(axis.name())).toList();
        rows = combinations(down, label);
        columns = combinations(over, label).stream()
                .map(labels -> labels.isEmpty() ? "value" : String.join(", ", labels))
                .toList();
        if (columns.size() > MOST_COLUMNS || array.size() == 0) {
            throw new InputException("it would have " + rows.size() + " rows and " + columns.size()
                    + " columns. Choose from 1 to " + MOST_COLUMNS + " columns.");
        }
        if (Alignment.last(shown).name().matches("horizon|step")) {
            notes.add((over.contains(Alignment.last(shown)) ? "Columns: " : "Rows: ") + wording.along(shown) + ".");
        }
        notes.addAll(captions.footnotes());
    }

    /** A path's table starts where the path does, or with the year in which it does, unless dates are chosen. */
    private LabelledArray values(Excerpt excerpt) {
        LabelledArray own = excerpt.array();
        if (options.bands() && own.bands().isEmpty()) {
            throw new InputException(
                    "bands", excerpt.path() + " has no bands. Add the key \"inference\", or remove this one.");
        }
        if (options.selection().levels().isEmpty()) {
            own = own.withBands(own.bands().stream()
                    .sorted(Comparator.comparingDouble(Band::level).reversed())
                    .limit(options.bands() ? 1 : 0)
                    .toList());
        }
        LabelledArray joined = excerpt.history().isPresent()
                ? Alignment.filled(own, excerpt.history().orElseThrow())
                : own;
        LabelledArray shown =
                options.annual().map(rule -> AnnualValues.of(joined, rule)).orElse(joined);
        options.annual()
                .ifPresent(rule -> notes.add("Each year is the "
                        + switch (rule) {
                            case MEAN -> "mean";
                            case SUM -> "sum";
                            case LAST -> "last";
                        }
                        + " of its values."));
        if (excerpt.history().isEmpty()) {
            return shown;
        }
        String start = Alignment.last(excerpt.source()).label(0);
        Axis dates = Alignment.last(shown);
        List<?> ahead = dates.labels().stream()
                .filter(new PeriodWindow(Period.parse(start), Optional.empty())::holds)
                .toList();
        boolean isChosen = options.selection().from().isPresent()
                || options.selection().select().containsKey("date")
                || ahead.isEmpty();
        if (options.annual().isPresent() || (isChosen && ahead.size() < dates.size())) {
            notes.add("Values before " + start + " are data"
                    + (IntStream.range(0, excerpt.array().size())
                                    .anyMatch(cell ->
                                            !Double.isNaN(excerpt.array().value(cell))
                                                    && !Alignment.labels(Alignment.last(excerpt.source()))
                                                            .contains(excerpt.array()
                                                                    .labels(cell)
                                                                    .get(excerpt.array()
                                                                                    .axes()
                                                                                    .size()
                                                                            - 1)))
                            ? ", or estimates of what is not yet published."
                            : "."));
        }
        return isChosen
                ? shown
                : Alignment.onto(shown, Alignment.withLast(shown.axes(), new Axis(dates.name(), ahead)));
    }

    private static List<List<String>> combinations(List<Axis> axes, BiFunction<Axis, Integer, String> label) {
        List<List<String>> combinations = List.of(List.of());
        for (Axis axis : axes) {
            List<String> labels = IntStream.range(0, axis.size())
                    .mapToObj(k -> label.apply(axis, k))
                    .toList();
            combinations = combinations.stream()
                    .flatMap(outer -> labels.stream()
                            .map(inner -> Stream.concat(outer.stream(), Stream.of(inner))
                                    .toList()))
                    .toList();
        }
        return combinations;
    }

    /** With the last axis down and the others across; empty if the user chose the layout. */
    public Optional<ChosenTable> turned() {
        return options.rows().isPresent() || options.columns().isPresent() || rows.size() > MOST_COLUMNS
                ? Optional.empty()
                : Optional.of(new ChosenTable(results, options, true));
    }

    public TableSettings options() {
        return options;
    }

    public String title() {
        return title;
    }

    public List<String> notes() {
        return notes;
    }

    /** For a spreadsheet: the header, then rows of strings and unrounded doubles. Each end of a band has a row of its own. */
    public List<List<Object>> grid() {
        List<List<Object>> grid = new ArrayList<>();
        grid.add(Stream.of(stubs, array.bands().isEmpty() ? List.<String>of() : List.of("statistic"), columns)
                .<Object>flatMap(List::stream)
                .toList());
        for (int row = 0; row < rows.size(); row++) {
            grid.add(line(row, "value", array::value));
            for (Band band : array.bands()) {
                grid.add(line(row, Wording.band(band) + ", lower", band::lower));
                grid.add(line(row, Wording.band(band) + ", upper", band::upper));
            }
        }
        return grid;
    }

    private List<Object> line(int row, String statistic, IntToDoubleFunction values) {
        List<Object> cells = new ArrayList<>(rows.get(row));
        if (!array.bands().isEmpty()) {
            cells.add(statistic);
        }
        IntStream.range(0, columns.size())
                .forEach(column -> cells.add(values.applyAsDouble(row * columns.size() + column)));
        return cells;
    }

    /** For a page: rounded, with the bands under each value. */
    public Table printed() {
        DoubleFunction<String> text = value -> Numbers.fixed(value, options.decimals());
        List<List<Table.Cell>> cells = IntStream.range(0, rows.size())
                .mapToObj(row -> Stream.concat(
                                rows.get(row).stream().map(label -> new Table.Cell(label, "")),
                                IntStream.range(row * columns.size(), (row + 1) * columns.size())
                                        .mapToObj(cell -> new Table.Cell(
                                                text.apply(array.value(cell)),
                                                array.bands().stream()
                                                        .filter(band -> !(Math.abs(band.upper(cell) - band.lower(cell))
                                                                <= 1e-10 * Math.abs(array.value(cell))))
                                                        .map(band -> Numbers.interval(
                                                                band.lower(cell), band.upper(cell), text))
                                                        .collect(Collectors.joining("\n"))
                                                        .stripTrailing())))
                        .toList())
                .toList();
        String bands = array.bands().isEmpty()
                ? ""
                : "In brackets: "
                        + Names.list(array.bands().stream()
                                .map(band -> Wording.band(band) + "s")
                                .toList()) + ". ";
        return new Table(
                Stream.concat(stubs.stream(), columns.stream()).toList(),
                stubs.size(),
                cells,
                (bands + String.join(" ", notes)).strip());
    }
}
