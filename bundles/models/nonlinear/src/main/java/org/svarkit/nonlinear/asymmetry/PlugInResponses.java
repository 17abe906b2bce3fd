package org.svarkit.nonlinear.asymmetry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.Impulse;

/** Responses to an added shock without simulation (Gonçalves, Herrera, Kilian and Pesavento 2021). */
@Component(service = Output.class, property = Method.NAME + "=plug-in-responses")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PlugInResponses implements Output<PlugInResponses.Options> {

    record Options(
            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon,

            @Option(value = "What is added to the first variable, in standard deviations.", byDefault = "[1, -1]")
            List<Double> sizes) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The mean responses of asymmetric-var to an observed shock, from the sample mean of the change in its net increase.",
                "Gonçalves, Herrera, Kilian and Pesavento (2021)",
                "{\"method\": \"plug-in-responses\", \"sizes\": [1, -1]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    /** The model is linear given the first variable and its net increases, so their mean changes can be fed through it. */
    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        if (!(subject.model().orElse(null) instanceof AsymmetricModel model)
                || !model.options().observedShock()) {
            throw new InputException(
                    "setting future shocks to zero is defined here for censored terms in an observed shock, and so needs asymmetric-var with \"observed_shock\": true. Otherwise use responses with \"impulse\": \"added\".");
        }
        Sample sample = model.sample();
        int size = sample.variables().size();
        int steps = options.horizon() + 1;
        AsymmetricModel.Places places = AsymmetricModel.Places.of(model.options(), sample);
        double[][] responses = new double[size * options.sizes().size()][];
        for (int index = 0; index < options.sizes().size(); index++) {
            double shock = options.sizes().get(index) * model.weights()[0][places.shock()];
            double[] increases = IntStream.range(0, steps)
                    .mapToDouble(h -> meanChange(sample, model.options().span(), h, shock))
                    .toArray();
            double[][] path = path(model, places, shock, increases);
            for (int i = 0; i < size; i++) {
                responses[i * options.sizes().size() + index] = path[i];
            }
        }
        return Findings.of(
                "estimate",
                LabelledArray.of(
                                Matrix.ofRows(responses).toArray(),
                                new Axis("variable", sample.variables()),
                                new Axis(
                                        "size",
                                        options.sizes().stream()
                                                .map(Impulse::label)
                                                .toList()),
                                Axis.range("horizon", 0, options.horizon()))
                        .shownAs(
                                Chart.COMPARED_LINES,
                                "Responses to an added shock in "
                                        + sample.variables().get(0))
                        .uncertain());
    }

    /** In the net increase, when the shock was added so many periods before. */
    private static double meanChange(Sample sample, int span, int delay, double shock) {
        return delay >= span
                ? 0
                : IntStream.range(sample.initialRows(), sample.dates().size())
                        .mapToDouble(row -> NetIncrease.ofChanges(
                                        lag -> sample.values().get(row - lag, 0) + (lag == delay ? shock : 0), span)
                                - AsymmetricModel.increase(sample, row, span))
                        .average()
                        .orElseThrow();
    }

    private static double[][] path(
            AsymmetricModel model, AsymmetricModel.Places places, double shock, double[] increases) {
        int size = model.weights().length;
        int lags = model.options().dynamics().lags();
        double[] inRelation = AsymmetricModel.relationWeights(model.options());
        double[][] path = new double[size][increases.length];
        double[] inputs = new double[places.shock()];
        for (int h = 0; h < increases.length; h++) {
            System.arraycopy(inputs, places.increases(), inputs, places.increases() + 1, lags);
            inputs[places.increases()] = increases[h];
            for (int i = 0; i < size; i++) {
                path[i][h] = Subspaces.dot(inputs, model.weights()[i]) + (i == 0 && h == 0 ? shock : 0);
                inputs[places.current() + i] = path[i][h];
            }
            double[] current = Arrays.copyOfRange(inputs, places.current(), places.increases());
            inputs[places.relation()] += Subspaces.dot(inRelation, current);
            if (lags > 0) {
                System.arraycopy(inputs, places.terms(), inputs, places.terms() + size, size * (lags - 1));
                System.arraycopy(current, 0, inputs, places.terms(), size);
            }
        }
        return path;
    }
}
