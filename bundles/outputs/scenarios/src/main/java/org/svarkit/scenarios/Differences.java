package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.DerivedRows;
import org.svarkit.numerics.linear.Dense;

/** The gap between two paths in a nonlinear derived series is the gap between its formulas, which needs both levels. */
final class Differences {
    private Differences() {}

    /**
     * @param gaps [variable, …, date]
     * @param reference the levels that they are measured from, in the same order
     * @return the gaps with all derived series, if one of those is nonlinear
     */
    static LabelledArray withDerived(
            LabelledArray gaps, double[] reference, Period first, Subject subject, RunContext context) {
        List<DerivedSeries> derived = context.data().derived();
        if (derived.stream().allMatch(series -> series.weights().isPresent())) {
            return gaps.measuring(Measure.EFFECT);
        }
        Axis[] axes = gaps.axes().toArray(Axis[]::new);
        List<String> variables = axes[0].labels().stream().map(Object::toString).toList();
        int steps = axes[axes.length - 1].size();
        int cells = gaps.size() / variables.size();
        DerivedRows all = new DerivedRows(variables, cells / steps, steps, derived, false);
        DerivedRows linear = new DerivedRows(variables, cells / steps, steps, derived, true);
        DerivedRows others = new DerivedRows(
                variables,
                cells / steps,
                steps,
                derived.stream().filter(series -> series.weights().isEmpty()).toList(),
                false);
        Map<String, double[]> hidden = DerivedRows.hidden(subject, context.data(), first);
        double[] moved = gaps.toArray();
        double[] effects = linear.ofEffects(moved);
        Dense.add(moved, 1, reference, 0, moved.length);
        double[] between = others.ofLevels(moved, first, hidden);
        Dense.add(between, -1, others.ofLevels(reference, first, hidden), 0, between.length);

        double[] values = Arrays.copyOf(effects, gaps.size() + all.added().size() * cells);
        for (int k = 0; k < all.added().size(); k++) {
            DerivedSeries series = all.added().get(k);
            boolean isLinear = series.weights().isPresent();
            int row = (isLinear ? linear : others).added().indexOf(series);
            System.arraycopy(
                    isLinear ? effects : between, gaps.size() + row * cells, values, gaps.size() + k * cells, cells);
        }
        axes[0] = new Axis("variable", all.names());
        LabelledArray shown =
                LabelledArray.adopt(values, axes).shownAs(gaps.display()).measuring(Measure.EFFECT);
        return gaps.isUncertain() ? shown.uncertain() : shown;
    }
}
