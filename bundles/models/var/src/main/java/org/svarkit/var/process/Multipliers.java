package org.svarkit.var.process;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;

/** The dynamic multipliers of a VARX model, A(L)⁻¹B(L) (Kilian and Lütkepohl 2017, section 2.8.3). */
@Component(service = Output.class, property = Method.NAME + "=multipliers")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Multipliers implements Output<Multipliers.Options> {

    public record Options(
            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon,

            @Option(value = "Let the change last, which sums the multipliers over the horizons.", byDefault = "false")
            boolean permanent) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The response of each variable to a unit change in each exogenous series.",
                "Kilian and Lütkepohl (2017), sections 2.8.3 and 6.1",
                "{\"method\": \"multipliers\", \"horizon\": 20}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "in a nonlinear one the effect of an exogenous series depends on the history. Make the series a variable, and use responses.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        List<String> series = model.sample().exogenous();
        if (series.isEmpty()) {
            throw new InputException(
                    "the model has no exogenous series whose effects could be traced. List some under model.exogenous, in a model that takes them.");
        }
        List<Term> terms = model.sample().terms();
        int steps = options.horizon() + 1;
        List<Matrix> paths = series.stream()
                .map(name -> Paths.after(
                        ExtraLags.usedSlopes(model),
                        Matrix.zeros(model.lags(), model.size()),
                        Matrix.of(
                                steps,
                                model.size(),
                                (h, i) -> IntStream.range(0, terms.size())
                                        .filter(j -> terms.get(j).series().equals(Optional.of(name)))
                                        .filter(j -> terms.get(j).lag() == h
                                                || (options.permanent()
                                                        && terms.get(j).lag() < h))
                                        .mapToDouble(
                                                j -> model.termCoefficients().get(i, j))
                                        .sum())))
                .toList();
        Cube values = Cube.of(
                model.size(), series.size(), steps, (i, j, h) -> paths.get(j).get(h, i));
        return Findings.of(
                "estimate",
                LabelledArray.of(
                                values.toArray(),
                                new Axis("variable", model.variables()),
                                new Axis("series", series),
                                Axis.range("horizon", 0, options.horizon()))
                        .shownAs(Chart.LINES, "Dynamic multipliers")
                        .uncertain());
    }
}
