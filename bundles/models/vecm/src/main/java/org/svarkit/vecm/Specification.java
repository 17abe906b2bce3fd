package org.svarkit.vecm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.lanes.LaneBatch;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Concentrated;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.vecm.fit.ErrorCorrectionForm;
import org.svarkit.vecm.fit.RestrictedGls;
import org.svarkit.vecm.fit.Spaces;
import org.svarkit.vecm.fit.SwitchingAlgorithm;

/**
 * A VECM to fit, to the data or to a replicate. It is also the facet by which this bundle's tests know the model.
 *
 * @param restricted the positions of the sample's terms that enter only the relations
 * @param pivots the variables whose block of β is the identity
 * @param spaces empty if only that normalisation is imposed
 * @param start for restricted ML in a draw, the estimate's β
 */
record Specification(
        ErrorCorrectionForm form,
        List<Integer> restricted,
        List<Integer> pivots,
        VecmEstimator.Estimation estimation,
        Optional<Spaces> spaces,
        Optional<Matrix> start)
        implements Refit {
    private static final int ROTATED_STARTS = 5;

    int rank() {
        return pivots.size();
    }

    /** @throws InputException unless the model is a VECM */
    static Specification of(LinearModel model) {
        return model.facet(Specification.class)
                .orElseThrow(
                        () -> new InputException(
                                "this tests the estimated loadings and relations of an error-correction model. Use the model 'vecm'."));
    }

    Specification startingFrom(Matrix beta) {
        return new Specification(form, restricted, pivots, estimation, spaces, Optional.of(beta));
    }

    /** The same model with these relations as known ones. */
    Specification holding(Estimates estimates) {
        double[] beta = estimates.beta().transpose().toArray();
        AffineSpace known = AffineSpace.of(
                        beta.length,
                        IntStream.range(0, beta.length)
                                .mapToObj(cell -> AffineSpace.fixing(beta.length, cell, beta[cell]))
                                .toList())
                .orElseThrow();
        Spaces held = new Spaces(
                known,
                spaces.map(Spaces::alpha)
                        .orElseGet(() -> Spaces.free(estimates.alpha().rows() * rank())),
                spaces.flatMap(Spaces::gamma));
        return new Specification(form, restricted, pivots, estimation, Optional.of(held), Optional.empty());
    }

    @Override
    public LinearModel fit(Sample sample) {
        return fit(sample, form.data(sample));
    }

    /** Restrictions on Γ need the whole regression; all else follows from Π alone. */
    @Override
    public Batch batch(LinearModel generator) {
        if (spaces.flatMap(Spaces::gamma).isPresent()) {
            return Refit.super.batch(generator);
        }
        Matrix combinations = form.longRun();
        Matrix atRest = Algebra.crossProduct(combinations, form.base());
        return new LaneBatch(generator, form.lags(), this, combinations, (sample, free) -> fit(sample, free, atRest));
    }

    /** @param atRest the combinations of the coefficients where Π is zero */
    private LinearModel fit(Sample sample, Concentrated free, Matrix atRest) {
        Matrix factor = free.regression().factor();
        Matrix levels = factor.block(0, 0, factor.rows(), atRest.rows());
        Matrix changes = Algebra.minus(
                factor.block(0, atRest.rows(), factor.rows(), atRest.columns()), Algebra.times(levels, atRest));
        Estimates estimates =
                estimate(new ReducedRank(Matrix.zeros(factor.rows(), 0), levels, changes, sample.fittedRows()), sample);
        Matrix coefficients = free.given(Algebra.plus(
                        atRest,
                        Algebra.times(estimates.beta(), estimates.alpha().transpose())))
                .coefficients();
        return cointegrated(
                LagRegression.model(
                                sample,
                                coefficients,
                                new LinearModel.Covariance(estimates.covariance(), sample.fittedRows(), regressors()))
                        .deriving(
                                CoefficientCovariance.class,
                                model -> fit(sample)
                                        .facet(CoefficientCovariance.class)
                                        .orElseThrow()),
                estimates);
    }

    /** Engle and Granger's β comes from another regression than the model's. */
    @Override
    public Optional<OnRows> onRows() {
        return estimation == VecmEstimator.Estimation.ENGLE_GRANGER
                ? Optional.empty()
                : Optional.of((sample, x, y) -> fit(sample, form.data(x, y)));
    }

    private LinearModel fit(Sample sample, ReducedRank data) {
        return model(sample, data, estimate(data, sample));
    }

    Estimates estimate(ReducedRank data, Sample sample) {
        if (spaces.isEmpty()) {
            return unrestricted(data, sample);
        }
        Spaces imposed = spaces.get();
        SwitchingAlgorithm switching = new SwitchingAlgorithm(data, imposed);
        boolean known = imposed.beta().dimension() == 0;
        Matrix beta = known
                ? Matrix.rowMajor(
                                rank(), data.levels().columns(), imposed.beta().origin())
                        .transpose()
                : start.filter(given -> estimation == VecmEstimator.Estimation.ML)
                        .orElseGet(() -> unrestricted(data, sample).beta());
        if (estimation != VecmEstimator.Estimation.ML) {
            return rescaled(
                    switching.given(
                            imposed.beta().contains(beta.transpose().toArray()) ? beta : switching.restricted(beta)),
                    imposed);
        }
        List<Matrix> starts = new ArrayList<>(List.of(beta));
        RandomGenerator random = new Random(1);
        for (int more = 0; more < ROTATED_STARTS && !known && start.isEmpty() && rank() > 1; more++) {
            starts.add(Algebra.times(beta, Matrix.of(rank(), rank(), (i, j) -> random.nextGaussian())));
        }
        try {
            return rescaled(switching.best(starts), imposed);
        } catch (NoSolutionException lost) {
            return normalisedAfterwards(data, imposed, beta).orElseThrow(() -> lost);
        }
    }

    /**
     * The maximum with β free, if it meets the restrictions once it is normalised. A normalised relation cannot reach a maximum that lies
     * beyond a zero of its pivot: it grows without end on the way.
     */
    private Optional<Estimates> normalisedAfterwards(ReducedRank data, Spaces imposed, Matrix beta) {
        Spaces loose = new Spaces(Spaces.free(beta.rows() * rank()), imposed.alpha(), imposed.gamma());
        try {
            return new SwitchingAlgorithm(data, loose)
                    .maximise(beta)
                    .normalised(pivots)
                    .filter(imposed::contain);
        } catch (NoSolutionException lost) {
            return Optional.empty();
        }
    }

    private Estimates unrestricted(ReducedRank data, Sample sample) {
        return switch (estimation) {
            case BAYESIAN, ML, TWO_STEP -> johansen(data);
            case GLS -> feasibleGls(data);
            case ENGLE_GRANGER -> data.given(staticRegression(sample));
        };
    }

    Estimates johansen(ReducedRank data) {
        return data.given(data.canonical().leading(rank()))
                .normalised(pivots)
                .orElseThrow(() -> new NoSolutionException(
                        "The relations cannot be normalised on these variables. List others under 'normalise'."));
    }

    /** Kilian and Lütkepohl (2017), equation 3.2.14: α stays at the pivots' columns of the least-squares Π. */
    private Estimates feasibleGls(ReducedRank data) {
        int levels = data.levels().columns();
        ReducedRank net = data.concentrated();
        Estimates first = net.given(Matrix.identity(levels));
        Matrix alpha =
                Stacks.columns(first.alpha(), pivots.stream().mapToInt(j -> j).toArray());
        RestrictedGls gls = new RestrictedGls(
                net.changes(),
                first.covariance(),
                List.of(new RestrictedGls.Block(alpha, net.levels(), normalisation(levels))));
        return data.given(alpha, gls.coefficients(0).transpose());
    }

    AffineSpace normalisation(int levels) {
        return AffineSpace.of(levels * rank(), Spaces.identityIn(pivots, levels))
                .orElseThrow();
    }

    /** Engle and Granger (1987): the pivot on the other current levels and the deterministic terms. */
    private Matrix staticRegression(Sample sample) {
        int size = sample.variables().size();
        int pivot = pivots.get(0);
        int[] rest = IntStream.range(0, size).filter(j -> j != pivot).toArray();
        List<Term> terms = Stream.concat(
                        restricted.stream(),
                        IntStream.range(0, sample.terms().size()).boxed().filter(term -> !restricted.contains(term)))
                .map(sample.terms()::get)
                .filter(term -> term.series().isEmpty())
                .toList();
        // A restricted term stands beside y_(t-1) in the model, so it is read one row later here.
        Matrix given = Matrix.of(
                sample.dates().size(),
                terms.size(),
                (t, j) -> terms.get(j).values().applyAsDouble(j < restricted.size() ? t + 1 : t));
        Matrix slopes = LeastSquares.of(
                        Stacks.beside(Stacks.columns(sample.values(), rest), given),
                        Stacks.columns(sample.values(), pivot))
                .coefficients();
        return Matrix.of(size + restricted.size(), 1, (i, j) -> i == pivot ? 1 : -slopes.get(i < pivot ? i : i - 1, 0));
    }

    /** Normalises as far as the restrictions allow: to the identity, or else each relation to a leading 1. */
    private Estimates rescaled(Estimates estimates, Spaces imposed) {
        Matrix beta = estimates.beta();
        return estimates
                .normalised(pivots)
                .filter(imposed::contain)
                .or(() -> estimates
                        .over(Matrix.of(rank(), rank(), (i, j) -> i == j ? beta.get(leading(beta, j), j) : 0))
                        .filter(imposed::contain))
                .orElse(estimates);
    }

    private int leading(Matrix beta, int relation) {
        return IntStream.concat(IntStream.of(pivots.get(relation)), IntStream.range(0, beta.rows()))
                .filter(row -> beta.get(row, relation) != 0)
                .findFirst()
                .orElse(0);
    }

    /** The restrictions, with whatever the normalisation of these estimates has fixed besides. */
    Spaces asNormalised(Estimates estimates) {
        int levels = estimates.beta().rows();
        double[] elements = estimates.beta().transpose().toArray();
        Spaces imposed = spaces.orElseGet(() ->
                new Spaces(normalisation(levels), Spaces.free(estimates.alpha().rows() * rank()), Optional.empty()));
        List<double[]> equations = new ArrayList<>();
        for (int k = 0; k < imposed.beta().equations().rows(); k++) {
            double[] equation = Arrays.copyOf(imposed.beta().equations().row(k), elements.length + 1);
            equation[elements.length] = Subspaces.dot(imposed.beta().origin(), equation);
            equations.add(equation);
        }
        IntStream.range(0, elements.length)
                .filter(cell -> elements[cell] == 0 || Math.abs(elements[cell] - 1) < 1e-14)
                .forEach(cell -> equations.add(AffineSpace.fixing(elements.length, cell, Math.rint(elements[cell]))));
        return new Spaces(
                AffineSpace.of(elements.length, equations).orElse(imposed.beta()), imposed.alpha(), imposed.gamma());
    }

    LinearModel model(Sample sample, ReducedRank data, Estimates estimates) {
        int size = data.size();
        return cointegrated(
                form.model(sample, estimates, regressors())
                        .with(
                                CoefficientCovariance.class,
                                new LevelsCovariance(
                                        form,
                                        spaces,
                                        data,
                                        estimates,
                                        size * (size - rank()) + restrictionsOnShortRun())),
                estimates);
    }

    private int restrictionsOnShortRun() {
        return spaces.map(imposed -> imposed.alpha().equations().rows()
                        + imposed.gamma().map(gamma -> gamma.equations().rows()).orElse(0))
                .orElse(0);
    }

    /** The free coefficients of an equation, on average. */
    private double regressors() {
        return rank()
                + form.others().columns()
                - (double) restrictionsOnShortRun() / form.base().columns();
    }

    private LinearModel cointegrated(LinearModel levels, Estimates estimates) {
        Matrix beta = estimates.beta().block(0, 0, levels.size(), rank());
        Matrix termBeta = Algebra.times(
                form.levels()
                        .block(
                                0,
                                0,
                                levels.sample().terms().size(),
                                form.levels().columns()),
                estimates.beta());
        return Granger.withErrors(levels, beta, termBeta)
                .with(Refit.class, this)
                .with(Specification.class, this);
    }
}
