package org.svarkit.common.groups;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.LocalShocks;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * y_t = c(s) + A_1(s) y_(t-1) + … + A_p(s) y_(t-p) + u_t with Var(u_t) = Σ(s), where s is the season of t, by Gaussian
 * ML (Kilian and Lütkepohl 2017, section 19.2.4).
 *
 * @param pooled the VAR without seasonal differences, which gives the lags, the terms and the weights of the dates
 */
public record PeriodicFit(LinearModel pooled, Set<Part> varying, GroupedFit bySeason) {
    public static final String OPTION = "What differs between the seasons.";
    public static final String ALL_PARTS = "[\"intercept\", \"slopes\", \"covariance\"]";

    /** What may differ between the seasons. */
    public enum Part {
        INTERCEPT,
        SLOPES,
        COVARIANCE
    }

    public static PeriodicFit of(LinearModel pooled, Collection<Part> varying) {
        Set<Part> parts = new TreeSet<>(varying);
        Sample sample = pooled.sample();
        List<GroupedFit.Group> groups = groups(pooled);
        IntStream intercept = parts.contains(Part.INTERCEPT) ? IntStream.of(0) : IntStream.empty();
        IntStream slopes = parts.contains(Part.SLOPES)
                ? IntStream.range(
                        sample.terms().size() - sample.excluded(),
                        groups.get(0).regressors().columns())
                : IntStream.empty();
        return new PeriodicFit(
                pooled,
                parts,
                GroupedFit.of(
                        groups, IntStream.concat(intercept, slopes).boxed().toList(), parts.contains(Part.COVARIANCE)));
    }

    /** The same specification, estimated on other values. */
    public PeriodicFit on(Sample other) {
        return of(pooled.on(other), varying);
    }

    public int seasons() {
        return bySeason.coefficients().size();
    }

    /** The season of a fitted row, from 0. */
    public int seasonAt(int fittedRow) {
        return pooled.sample()
                .dates()
                .get(pooled.sample().initialRows() + fittedRow)
                .season();
    }

    /** The season so many steps after another. */
    public int seasonAfter(int season, int steps) {
        return Math.floorMod(season + steps, seasons());
    }

    /** T/(T − k), by which ML understates the covariance. It matters here, since each season has few observations. */
    public double degreesOfFreedomFactor() {
        int observations = pooled.regression().observations();
        return observations / (observations - (double) bySeason.regressors());
    }

    /** [A_1(s) … A_p(s)]. */
    public Matrix slopes(int season) {
        Matrix all = bySeason.coefficients().get(season);
        int count = pooled.slopes().columns();
        return all.block(all.rows() - count, 0, count, pooled.size()).transpose();
    }

    /** [fitted date, variable]. At an excluded date it is all that the other terms leave. */
    public Matrix rawResiduals() {
        Sample sample = pooled.sample();
        Matrix regressors = Stacks.columns(
                LagRegression.rawRegressors(sample, pooled.lags()),
                pooled.regression().columns());
        Matrix targets = LagRegression.rawTargets(sample);
        return Matrix.of(
                sample.fittedRows(),
                pooled.size(),
                (t, i) -> targets.get(t, i)
                        - Subspaces.dot(
                                regressors.row(t),
                                bySeason.coefficients().get(seasonAt(t)).column(i)));
    }

    /**
     * Each season as the linear model that an identification scheme sees. Its responses are those of a shock in that
     * season, which pass through the slopes of the seasons that follow, so restrictions beyond impact hold exactly.
     *
     * @param factor multiplies the covariances
     */
    public List<LinearModel> seasonModels(double factor) {
        Matrix residuals = rawResiduals();
        Matrix cyclic = cyclicSlopes();
        int size = pooled.size();
        Matrix sumOfBlocks = Stacks.beside(
                Collections.nCopies(seasons(), Matrix.identity(size)).toArray(Matrix[]::new));
        Matrix placement = Stacks.columns(
                Matrix.identity(Coefficients.count(pooled.sample(), pooled.lags())),
                pooled.regression().columns());
        return IntStream.range(0, seasons())
                .mapToObj(season -> {
                    LinearModel own = Regime.linear(
                                    pooled.sample(),
                                    Algebra.times(
                                                    placement,
                                                    bySeason.coefficients().get(season))
                                            .transpose(),
                                    Algebra.scaled(
                                            factor, bySeason.covariances().get(season)))
                            .withResiduals(residuals);
                    if (!varying.contains(Part.SLOPES)) {
                        return own;
                    }
                    Matrix entry = Matrix.identity(cyclic.rows()).block(0, season * size, cyclic.rows(), size);
                    return own.with(
                            Loadings.class,
                            new Loadings(
                                    pooled.variables(),
                                    sumOfBlocks,
                                    Collections.nCopies(size, 0),
                                    Matrix.zeros(size, 0),
                                    Optional.of(new Loadings.States(cyclic, entry))));
                })
                .toList();
    }

    /**
     * The shocks of each season. Seasons with the same slopes and covariance share them.
     *
     * @param factor multiplies the covariances
     * @param estimates in a draw, the estimate's seasons; otherwise none
     */
    public List<Regime> identify(LocalShocks<?> scheme, double factor, List<Regime> estimates, RunContext context) {
        List<LinearModel> models = seasonModels(factor);
        if (varying.contains(Part.SLOPES) || varying.contains(Part.COVARIANCE)) {
            return Regime.identify(models, scheme, estimates, context);
        }
        Regime common = Regime.identify(models.subList(0, 1), scheme, estimates, context)
                .get(0);
        return models.stream()
                .map(model -> new Regime(
                        new StructuralModel(
                                model,
                                common.structure().shocks(),
                                common.structure().impact()),
                        common.impact()))
                .toList();
    }

    /**
     * The slopes of a VAR with constant coefficients and a block of states for each season, of which only the current
     * season's is not zero: at lag l, block s takes A_l(s) times block s − l.
     */
    private Matrix cyclicSlopes() {
        int size = pooled.size();
        int states = seasons() * size;
        double[][] rows = new double[states][states * pooled.lags()];
        for (int season = 0; season < seasons(); season++) {
            Matrix slopes = slopes(season);
            for (int lag = 1; lag <= pooled.lags(); lag++) {
                for (int i = 0; i < size; i++) {
                    System.arraycopy(
                            slopes.row(i),
                            (lag - 1) * size,
                            rows[season * size + i],
                            (lag - 1) * states + seasonAfter(season, -lag) * size,
                            size);
                }
            }
        }
        return Matrix.ofRows(rows);
    }

    /** The likelihood, the LR test of each seasonal difference, and the stability over a year. */
    public Findings report(RunContext context) {
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        for (Part part : varying) {
            Set<Part> others = new TreeSet<>(varying);
            others.remove(part);
            tests.put("common " + part.name().toLowerCase(Locale.ROOT), bySeason.against(of(pooled, others).bySeason));
        }
        if (varying.size() > 1) {
            tests.put("all common", bySeason.against(of(pooled, Set.of()).bySeason));
        }
        double root = Companion.eigenvalues(IntStream.range(0, seasons())
                        .mapToObj(season -> Companion.matrix(slopes(season)))
                        .reduce((earlier, later) -> Algebra.times(later, earlier))
                        .orElseThrow())
                .get(0)
                .modulus();
        if (root >= 1) {
            context.warn(
                    "explosive-periodic-model",
                    "The periodic VAR is not stable over a year, so its responses do not die out. Model changes, or let fewer parts vary.");
        }
        return Findings.EMPTY
                .with("log_likelihood", bySeason.logLikelihood())
                .with("largest_yearly_root", root)
                .with("tests", TestStatistic.table("LR tests of the seasonal differences", tests));
    }

    /** [season][observation of the regression]. */
    public static int[][] observationsBySeason(LinearModel model) {
        Timeline dates = model.sample().fittedDates();
        int[] rows = model.regression().rows();
        return IntStream.range(0, dates.frequency().seasons())
                .mapToObj(season -> IntStream.range(0, rows.length)
                        .filter(t -> dates.get(rows[t]).season() == season)
                        .toArray())
                .toArray(int[][]::new);
    }

    private static List<GroupedFit.Group> groups(LinearModel model) {
        Sample sample = model.sample();
        if (sample.dates().frequency().seasons() == 1
                || model.lags() == 0
                || !sample.hasConstant()
                || sample.terms().stream()
                        .anyMatch(term -> term.series().isEmpty() && term.name().startsWith("season "))) {
            throw new InputException(
                    "a periodic VAR needs quarterly or monthly data, and a model with lags and a constant but no seasonal terms.");
        }
        Matrix regressors = model.regression().regressors();
        Matrix targets = model.regression().targets();
        int[][] members = observationsBySeason(model);
        int fewest = Arrays.stream(members).mapToInt(own -> own.length).min().orElseThrow();
        if (fewest < regressors.columns() + model.size()) {
            throw new InputException("each season needs " + (regressors.columns() + model.size())
                    + " observations, and has " + fewest + ". Use fewer lags or variables.");
        }
        return Arrays.stream(members)
                .map(own -> GroupedFit.Group.of(regressors, targets, own))
                .toList();
    }
}
