package org.svarkit.vecm.seasonal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.ErrorCorrection;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.numerics.uncertainty.Reweightings;
import org.svarkit.vecm.LevelsCovariance;
import org.svarkit.vecm.fit.ErrorCorrectionForm;
import org.svarkit.vecm.fit.Spaces;
import org.svarkit.vecm.fit.SwitchingAlgorithm;

/**
 * Δ4 y_t = Π1 z1 + Π2 z2 + Π3 z3 + Π4 z4 + lagged Δ4 y + terms, with a rank at each frequency (Kilian and Lütkepohl
 * 2017, section 19.2.2). At the annual frequency the complex Π4 + iΠ3 has that rank (Johansen and Schaumburg 1999).
 *
 * @param ranks at the frequencies 0, π and π/2
 */
record SeasonalFit(ErrorCorrectionForm form, List<Integer> ranks) implements Refit {
    static final List<String> FREQUENCIES = List.of("zero", "semiannual", "annual");

    static SeasonalFit of(Sample sample, int lags, List<Integer> ranks) {
        if (sample.dates().frequency() != Frequency.QUARTERLY || lags < 4) {
            throw new InputException("seasonal cointegration needs quarterly data and at least 4 lags.");
        }
        int size = sample.variables().size();
        int terms = sample.terms().size();
        int rows = terms + size * lags;
        return new SeasonalFit(
                new ErrorCorrectionForm(
                        Stacks.beside(
                                Matrix.identity(rows).block(0, 0, rows, terms),
                                ErrorCorrection.differences(size, lags, terms, 4)),
                        Stacks.beside(
                                ErrorCorrectionForm.filter(size, lags, terms, 1, 1, 1, 1),
                                ErrorCorrectionForm.filter(size, lags, terms, 1, -1, 1, -1),
                                ErrorCorrectionForm.filter(size, lags, terms, 0, 1, 0, -1),
                                ErrorCorrectionForm.filter(size, lags, terms, 1, 0, -1)),
                        ErrorCorrectionForm.filter(size, lags, terms, 0, 0, 0, 1),
                        lags),
                ranks);
    }

    @Override
    public LinearModel fit(Sample sample) {
        ReducedRank data = form.data(sample);
        return model(sample, data, estimate(data));
    }

    @Override
    public Optional<OnRows> onRows() {
        return Optional.of((sample, x, y) -> {
            ReducedRank data = form.data(x, y);
            return model(sample, data, estimate(data));
        });
    }

    /** The relations converge faster than the rest, so the coefficients' covariance takes them as known. */
    LinearModel model(Sample sample, ReducedRank data, Estimates estimates) {
        return form.model(sample, estimates, estimates.rank() + form.others().columns())
                .with(CoefficientCovariance.class, new LevelsCovariance(form, data, estimates))
                .deriving(Reweighting.class, Reweightings::efficient)
                .with(Refit.class, this);
    }

    /** Joint ML. Each annual relation is a pair of real ones, (p; q) and (−q; p), on z3 and z4. */
    Estimates estimate(ReducedRank data) {
        int size = data.size();

        List<double[]> columns = new ArrayList<>();
        for (int frequency = 0; frequency < ranks.size(); frequency++) {
            Matrix start = ranks.get(frequency) == size ? Matrix.identity(2 * size) : alone(data, frequency);
            for (int relation = 0; relation < ranks.get(frequency); relation++) {
                double[] column = new double[4 * size];
                System.arraycopy(start.column(relation), 0, column, frequency * size, width(frequency, size));
                columns.add(column);
                if (frequency == 2) {
                    columns.add(IntStream.range(0, 4 * size)
                            .mapToDouble(i -> i < 2 * size ? 0 : i < 3 * size ? -column[i + size] : column[i - size])
                            .toArray());
                }
            }
        }
        Matrix beta = Stacks.rows(columns, 4 * size).transpose();
        // With every other frequency free, a real one is a single reduced-rank regression.
        long reduced = ranks.stream().filter(rank -> rank < size).count();
        if (ranks.stream().allMatch(rank -> rank == 0 || rank == size) || (reduced == 1 && ranks.get(2) == size)) {
            return data.given(beta);
        }
        return data.given(switched(data, beta));
    }

    /** The frequencies of full rank are ordinary regressors, so the turns leave them out. */
    private Matrix switched(ReducedRank data, Matrix start) {
        int size = data.size();
        int[] frequencyOf = IntStream.range(0, 3)
                .flatMap(frequency -> IntStream.range(0, width(frequency, ranks.get(frequency)))
                        .map(relation -> frequency))
                .toArray();
        IntPredicate isReduced = level -> ranks.get(Math.min(level / size, 2)) < size;
        int[] levels = IntStream.range(0, 4 * size).filter(isReduced).toArray();
        int[] free = IntStream.range(0, 4 * size).filter(isReduced.negate()).toArray();
        int[] relations = IntStream.range(0, frequencyOf.length)
                .filter(relation -> ranks.get(frequencyOf[relation]) < size)
                .toArray();
        int cells = levels.length * relations.length;
        List<double[]> equations = new ArrayList<>();
        for (int cell = 0; cell < cells; cell++) {
            int relation = relations[cell / levels.length];
            int level = levels[cell % levels.length];
            if (Math.min(level / size, 2) != frequencyOf[relation]) {
                equations.add(AffineSpace.fixing(cells, cell, 0));
            } else if (frequencyOf[relation] == 2 && (relation - ranks.get(0) - ranks.get(1)) % 2 == 1) {
                double[] tie = AffineSpace.fixing(cells, cell, 0);
                tie[cell - levels.length + (level < 3 * size ? size : -size)] = level < 3 * size ? 1 : -1;
                equations.add(tie);
            }
        }
        Matrix found = new SwitchingAlgorithm(
                        ReducedRank.of(
                                Stacks.beside(data.others(), Stacks.columns(data.levels(), free)),
                                Stacks.columns(data.levels(), levels),
                                data.changes(),
                                data.observations()),
                        new Spaces(
                                AffineSpace.of(cells, equations).orElseThrow(),
                                Spaces.free(size * relations.length),
                                Optional.empty()))
                .maximise(Matrix.of(levels.length, relations.length, (i, j) -> start.get(levels[i], relations[j])))
                .beta();
        double[][] beta = Dense.rows(start);
        for (int cell = 0; cell < cells; cell++) {
            beta[levels[cell % levels.length]][relations[cell / levels.length]] =
                    found.get(cell % levels.length, cell / levels.length);
        }
        return Matrix.ofRows(beta);
    }

    private static int width(int frequency, int size) {
        return frequency == 2 ? 2 * size : size;
    }

    /** The canonical vectors of one frequency, with the others unrestricted. */
    private static Matrix alone(ReducedRank data, int frequency) {
        int size = data.size();
        int[] rest = IntStream.range(0, 4 * size)
                .filter(level -> Math.min(level / size, 2) != frequency)
                .toArray();
        return ReducedRank.of(
                        Stacks.beside(data.others(), Stacks.columns(data.levels(), rest)),
                        data.levels().block(0, frequency * size, data.levels().rows(), width(frequency, size)),
                        data.changes(),
                        data.observations())
                .canonical()
                .vectors();
    }
}
