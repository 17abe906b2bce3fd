package org.svarkit.diagnostics.breaks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Regression;
import org.svarkit.common.groups.GroupedFit;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/** The regression of a model, cut into periods. */
final class SplitRegression {
    private final int[] included;
    private final Matrix rows;
    private final int count;

    SplitRegression(Regression regression) {
        Matrix regressors = regression.regressors();
        included = regression.rows();
        rows = Stacks.beside(regressors, regression.targets());
        count = regressors.columns();
    }

    List<GroupedFit.Group> groups(List<BreakDates.Span> spans) {
        return spans.stream()
                .map(span -> group(extended(empty(), span.from(), span.to()), span.from(), span.to()))
                .toList();
    }

    /**
     * A statistic of the periods before and after each break from the fitted row {@code first} to {@code last}. The range is halved again and
     * again, and each half adds its rows to the factor that the other needs, so that a row is used log T times and not T times.
     *
     * @param gap the rows left out from a break on
     */
    <T> List<T> search(int first, int last, int gap, Function<List<GroupedFit.Group>, T> statistic) {
        List<T> path = new ArrayList<>();
        visit(
                first,
                last,
                gap,
                extended(empty(), 0, first),
                extended(empty(), last + gap, Integer.MAX_VALUE),
                groups -> path.add(statistic.apply(groups)));
        return path;
    }

    /**
     * @param early the triangular factor of the rows before the first break
     * @param late that of the rows after the last
     */
    private void visit(
            int first, int last, int gap, double[][] early, double[][] late, Consumer<List<GroupedFit.Group>> visitor) {
        if (first == last) {

            visitor.accept(List.of(group(early, 0, first), group(late, first + gap, Integer.MAX_VALUE)));
            return;
        }
        int middle = (first + last) >>> 1;
        visit(first, middle, gap, early, extended(late, middle + gap, last + gap), visitor);
        visit(middle + 1, last, gap, extended(early, first, middle + 1), late, visitor);
    }

    private double[][] empty() {
        return new double[rows.columns()][rows.columns()];
    }

    private double[][] extended(double[][] factor, int from, int to) {

        double[][] upper = Dense.copy(factor);
        double[][] added = new double[before(to) - before(from)][];
        int start = before(from);
        Arrays.setAll(added, t -> rows.row(start + t));
        Cancellation.count((long) upper.length * upper.length * added.length);
        Dense.absorb(upper, added);
        return upper;
    }

    private GroupedFit.Group group(double[][] factor, int from, int to) {
        return GroupedFit.Group.of(Matrix.ofRows(factor), count, before(to) - before(from));
    }

    /** The observations before a fitted row. */
    private int before(int row) {
        int place = Arrays.binarySearch(included, row);
        return place < 0 ? -place - 1 : place;
    }
}
