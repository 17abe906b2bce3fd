package org.svarkit.instruments;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.algebra.ZeroCoefficients;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.TestStatistic;

/** What an instrument tells of a shock's importance when the shock need not be invertible (Plagborg-Møller and Wolf 2022). */
@Component(service = Output.class, property = Method.NAME + "=variance-bounds")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VarianceBounds implements Output<VarianceBounds.Options> {
    private static final Axis ENDS = new Axis("bound", List.of("lower", "upper"));

    public record Options(
            @Option(value = "The instrument, which is one of the model's variables.", refers = Option.Refers.VARIABLE)
            String instrument,

            @Option(value = "The last step of the variance shares; 1 is impact.", byDefault = "20", min = 1, max = 1000)
            int horizon) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bounds on the variance shares and the degree of invertibility of an instrument's shock, with a test of invertibility. The instrument is a variable of the VAR.",
                "Plagborg-Møller and Wolf (2022)",
                "{\"method\": \"variance-bounds\", \"instrument\": \"rate\", \"horizon\": 20}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "its bounds follow from the autocovariances of a linear moving average. Use variance-decomposition.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = ExtraLags.dropped(subject.linear());
        int instrument = Names.indexOf("instrument", "variable", options.instrument(), model.variables());
        if (model.size() < 2 || model.lags() == 0) {
            throw new InputException(
                    "instrument",
                    "the bounds need a VAR with lags in the instrument and other variables. Add some to the model.");
        }
        int[] others =
                IntStream.range(0, model.size()).filter(i -> i != instrument).toArray();
        UnseenInstrument filter = new UnseenInstrument(model, instrument, others);
        // The shock's scale α² in the instrument is at most the innovation's variance, and at least the part that all
        // of y explains.
        double[] scales = {model.covariance().get(instrument, instrument), filter.explained()};
        Matrix withInnovation = Stacks.columns(model.covariance(), instrument);
        double[] squares = Arrays.stream(Paths.responses(model.slopes(), withInnovation, options.horizon() - 1))
                .map(value -> value * value)
                .toArray();
        IntStream.range(0, model.size())
                .forEach(i -> Paths.cumulate(squares, i * options.horizon(), options.horizon()));
        Matrix summed = Matrix.adopt(model.size(), options.horizon(), squares);
        Matrix variances = filter.errorVariances(options.horizon());
        double onImpact = filter.explainedOnImpact();
        Findings findings = Findings.of(
                        "estimate",
                        LabelledArray.of(
                                        new Axis(
                                                "variable",
                                                Arrays.stream(others)
                                                        .mapToObj(model.variables()::get)
                                                        .toList()),
                                        ENDS,
                                        Axis.range("step", 1, options.horizon()),
                                        // The upper bound is not sharp, so its formula can pass 1.
                                        (i, end, step) -> Math.min(
                                                1,
                                                summed.get(others[i], step)
                                                        / (scales[end] * variances.get(others[i], step))))
                                .shownAs(
                                        Chart.COMPARED_LINES,
                                        "Bounds on the share of forecast error variance due to the shock of "
                                                + options.instrument())
                                .measuring(Measure.OTHER)
                                .uncertain())
                .with(
                        "invertibility",
                        LabelledArray.of(new double[] {onImpact / scales[0], onImpact / scales[1]}, ENDS)
                                .shownAs(Chart.TABLE, "Bounds on the degree of invertibility")
                                .uncertain());
        return context.isDraw() ? findings : findings.withAll(test(subject.linearEstimate(), instrument, others));
    }

    /** If the shock is invertible, the instrument's lags do not help to forecast the other variables. */
    private static Findings test(LinearModel model, int instrument, int[] others) {
        if (model.facet(CoefficientCovariance.class).isEmpty()) {
            return Findings.EMPTY;
        }
        int terms = model.termCoefficients().columns();
        int count = terms + model.slopes().columns();
        int[] cells = Arrays.stream(others)
                .flatMap(equation -> IntStream.range(0, ExtraLags.usedLags(model))
                        .map(lag -> equation * count + terms + lag * model.size() + instrument))
                .toArray();
        return Findings.of(
                "tests",
                TestStatistic.table(
                        "The null is that the shock is invertible",
                        Map.of("invertibility", ZeroCoefficients.test(model, cells))));
    }

    @Override
    public List<String> keptDraws(Options options) {
        return List.of("invertibility");
    }

    /** A band for the identified set runs from the lower bound's lower end to the upper bound's upper end. */
    @Override
    public Findings afterDraws(Findings findings, Options options, RunContext context) {
        LabelledArray bounds = findings.array("estimate");
        if (bounds.bands().isEmpty()) {
            return findings;
        }
        Axis variables = bounds.axes().get(0);
        Axis steps = bounds.axes().get(2);
        return findings.with(
                "set",
                LabelledArray.of(variables, steps, (i, step) -> bounds.at(i, 1, step))
                        .shownAs(Chart.LINES, "The largest share, with bands for all shares between the bounds")
                        .withBands(bounds.bands().stream()
                                .map(band -> new Band(
                                        band.level(),
                                        LabelledArray.of(
                                                        variables,
                                                        steps,
                                                        (i, step) -> Math.max(0, band.lower(bounds.cellAt(i, 0, step))))
                                                .toArray(),
                                        LabelledArray.of(
                                                        variables,
                                                        steps,
                                                        (i, step) -> Math.min(1, band.upper(bounds.cellAt(i, 1, step))))
                                                .toArray()))
                                .toList()));
    }
}
