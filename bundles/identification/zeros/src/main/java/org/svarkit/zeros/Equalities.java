package org.svarkit.zeros;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.numerics.dynamics.SignRule;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.zeros.solver.Family;
import org.svarkit.zeros.solver.Orthonormal;
import org.svarkit.zeros.solver.Position;

/** The impact matrices that meet the equalities of the restriction language, with their signs set by its inequalities. */
final class Equalities implements Family<Equalities.Member> {
    private static final int MOST_CORRECTIONS = 60;
    private static final double MET = 1e-12;
    /** A restriction with more left over than this is not met; a sign with less is rounding. */
    private static final double NEGLIGIBLE = 1e-8;

    private static final double DIFFERENCE = 1e-5;

    private final LinearModel model;
    private final Cholesky factor;
    private final int size;
    private final Optional<StructuralModel> estimate;
    private final List<Form> forms = new ArrayList<>();
    private final List<Condition> nonlinear = new ArrayList<>();
    private final Map<Integer, Condition> signs = new HashMap<>();

    /** Σ onImpact ∘ Q + Σ onStructural ∘ Q⁻¹' + constant = 0. */
    private record Form(Matrix onImpact, Matrix onStructural, double constant, List<Integer> shocks) {}

    /** A member; its tangents are found only if a solver asks for them. */
    final class Member implements Position<Member> {
        private final Matrix whitened;
        private final Matrix inverse;
        private volatile @Nullable List<double[]> tangents;

        private Member(Matrix whitened, Matrix inverse) {
            this.whitened = whitened;
            this.inverse = inverse;
        }

        @Override
        public Matrix whitened() {
            return whitened;
        }

        @Override
        public Matrix inverse() {
            return inverse;
        }

        Matrix impact() {
            return Algebra.times(factor.lower(), whitened);
        }

        @Override
        public List<double[]> tangents() {
            List<double[]> known = tangents;
            if (known == null) {
                Orthonormal normals = new Orthonormal(size * size);
                linearised(this).forEach(row -> normals.add(Arrays.copyOf(row, size * size)));
                known = normals.complement();
                tangents = known;
            }
            return known;
        }

        @Override
        public Optional<Member> moved(double[] step) {
            return projected(after(Algebra.crossProduct(Stacks.rows(tangents(), size * size), Stacks.column(step))
                    .toArray()));
        }

        private Matrix after(double[] move) {
            return Algebra.plus(whitened, Algebra.times(whitened, Matrix.rowMajor(size, size, move)));
        }
    }

    /** @param estimate in a draw, the point estimate */
    Equalities(LinearModel model, Restrictions restrictions, Optional<StructuralModel> estimate) {
        this.model = model;
        this.factor = Cholesky.ofResiduals(model.covariance());
        this.size = model.size();
        this.estimate = estimate;
        for (Condition condition : restrictions.on(model)) {
            Restriction restriction = condition.restriction();
            if (!restriction.isEquality()) {
                signs.put(restriction.shocks().get(0), condition);
            } else if (restriction.isLinear()) {
                forms.add(form(condition));
            } else {
                nonlinear.add(condition);
            }
        }
    }

    private Form form(Condition condition) {
        Condition.Linear linear = condition.linear();
        Matrix unnamed = Matrix.zeros(size, size - linear.onImpact().columns());
        return new Form(
                Stacks.beside(Algebra.crossProduct(factor.lower(), linear.onImpact()), unnamed),
                Stacks.beside(factor.whiten(linear.onStructural()), unnamed),
                linear.constant(),
                condition.restriction().shocks());
    }

    Cholesky factor() {
        return factor;
    }

    /** Whether each equality sets a linear function of one shock to zero. */
    boolean areZeros() {
        return nonlinear.isEmpty()
                && forms.stream()
                        .allMatch(form -> form.constant() == 0 && form.shocks().size() == 1);
    }

    /**
     * The rotation of Rubio-Ramírez, Waggoner and Zha (2010): shocks are taken by descending number of independent
     * zeros, each orthogonal to its restrictions and to the earlier ones. Empty if the restrictions do not have that form.
     */
    Optional<Member> rotation() {
        if (!areZeros()) {
            return Optional.empty();
        }
        List<Orthonormal> zeros =
                Stream.generate(() -> new Orthonormal(size)).limit(size).toList();
        for (Form form : forms) {
            int shock = form.shocks().get(0);
            zeros.get(shock)
                    .add(Algebra.plus(form.onImpact(), form.onStructural()).column(shock));
        }
        Map<Integer, double[]> columns = new LinkedHashMap<>();
        for (int shock : IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingInt(j -> -zeros.get(j).vectors().size()))
                .toList()) {
            columns.values().forEach(zeros.get(shock)::add);
            List<double[]> free = zeros.get(shock).complement();
            if (free.isEmpty()) {
                return Optional.empty();
            }
            columns.put(shock, free.get(0));
        }
        Matrix inverse = Stacks.rows(List.copyOf(new TreeMap<>(columns).values()), size);
        return Optional.of(new Member(inverse.transpose(), inverse));
    }

    @Override
    public Optional<Member> random(RandomGenerator random) {
        return projected(Matrix.of(size, size, (i, j) -> random.nextGaussian() / Math.sqrt(size)));
    }

    @Override
    public Optional<Member> near(Member known) {
        return projected(known.whitened());
    }

    /** Newton's method, with the smallest move that meets the linearised equalities. */
    private Optional<Member> projected(Matrix start) {
        int cells = size * size;
        Matrix whitened = start;
        for (int correction = 0; correction < MOST_CORRECTIONS; correction++) {
            Optional<Matrix> inverse = Position.invert(whitened);
            if (inverse.isEmpty()) {
                break;
            }
            Member member = new Member(whitened, inverse.get());
            List<double[]> rows = linearised(member);
            if (meets(rows, MET)) {
                return Optional.of(member);
            }
            Orthonormal normals = new Orthonormal(cells);
            rows.forEach(normals::add);
            double[] move = new double[cells];
            normals.vectors().forEach(normal -> Arrays.setAll(move, cell -> move[cell] - normal[cells] * normal[cell]));
            double shrink = Math.min(1, 0.7 / Subspaces.length(move));
            Arrays.setAll(move, cell -> shrink * move[cell]);
            whitened = member.after(move);
        }
        return Optional.empty();
    }

    private boolean meets(List<double[]> rows, double tolerance) {
        return rows.stream().allMatch(row -> Math.abs(row[size * size]) <= tolerance * Subspaces.length(row));
    }

    /** For each equality, its derivatives with respect to D and then its margin. */
    private List<double[]> linearised(Member member) {
        List<double[]> rows = new ArrayList<>();
        forms.forEach(form -> rows.add(linearised(form, member)));
        for (Condition condition : nonlinear) {
            double[] row = new double[size * size + 1];
            Arrays.setAll(
                    row,
                    cell -> cell == size * size
                            ? condition.margin(member.impact())
                            : (nudged(condition, member, cell, DIFFERENCE)
                                            - nudged(condition, member, cell, -DIFFERENCE))
                                    / (2 * DIFFERENCE));
            rows.add(row);
        }
        return rows;
    }

    private double[] linearised(Form form, Member member) {
        Matrix direct = Algebra.crossProduct(member.whitened(), form.onImpact());
        Matrix inverse = Algebra.times(member.inverse(), form.onStructural());
        double[] row = Arrays.copyOf(Algebra.minus(direct, inverse.transpose()).toArray(), size * size + 1);
        row[size * size] = form.constant()
                + IntStream.range(0, size)
                        .mapToDouble(j -> direct.get(j, j) + inverse.get(j, j))
                        .sum();
        return row;
    }

    private double nudged(Condition condition, Member member, int cell, double by) {
        double[] move = new double[size * size];
        move[cell] = by;
        return condition.margin(Algebra.times(factor.lower(), member.after(move)));
    }

    /** An inequality always sets its shock's sign; the default rule does so only where the equalities allow it. */
    @Override
    public Optional<Member> signed(Member member) {
        Matrix impact = member.impact();
        Member current =
                flipped(member, j -> signs.containsKey(j) && !(signs.get(j).margin(impact) > 0));
        boolean signFree = areZeros();
        if (!signFree && !meets(linearised(current), NEGLIGIBLE)) {
            return Optional.empty();
        }
        // Tied shocks can only be reversed together, so all are tried at once before each is tried alone.
        for (int alone = -1; alone < (signFree ? 0 : size); alone++) {
            int only = alone;
            Matrix before = current.impact();
            Member next = flipped(
                    current,
                    j -> (only < 0 || j == only)
                            && !signs.containsKey(j)
                            && before.get(SignRule.anchor(model.covariance(), before.column(j), j, estimate), j) < 0);
            current = signFree || meets(linearised(next), NEGLIGIBLE) ? next : current;
        }
        Matrix signed = current.impact();
        return signs.values().stream().allMatch(sign -> sign.margin(signed) > 0)
                ? Optional.of(current)
                : Optional.empty();
    }

    /** How many shocks break the default rule for their sign, as a fixed value may make them. */
    long reversedShocks(Member member) {
        Matrix impact = member.impact();
        return IntStream.range(0, size)
                .filter(j -> !signs.containsKey(j)
                        && impact.get(SignRule.anchor(model.covariance(), impact.column(j), j, estimate), j) < 0)
                .count();
    }

    /** @throws InputException if an inequality is about a quantity that the equalities hold at zero */
    void requireUsableSigns(Member generic) {
        for (Condition sign : signs.values()) {
            if (sign.restriction().isLinear() && meets(List.of(linearised(form(sign), generic)), NEGLIGIBLE)) {
                throw sign.restriction()
                        .refusal(
                                "the equalities leave this quantity no room to be positive or negative, so it cannot fix a sign. Use one that the shock moves.");
            }
        }
    }

    private Member flipped(Member member, IntPredicate reversed) {
        double[] by = IntStream.range(0, size)
                .mapToDouble(j -> reversed.test(j) ? -1 : 1)
                .toArray();
        return new Member(
                Matrix.of(size, size, (i, j) -> by[j] * member.whitened().get(i, j)),
                Matrix.of(size, size, (i, j) -> by[i] * member.inverse().get(i, j)));
    }
}
