package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.Scales;

/** The posterior of a factor model: starts a {@link FactorChain} from the two-step estimate, and turns its states into models. */
final class OneStepFactors {
    private final FactorSystem system;
    private final double[][] rows;
    private final FactorChain chain;

    /** From the sampler's variables to the model's, whose observed series have their own units. */
    private final Basis.Turn units;

    private final List<String> anchors;

    /** @param slow the series that do not load on the observed ones, if the model has such a group */
    private OneStepFactors(FactorSystem system, Factors.Extraction twoSteps, int[] slow) {
        this.system = system;
        rows = system.rows();
        FactorPrior prior = system.options().prior().orElseThrow();
        StandardisedPanel panel = system.panel();
        Factors guess = twoSteps.of(rows);
        int factors = system.basis().places().length;
        int size = guess.values().columns();
        int[] chosen = prior.anchors()
                .map(names -> Names.indicesOf("prior.anchors", "series in the panel", names, panel.names()))
                .orElseGet(() -> bestAnchors(
                        guess,
                        factors,
                        slow.length > 0
                                ? slow
                                : IntStream.range(0, panel.size()).toArray()));
        anchors = Arrays.stream(chosen).mapToObj(panel.names()::get).toList();
        int[] free = IntStream.range(0, panel.size())
                .map(i -> Arrays.binarySearch(slow, i) < 0 ? size : factors)
                .toArray();
        Arrays.stream(chosen).forEach(i -> free[i] = 0);
        Matrix centred = Algebra.centred(guess.values());
        double[] deviations = IntStream.range(0, size)
                .mapToDouble(j -> j < factors ? 1 : Math.sqrt(Vectors.meanSquare(centred.column(j))))
                .toArray();
        double[] means = Algebra.columnMeans(guess.values());
        Arrays.fill(means, 0, factors, 0);
        units = new Basis.Turn(Matrix.of(size, size, (i, j) -> i == j ? deviations[i] : 0), means);
        Matrix common = guess.measurement().common(guess.values());
        Sample start = system.layout()
                .withValues(Matrix.of(
                        rows.length,
                        size,
                        (t, j) -> j < factors ? common.get(t, chosen[j]) : centred.get(t, j) / deviations[j]));
        int lags = system.options().lags();
        chain = new FactorChain(
                start,
                lags,
                PanelObservations.of(panel.rows()),
                new FactorChain.Normalisation(panel.names(), chosen, free),
                prior,
                Scales.variances(start, Math.max(1, Math.min(lags, rows.length / 4)), rows.length));
    }

    /** Refuses what the sampler has no place for, before anything is estimated. */
    static void check(FactorSystem system) {
        system.options().prior().ifPresent(prior -> {
            int factors = system.basis().places().length;
            if (factors == 0) {
                throw new InputException("prior", "without factors this is a Bayesian VAR. Use the model bvar.");
            }
            if (system.options().panel().scaling() != PanelOptions.Scaling.STANDARD) {
                throw new InputException("scaling", "the prior is stated for standardised series. Remove this key.");
            }
            if (!system.layout().hasConstant()) {
                throw new InputException("deterministic", "with a prior the VAR needs a constant. Add it.");
            }
            if (prior.anchors().filter(names -> names.size() != factors).isPresent()) {
                throw new InputException(
                        "prior.anchors", "name " + factors + " series of the panel, one for each factor.");
            }
        });
    }

    static LinearModel estimate(FactorSystem system, Factors.Extraction twoSteps, int[] slow, RunContext context) {
        Stream.of("reestimate", "idiosyncratic")
                .forEach(option -> context.ignores(option, "it is for a bootstrap, and the model has a prior"));
        OneStepFactors posterior = new OneStepFactors(system, twoSteps, slow);
        Drawn mean =
                posterior.drawn(system.options().prior().orElseThrow().pilot().means(posterior.chain, context));
        LinearModel model = system.reported(mean.shown(), mean.var(), mean.factors(), context);
        return model.with(
                        Posterior.class,
                        new ChainDraws(
                                posterior.chain,
                                (state, random) -> posterior.drawn(state).shown()))
                .withDetails(model.details()
                        .with("estimate", "the means of a short chain")
                        .with("anchors", Names.list(posterior.anchors)));
    }

    private record Drawn(LinearModel var, Factors factors, LinearModel shown) {}

    private Drawn drawn(double[] cells) {
        FactorState state = chain.read(cells);
        Matrix loadings = Matrix.ofRows(state.loadings());
        LinearModel var = units.of(state.var());
        Factors factors = units.of(new Factors(
                state.var().sample().values(),
                new Measurement(loadings),
                Optional.of(new FactorParameters(
                        loadings,
                        Arrays.stream(state.variances()).boxed().toList(),
                        state.var().slopes(),
                        state.var().covariance())),
                Findings.EMPTY));
        if (system.named().length > 0) {
            Basis.Turn turn = system.basis().turn(factors, Optional.empty());
            var = turn.of(var);
            factors = turn.of(factors);
        }
        return new Drawn(var, factors, system.shown(var, factors, () -> rows));
    }

    /** One after the other, the series whose common component adds most to the observed series and to the anchors so far. */
    private static int[] bestAnchors(Factors guess, int factors, int[] among) {
        Matrix common = guess.measurement().common(guess.values());
        double[][] left = Arrays.stream(among).mapToObj(common::column).toArray(double[][]::new);
        List<double[]> observed = Arrays.asList(
                        Dense.rows(Algebra.centred(guess.values()).transpose()))
                .subList(factors, guess.values().columns());
        remove(left, observed);
        int[] anchors = new int[factors];
        for (int k = 0; k < factors; k++) {
            int best = IntStream.range(0, left.length)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> Vectors.meanSquare(left[i])))
                    .orElseThrow();
            anchors[k] = among[best];
            remove(left, List.of(left[best].clone()));
        }
        return anchors;
    }

    private static void remove(double[][] targets, List<double[]> regressors) {
        for (double[] target : targets) {
            double[] slopes = Vectors.regress(target, regressors);
            IntStream.range(0, slopes.length)
                    .forEach(j -> Dense.add(target, -slopes[j], regressors.get(j), 0, target.length));
        }
    }
}
