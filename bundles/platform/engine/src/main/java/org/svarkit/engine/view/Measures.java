package org.svarkit.engine.view;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;

/** Tells what the arrays of an output measure, where it does not say so itself. */
final class Measures {

    private Measures() {}

    static Measure of(String path, Map<String, LabelledArray> arrays, Subject subject) {
        LabelledArray array = Objects.requireNonNull(arrays.get(path));
        return array.measure()
                .or(() -> under(path, arrays).map(other -> overlay(of(other, arrays, subject))))
                .orElseGet(() -> fromShape(path, array, subject));
    }

    /** The array over which this one is drawn. */
    static Optional<String> under(String path, Map<String, LabelledArray> arrays) {
        return arrays.entrySet().stream()
                .filter(other -> !other.getKey().equals(path)
                        && Objects.requireNonNull(arrays.get(path))
                                .display()
                                .overlay()
                                .isEmpty()
                        && other.getValue()
                                .display()
                                .overlay()
                                .map(key -> beside(other.getKey(), key))
                                .equals(Optional.of(path)))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    static String beside(String path, String key) {
        return path.substring(0, path.lastIndexOf('/') + 1) + key;
    }

    private static Measure overlay(Measure under) {
        return under == Measure.CONTRIBUTION ? Measure.LEVEL : under;
    }

    private static Measure fromShape(String path, LabelledArray array, Subject subject) {
        List<Axis> axes = array.axes();
        Axis last = axes.get(axes.size() - 1);
        List<Period> dates = DayScale.of(last);
        boolean isMain = array.isUncertain() || path.equals(beside(path, "estimate"));
        Chart chart = array.display().chart();
        if (chart == Chart.STACKED_SHARES) {
            return Measure.SHARE;
        }
        if (chart == Chart.STACKED_BARS
                && axes.size() == 3
                && axes.get(1).label(axes.get(1).size() - 1).equals(ArrayView.BASELINE)) {
            return Measure.CONTRIBUTION;
        }
        boolean isAhead = !dates.isEmpty()
                && subject.estimate()
                        .map(model -> model.sample().dates().last())
                        .filter(end -> end.frequency() == dates.get(0).frequency() && end.compareTo(dates.get(0)) < 0)
                        .isPresent();
        if (chart == Chart.FAN
                || (isMain && isAhead && axes.size() == 2)
                || (isMain && !dates.isEmpty() && !axes.get(0).name().equals("variable"))) {
            return Measure.LEVEL;
        }
        boolean startsOnImpact =
                last.name().equals("horizon") && last.equals(Axis.range("horizon", 0, last.size() - 1));
        return isMain && startsOnImpact && subject.estimate().isPresent() ? Measure.EFFECT : Measure.OTHER;
    }
}
