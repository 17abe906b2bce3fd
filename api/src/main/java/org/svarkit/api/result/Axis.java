package org.svarkit.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Names;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Timeline;

/**
 * One dimension of a labelled array.
 *
 * @param name such as {@code variable}, {@code shock}, {@code horizon} or {@code date}
 * @param labels words or dates as strings; whole numbers as integers
 */
public record Axis(String name, List<?> labels) {
    /** Each draw of a run asks for the same dates again. */
    private static volatile @Nullable Dated latest;

    private record Dated(Timeline dates, Axis axis) {}

    /** Copies the labels. */
    public Axis {
        labels = List.copyOf(labels);
    }

    /** The whole numbers from {@code first} to {@code last}, both included. */
    public static Axis range(String name, int first, int last) {
        Integer[] numbers = new Integer[last - first + 1];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = first + i;
        }
        return new Axis(name, List.of(numbers));
    }

    /** An axis named {@code date}. */
    public static Axis dates(Timeline dates) {
        Dated known = latest;
        if (known == null || !known.dates().equals(dates)) {
            known = new Dated(
                    dates,
                    new Axis(
                            "date",
                            dates.toList().stream()
                                    .map(date -> date.frequency() == Frequency.UNDATED
                                            ? (Object) date.ordinal()
                                            : date.toString())
                                    .toList()));
            latest = known;
        }
        return known.axis();
    }

    /** The number of labels. */
    public int size() {
        return labels.size();
    }

    /** The label at a position from 0, as text. */
    public String label(int position) {
        return labels.get(position).toString();
    }

    /**
     * The position of a label, compared as text.
     *
     * @throws org.svarkit.api.InputException if there is no such label
     */
    public int indexOf(Object label) {
        return Names.indexOf(
                "",
                name,
                label.toString(),
                labels.stream().map(Object::toString).toList());
    }
}
