package org.svarkit.projections.movingaverage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.ChainReport;
import org.svarkit.common.chains.Chains;
import org.svarkit.common.chains.States;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/** Responses estimated directly, under a prior on them (Kilian and Lütkepohl 2017, section 13.7.2). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=structural-moving-average", Method.FORMER_PROVIDER + "=org.svarkit.bayes"})
public final class MovingAverageResponses implements Output<MovingAverageResponses.Options> {
    private static final int MOST_RESPONSES = 1500;
    private static final double USUAL_SPREAD = 0.5;

    /** Chains start at this share of the prior's spread: apart, but seldom beyond a flip of a root. */
    private static final double START_SPREAD = 0.3;

    public record Belief(
            @Option("The variable that responds.") String variable,

            @Option("The shock; its size is such that it raises its own variable by 1 on impact.")
            String shock,

            @Option(value = "The prior mean at horizons 0, 1, …; the last holds for the rest.", byDefault = "[0]")
            List<Double> means,

            @Option(
                    value =
                            "The prior standard deviations, likewise; 0 fixes a response. Default: half the ratio of the two variables' standard deviations.",
                    min = 0)
            Optional<List<Double>> sds,

            @Option(value = "The correlation of neighbouring horizons.", min = 0, max = 0.9999)
            Optional<Double> smoothness) {
        public Belief {
            if (means.isEmpty() || sds.filter(List::isEmpty).isPresent()) {
                throw new InputException(means.isEmpty() ? "means" : "sds", "give at least one number.");
            }
        }
    }

    public record Options(
            @Option(
                    value = "The series, which must be stationary. Their means are removed.",
                    refers = Option.Refers.SERIES)
            List<String> variables,

            @Option("One shock for each variable, which it raises on impact.")
            List<String> shocks,

            @Option(
                    value = "The order of the moving average: responses are 0 after this horizon.",
                    byDefault = "12",
                    min = 0,
                    max = 200)
            int horizon,

            @Option("The prior of each response that you have beliefs about. The others have mean 0.")
            List<Belief> beliefs,

            @Option(
                    value = "The correlation of neighbouring horizons, where a belief gives none.",
                    byDefault = "0.9",
                    min = 0,
                    max = 0.9999)
            double smoothness,

            @Option(
                    value =
                            "The prior median of each shock's impact on its own variable. Default: half that variable's standard deviation.",
                    min = Double.MIN_NORMAL)
            Optional<List<Double>> sizes,

            @Option(value = "The prior standard deviation of the logs of these impacts.", byDefault = "1", min = 0)
            double sizeSd,

            @Option(value = "The number of draws to keep.", byDefault = "2000", min = 20, max = 1_000_000)
            int draws,

            @Option(value = "The probability of each band.", byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(value = "", inline = true) ChainOptions chains) {
        public Options {
            Band.checkLevels(levels);
            Names.requireDistinct("shocks", shocks);
            Names.requireDistinct(
                    "beliefs",
                    beliefs.stream()
                            .map(belief -> belief.variable() + " to " + belief.shock())
                            .toList());
            if (shocks.size() != variables.size()
                    || sizes.filter(given -> given.size() != variables.size()).isPresent()) {
                throw new InputException(
                        shocks.size() == variables.size() ? "sizes" : "shocks",
                        "give one for each of the " + variables.size() + " variables.");
            }
            if ((long) variables.size() * variables.size() * (horizon + 1) > MOST_RESPONSES) {
                throw new InputException(
                        "horizon",
                        "there would be more than " + MOST_RESPONSES
                                + " responses to estimate. Use fewer horizons or variables.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The posterior of responses that have a prior of their own, with no VAR, so that shocks need not be recoverable from past data. The data fix only the autocovariances; all else stays as the prior has it.",
                "Plagborg-Møller (2019); Kilian and Lütkepohl (2017), section 13.7.2",
                "{\"method\": \"structural-moving-average\", \"variables\": [\"growth\", \"inflation\"], \"shocks\": [\"demand\", \"cost\"], \"horizon\": 6, \"beliefs\": [{\"variable\": \"inflation\", \"shock\": \"demand\", \"means\": [0.3], \"sds\": [0.1]}]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        beliefs(options, values(options, outline.data()));
        return options;
    }

    private static Matrix values(Options options, Dataset data) {
        Matrix values = Algebra.centred(new Design(options.variables(), List.of(), List.of(), 0)
                .sample(data, 0)
                .values());
        if (values.rows() < 4 * (options.horizon() + 1)) {
            throw new InputException(
                    "horizon",
                    "Whittle's likelihood needs a sample far longer than the horizon, and there are " + values.rows()
                            + " dates. Use at most " + (values.rows() / 4 - 1) + ".");
        }
        return values;
    }

    private static ResponseBeliefs beliefs(Options options, Matrix values) {
        int size = values.columns();
        int terms = options.horizon() + 1;
        double[] deviations = IntStream.range(0, size)
                .mapToDouble(i -> Subspaces.length(values.column(i)) / Math.sqrt(values.rows()))
                .toArray();
        double[] means = new double[size * size * terms];
        double[] spreads = new double[means.length];
        Arrays.setAll(
                spreads, cell -> USUAL_SPREAD * deviations[cell / terms / size] / deviations[cell / terms % size]);
        double[] smoothness = new double[size * size];
        Arrays.fill(smoothness, options.smoothness());
        for (Belief belief : options.beliefs()) {
            int path = Names.indexOf("beliefs", "variable", belief.variable(), options.variables()) * size
                    + Names.indexOf("beliefs", "shock", belief.shock(), options.shocks());
            smoothness[path] = belief.smoothness().orElse(options.smoothness());
            for (int lag = 0; lag < terms; lag++) {
                means[path * terms + lag] = at(belief.means(), lag);
                spreads[path * terms + lag] =
                        belief.sds().isPresent() ? at(belief.sds().get(), lag) : spreads[path * terms + lag];
            }
        }
        for (int i = 0; i < size; i++) {
            means[(i * size + i) * terms] = 1;
            spreads[(i * size + i) * terms] = 0;
        }
        double[] sizes = IntStream.range(0, size)
                .mapToDouble(j -> options.sizes().map(given -> given.get(j)).orElse(USUAL_SPREAD * deviations[j]))
                .toArray();
        return new ResponseBeliefs(means, spreads, smoothness, sizes, options.sizeSd());
    }

    private static double at(List<Double> path, int lag) {
        return path.get(Math.min(lag, path.size() - 1));
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Matrix values = values(options, context.data());
        ResponseBeliefs beliefs = beliefs(options, values);
        LabelledArray shape = LabelledArray.of(
                beliefs.means(),
                new Axis("variable", options.variables()),
                new Axis("shock", options.shocks()),
                Axis.range("horizon", 0, options.horizon()));
        Posterior.Gibbs chain =
                new Chain(values, beliefs, shape, options.chains().burnIn());
        States states = Chains.run(chain, options.draws(), options.chains(), context);
        RandomGenerator random = context.random();
        List<double[]> prior = Stream.generate(() -> Variates.normals(beliefs.dimension(), random))
                .limit(options.draws())
                .toList();
        return Findings.EMPTY
                .with(
                        "estimate",
                        summary(shape, beliefs, states.rows(), options.levels())
                                .shownAs(Chart.LINES, "Responses of the structural moving average: posterior medians"))
                .with(
                        "prior",
                        summary(shape, beliefs, prior, options.levels())
                                .shownAs(Chart.LINES, "The same under the prior"))
                .with("chain", ChainReport.of(chain, states, context));
    }

    private static LabelledArray summary(
            LabelledArray shape, ResponseBeliefs beliefs, List<double[]> states, List<Double> levels) {
        return Summaries.medians(
                states.stream().map(beliefs::responses).toList(),
                (responses, cell) -> responses[cell],
                levels,
                shape.axes().toArray(Axis[]::new));
    }

    private record Chain(Matrix values, ResponseBeliefs beliefs, LabelledArray shape, int burnIn)
            implements Posterior.Gibbs {
        @Override
        public String name(int cell) {
            return cell < shape.size()
                    ? "response(" + String.join(", ", shape.labels(cell)) + ")"
                    : "the size of " + shape.axes().get(1).label(cell - shape.size());
        }

        @Override
        public double[] start(RandomGenerator random) {
            return Arrays.stream(Variates.normals(beliefs.dimension(), random))
                    .map(normal -> START_SPREAD * normal)
                    .toArray();
        }

        @Override
        public BiConsumer<double[], RandomGenerator> sweeper() {
            Whittle likelihood = new Whittle(values, beliefs.terms());
            return new Hamiltonian(
                    (state, gradient) -> beliefs.logPosterior(likelihood, state, gradient),
                    beliefs.dimension(),
                    burnIn);
        }

        @Override
        public boolean learns() {
            return true;
        }
    }
}
