package org.svarkit.vecm;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.vecm.fit.ErrorCorrectionForm;
import org.svarkit.vecm.fit.Spaces;
import org.svarkit.vecm.fit.SwitchingAlgorithm;

/** The covariance of a VECM's coefficients in levels, given β. It is singular. Nothing is computed until it is asked for. */
public final class LevelsCovariance implements CoefficientCovariance {
    private final ErrorCorrectionForm form;
    private final Optional<Spaces> spaces;
    private final ReducedRank data;
    private final Estimates estimates;
    private final int restrictionsOnLags;
    private volatile @Nullable ShortRun shortRun;

    /** @param deviation takes standard normal numbers to an estimation error of [α Γ] */
    private record ShortRun(int directions, Function<double[], Matrix> deviation, Supplier<Matrix> standardErrors) {}

    /** For a form whose short run is unrestricted. */
    public LevelsCovariance(ErrorCorrectionForm form, ReducedRank data, Estimates estimates) {
        this(
                form,
                Optional.empty(),
                data,
                estimates,
                data.size() * (form.others().rows() - form.others().columns() - estimates.rank()));
    }

    LevelsCovariance(
            ErrorCorrectionForm form,
            Optional<Spaces> spaces,
            ReducedRank data,
            Estimates estimates,
            int restrictionsOnLags) {
        this.form = form;
        this.spaces = spaces;
        this.data = data;
        this.estimates = estimates;
        this.restrictionsOnLags = restrictionsOnLags;
    }

    private ShortRun shortRun() {
        ShortRun known = shortRun;
        if (known == null) {
            known = spaces.filter(Spaces::restrictShortRun)
                    .map(this::restricted)
                    .orElseGet(this::unrestricted);
            shortRun = known;
        }
        return known;
    }

    private ShortRun unrestricted() {
        KroneckerCovariance covariance =
                new KroneckerCovariance(data.regression(estimates.beta()), estimates.covariance());
        int width = estimates.rank() + data.others().columns();
        return new ShortRun(
                covariance.directions(),
                covariance::deviation,
                () -> Matrix.of(
                        data.size(), width, (i, j) -> Math.sqrt(covariance.between(i * width + j, i * width + j))));
    }

    private ShortRun restricted(Spaces imposed) {
        Matrix root = new SwitchingAlgorithm(data, imposed).shortRunRoot(estimates);
        return new ShortRun(
                root.columns(),
                z -> arranged(Algebra.times(root, Stacks.column(z)).toArray()),
                () -> arranged(IntStream.range(0, root.rows())
                        .mapToDouble(k -> Subspaces.length(root.row(k)))
                        .toArray()));
    }

    private Matrix arranged(double[] alphaThenGamma) {
        int loadings = data.size() * estimates.rank();
        return Stacks.beside(
                Matrix.adopt(data.size(), estimates.rank(), Arrays.copyOf(alphaThenGamma, loadings)),
                Matrix.adopt(
                        data.size(),
                        data.others().columns(),
                        Arrays.copyOfRange(alphaThenGamma, loadings, alphaThenGamma.length)));
    }

    /** Those of [α Γ]. */
    Matrix standardErrors() {
        return shortRun().standardErrors().get();
    }

    @Override
    public Matrix among(int[] cells) {
        Matrix root = Stacks.rows(
                IntStream.range(0, directions())
                        .mapToObj(direction -> {
                            double[] z = new double[directions()];
                            z[direction] = 1;
                            double[] all = deviation(z).toArray();
                            return Arrays.stream(cells)
                                    .mapToDouble(cell -> all[cell])
                                    .toArray();
                        })
                        .toList(),
                cells.length);
        return Algebra.crossProduct(root, root);
    }

    @Override
    public int directions() {
        return shortRun().directions();
    }

    @Override
    public Matrix deviation(double[] z) {
        return Algebra.times(
                shortRun().deviation().apply(z), form.shortRun(estimates.beta()).transpose());
    }

    @Override
    public int restrictionsOnLags() {
        return restrictionsOnLags;
    }
}
