package org.svarkit.common.sets;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.common.algebra.Frames;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/** Rotates some shocks among themselves: uniformly, one after the other within what their zeros leave. */
public record ShockRotations(Restrictions restrictions) {
    private static final int BATCH = 16;
    private static final int FIRST_BATCH = 2000;

    public static ShockRotations of(Restrictions restrictions, int shocks) {
        for (Restriction line : restrictions.list()) {
            if (line.isNarrative()) {
                throw line.refusal("restrictions on dates need the weights of the scheme 'signs'. Use that.");
            }
            if (line.isEquality() && !(line.isLinear() && line.shocks().size() == 1)) {
                throw line.refusal("an equality must set a response of one shock to 0.");
            }
        }
        ShockRotations rotations = new ShockRotations(restrictions);
        int[] order = rotations.order(shocks);
        if (IntStream.range(0, shocks).anyMatch(place -> rotations.zeros(order[place]) >= shocks - place)) {
            throw new InputException(
                    "restrictions",
                    "of " + shocks + " shocks, one can meet " + (shocks - 1)
                            + " zeros, the next one fewer, and so on. Remove some.");
        }
        return rotations;
    }

    private long zeros(int shock) {
        return restrictions.list().stream()
                .filter(line -> line.isEquality() && line.shocks().contains(shock))
                .count();
    }

    /** The shock with most zeros first. */
    private int[] order(int shocks) {
        return IntStream.range(0, shocks)
                .boxed()
                .sorted(Comparator.comparingLong(shock -> -zeros(shock)))
                .mapToInt(shock -> shock)
                .toArray();
    }

    /** One batch of candidates. */
    public IdentifiedSet draw(StructuralModel own, RunContext context) {
        List<Condition> conditions = restrictions.on(own.model());
        List<List<double[]>> zeros = zeroRows(conditions, own);
        int candidates = context.isDraw() ? BATCH : FIRST_BATCH;
        List<IdentifiedSet.Member> members = new ArrayList<>();
        Map<String, Long> rejections = new HashMap<>();
        Supplier<Matrix> impacts = () -> rotated(
                own,
                zeros,
                space -> Frames.orthonormal(
                        Algebra.times(space, Stacks.column(Variates.normals(space.columns(), context.random())))));
        for (int candidate = 0; candidate < candidates; candidate++) {
            Matrix impact = impacts.get();
            conditions.stream()
                    .filter(condition -> !condition.holds(impact))
                    .findFirst()
                    .ifPresentOrElse(
                            broken -> rejections.merge(broken.restriction().text(), 1L, Long::sum),
                            () -> members.add(new IdentifiedSet.Member(
                                    new StructuralModel(own.model(), own.shocks(), impact), 0)));
        }
        return new IdentifiedSet(
                members,
                candidates,
                rejections,
                members.isEmpty() && !context.isDraw() ? contradictions(conditions, own, impacts) : "");
    }

    private static String contradictions(List<Condition> conditions, StructuralModel own, Supplier<Matrix> impacts) {
        List<String> proved = IntStream.range(0, own.shocks().size())
                .mapToObj(shock -> proved(conditions, own, shock))
                .flatMap(Optional::stream)
                .toList();
        return proved.isEmpty() ? Exclusions.observed(conditions, impacts) : String.join(" ", proved);
    }

    private static Optional<String> proved(List<Condition> conditions, StructuralModel own, int shock) {
        List<Condition> linear = conditions.stream()
                .filter(condition -> condition.restriction().isLinear()
                        && condition.restriction().shocks().size() == 1
                        && condition.restriction().shocks().contains(shock))
                .toList();
        List<Condition> signs = linear.stream()
                .filter(condition -> !condition.restriction().isEquality()
                        && condition.linear().constant() <= 0)
                .toList();
        return Exclusions.proved(
                signs.stream().map(condition -> condition.restriction().text()).toList(),
                signs.stream()
                        .map(condition -> row(condition.linear(), own, shock))
                        .toList(),
                linear.stream()
                        .map(Condition::restriction)
                        .filter(Restriction::isEquality)
                        .map(Restriction::text)
                        .toList(),
                room(zeroRows(conditions, own, shock), own.shocks().size()));
    }

    /** An orthonormal basis of the columns that are orthogonal to these rows. */
    private static Matrix room(List<double[]> rows, int count) {
        return rows.isEmpty()
                ? Matrix.identity(count)
                : Subspaces.nullSpace(Subspaces.unitRows(Stacks.rows(rows, count)), 1e-10);
    }

    /** The one impact, up to the signs of its columns, under zeros that identify exactly. */
    public Matrix exact(StructuralModel own) {
        return rotated(own, zeroRows(restrictions.on(own.model()), own), space -> {
            if (space.columns() != 1) {
                throw new NoSolutionException(
                        "The zeros do not tell the shocks apart, since some follow from others. Replace one.");
            }
            return space;
        });
    }

    /** @param choice takes a column of length 1 from an orthonormal basis of those that are left */
    private Matrix rotated(StructuralModel own, List<List<double[]>> zeros, UnaryOperator<Matrix> choice) {
        int count = own.shocks().size();
        double[][] columns = new double[count][];
        List<double[]> earlier = new ArrayList<>();
        for (int shock : order(count)) {
            List<double[]> rows =
                    Stream.concat(earlier.stream(), zeros.get(shock).stream()).toList();
            columns[shock] = choice.apply(room(rows, count)).toArray();
            earlier.add(columns[shock]);
        }
        return Algebra.times(own.impact(), Matrix.ofRows(columns).transpose());
    }

    private static List<List<double[]>> zeroRows(List<Condition> conditions, StructuralModel own) {
        return IntStream.range(0, own.shocks().size())
                .mapToObj(shock -> zeroRows(conditions, own, shock))
                .toList();
    }

    private static List<double[]> zeroRows(List<Condition> conditions, StructuralModel own, int shock) {

        return conditions.stream()
                .filter(condition -> condition.restriction().isEquality()
                        && condition.restriction().shocks().contains(shock))
                .map(condition -> {
                    Condition.Linear linear = condition.linear();
                    if (linear.constant() != 0) {
                        throw condition.restriction().refusal("an equality must set a response of one shock to 0.");
                    }
                    return row(linear, own, shock);
                })
                .toList();
    }

    /** The margin of a restriction on one shock, less its constant, if that shock were each of the given ones. */
    private static double[] row(Condition.Linear linear, StructuralModel own, int shock) {
        return Algebra.plus(
                        Algebra.crossProduct(own.impact(), Stacks.columns(linear.onImpact(), shock)),
                        Algebra.times(Shocks.weights(own), Stacks.columns(linear.onStructural(), shock)))
                .toArray();
    }
}
