package org.svarkit.bootstrap;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Debiasing;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StatisticalShocks;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.bootstrap.bands.BandLayout;
import org.svarkit.bootstrap.bands.JointBands;
import org.svarkit.bootstrap.bands.Matching;
import org.svarkit.bootstrap.bands.PointwiseIntervals;
import org.svarkit.bootstrap.bands.Shotgun;
import org.svarkit.bootstrap.options.Bias;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.numerics.statistics.Bands;
import org.svarkit.numerics.statistics.RunningQuantiles;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** What every bootstrap does with its scheme: estimate the bias, draw, and make bands. */
record Bootstrap(ResamplingScheme scheme, BootstrapOptions options) {
    /** A band's end needs a few draws beyond it to mean anything. */
    private static final int FEWEST_IN_A_TAIL = 5;

    private static final int MANY_DRAWS = 8192;
    private static final double SHARE_OF_MEMORY = 0.45;

    static final String STAGE = "bootstrap";

    /** Bias adjustment and draws within draws need replicates that are samples of their own. */
    static void requireRecursive(boolean recursive, BootstrapOptions options) {
        if (!recursive && options.bias() != Bias.NONE) {
            throw new InputException(
                    "bias",
                    "only a recursive design reproduces the bias that comes from estimated lags. Use one, or drop this option.");
        }
        if (!recursive && (options.interval().isStudentised() || options.interval() == Interval.WALD_RESPONSES)) {
            throw new InputException(
                    "interval",
                    "this interval estimates a variance from each draw's own sample, which only a recursive design has. Use one, or another interval.");
        }
    }

    Inference.Outcome infer(FittedAnalysis analysis, RunContext context) {
        LinearModel model = linear(analysis.subject());
        if ((options.bias() == Bias.BOOTSTRAP || options.interval() == Interval.WALD)
                && !SamplingTheory.refit(model).keepsLags()) {
            throw new InputException(
                    "a bias by bootstrap and the interval wald compare coefficients across draws, which then need one lag order. Drop model.lags.in_draws, or use \"bias\": \"pope\".");
        }
        if (options.bias() != Bias.NONE
                && !model.slopes().equals(analysis.subject().linearEstimate().slopes())) {
            throw new InputException(
                    "bias",
                    "the identification estimates the lag coefficients anew, which would undo the adjustment. Set identification.coefficients to \"kept\", or drop this option.");
        }
        Findings parameters = options.bias().parameters(analysis, options.biasDraws(), context);
        BandLayout layout = BandLayout.of(analysis, options.bias().remove(model, parameters), options);
        Stage stage = new Stage(STAGE, parameters.withAll(layout.parameters()));
        Optional<RunningQuantiles> running = runningQuantiles(analysis, context);
        Draws draws = running.isPresent()
                ? analysis.drawPast(stage, options.draws(), running.get())
                : analysis.draw(stage, options.draws());
        return bands(analysis, draws, running, layout, options, context);
    }

    /** Many draws of which only quantiles are wanted need not be stored. */
    private Optional<RunningQuantiles> runningQuantiles(FittedAnalysis analysis, RunContext context) {
        int width = analysis.statistics().stream()
                .mapToInt(statistic -> statistic.estimate().size())
                .sum();
        double[] ends = Bands.ends(options.levels());
        double bytes = RunningQuantiles.bytes(options.draws()) * ends.length;
        boolean pays = options.draws() >= MANY_DRAWS
                && bytes < Double.BYTES * (double) options.draws()
                && bytes * width < SHARE_OF_MEMORY * context.memory();
        return pays
                        && options.interval() == Interval.PERCENTILE
                        && options.shotgun() == 0
                        && options.shapes().isEmpty()
                        && analysis.statistics().stream().noneMatch(Matching::isRecord)
                ? Optional.of(new RunningQuantiles(options.draws(), width, ends))
                : Optional.empty();
    }

    static Inference.Outcome bands(
            FittedAnalysis analysis, Draws draws, BandLayout layout, BootstrapOptions options, RunContext context) {
        return bands(analysis, draws, Optional.empty(), layout, options, context);
    }

    private static Inference.Outcome bands(
            FittedAnalysis analysis,
            Draws draws,
            Optional<RunningQuantiles> running,
            BandLayout layout,
            BootstrapOptions options,
            RunContext context) {
        analysis.bandsFrom(draws);
        if (analysis.subject()
                .estimate()
                .flatMap(model -> model.facet(Debiasing.class))
                .isPresent()) {
            context.warn(
                    "lasso-bands",
                    "The penalty shrinks every draw again, and the bootstrap is not consistent where slopes are zero or small."
                            + " The bands show how the estimate varies, but lie too near zero and do not have their stated coverage. For valid bands use the inference 'delta'.");
        }
        if (draws.count() * (1 - options.widest()) / 2 < FEWEST_IN_A_TAIL - 1e-9) {
            context.warn(
                    "few-draws",
                    draws.count() + " draws are too few for a band of level " + options.widest()
                            + ". Raise inference.draws to at least "
                            + Math.round(2 * FEWEST_IN_A_TAIL / (1 - options.widest()))
                            + ", and to some thousands for work you publish.");
        }
        PointwiseIntervals pointwise = new PointwiseIntervals(analysis, draws, layout, options, context);
        JointBands joint = new JointBands(draws, layout, options, context);
        Shotgun shotgun = new Shotgun(draws, options);
        Findings arrays = Findings.EMPTY;
        Findings summary = draws.summary();
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            if (Matching.isRecord(statistic)) {
                LabelledArray shares = Matching.shares(statistic, draws, context);
                summary = summary.with("reordered_share", shares.get("reordered"))
                        .with("ambiguous_share", shares.get("ambiguous"));
                arrays = arrays.with(statistic.path(), shares);
                continue;
            }
            List<int[]> members = List.of();
            if (layout.isJoint(statistic)) {
                JointBands.Result result = joint.of(statistic);
                arrays = arrays.withAll(result.findings());
                members = result.members();
            } else {
                LabelledArray estimate = statistic.estimate();
                arrays = arrays.withAll(running.flatMap(quantiles -> quantiles.of(statistic.offset(), estimate.size()))
                        .map(ends -> Findings.of(
                                statistic.path(), estimate.withBands(Bands.between(options.levels(), ends))))
                        .orElseGet(() -> pointwise.of(statistic)));
            }
            arrays = arrays.withAll(shotgun.of(statistic, members));
        }
        shotgun.requireAllUsed();
        return new Inference.Outcome(summary, arrays);
    }

    Sampler sampler(Subject estimate, Stage stage) {
        return new BootstrapSampler(linear(estimate), stage, scheme, options);
    }

    /** The model that generates the samples: the estimate, or what a statistical identification made of it. */
    static LinearModel linear(Subject subject) {
        LinearModel model = subject.linearEstimate();
        return subject.structure()
                .filter(found -> found.model().facet(StatisticalShocks.class).isPresent())
                .map(StructuralModel::model)
                .orElse(model);
    }
}
