package org.svarkit.responses;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.DerivedRows;
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.common.paths.SeriesView;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.LagRegression;

/**
 * Splits the data into the paths that each shock, each exogenous series and the starting point would have caused alone
 * (Kilian and Lütkepohl 2017, section 4.3). The model is linear, so these paths add up to the data.
 */
@Component(
        service = Output.class,
        property = {
            Method.NAME + "=historical-decomposition",
            Method.COMMON + "=true",
            Method.KNOWN_AS + "=hd",
            Method.FORMER_PROVIDER + "=org.svarkit.outputs"
        })
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class HistoricalDecomposition implements Output<HistoricalDecomposition.Options> {
    private static final String UNIDENTIFIED = "unidentified";
    private static final String BASELINE = "baseline";

    public record Options(
            @Option("Two dates between which to report the change in each contribution.")
            Optional<List<Period>> change) {
        public Options {
            if (change.filter(dates -> dates.size() != 2).isPresent()) {
                throw new InputException("change", "give two dates.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "What each shock and exogenous series contributed to the data at each date. A bootstrap gives it no bands, since its samples have other histories.",
                "Burbidge and Harrison (1985); Kilian and Lütkepohl (2017), section 4.3",
                "{\"method\": \"historical-decomposition\"}");
    }

    @Override
    public boolean addsUp(Options options) {
        return true;
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> outline.shocks().ifPresent(shocks -> components(shocks, sample)));
        return options;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "in a nonlinear one the shocks' contributions interact and do not add up to the data. Use prediction-error-decomposition.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Findings findings = SeriesView.of(subject, context, HistoricalDecomposition::decompose);
        return options.change()
                .map(ends -> change(findings.array("estimate"), subject, ends, context.data()))
                .map(change -> findings.with(
                        "change", subject.uncertainty() == Subject.Uncertainty.POSTERIOR ? change.uncertain() : change))
                .orElse(findings);
    }

    private static Findings decompose(Subject subject) {
        StructuralModel structure = subject.structural();
        LinearModel model = structure.model();
        Sample sample = model.sample();
        Matrix shocks = Shocks.of(structure);
        double[] values = Paths.byVariable(model.slopes(), sample.initialRows(), inputs(structure, shocks));
        Axis variables = new Axis("variable", model.variables());
        Axis dates = Axis.dates(sample.fittedDates());
        LabelledArray estimate = LabelledArray.adopt(
                        ResponsePaths.requireFinite(values),
                        variables,
                        new Axis("component", components(structure.shocks(), sample)),
                        dates)
                .shownAs(
                        new LabelledArray.Display(Chart.STACKED_BARS, "Historical decomposition", Optional.of("data")));

        return Findings.of(
                        "estimate",
                        subject.uncertainty() == Subject.Uncertainty.POSTERIOR ? estimate.uncertain() : estimate)
                .with(
                        "data",
                        LabelledArray.of(LagRegression.rawTargets(sample).transpose(), variables, dates)
                                .shownAs(Chart.NONE, "Data"))
                .with(
                        "shocks",
                        LabelledArray.of(shocks.transpose(), new Axis("shock", structure.shocks()), dates)
                                .shownAs(Chart.LINES, "Structural shocks"));
    }

    private static LabelledArray change(LabelledArray estimate, Subject subject, List<Period> ends, Dataset data) {
        Timeline all = subject.linear().sample().dates();
        Timeline dates = all.slice(all.size() - estimate.axes().get(2).size(), all.size());
        Axis components = estimate.axes().get(1);
        DerivedRows rows = new DerivedRows(
                estimate.axes().get(0).labels().stream().map(Object::toString).toList(),
                components.size(),
                dates.size(),
                data.derived(),
                true);
        Cube values = Cube.adopt(
                rows.names().size(),
                components.size(),
                dates.size(),
                rows.added().isEmpty()
                        ? estimate.toArray()
                        : rows.ofContributions(
                                estimate.toArray(), dates.first(), DerivedRows.hidden(subject, data, dates.first())));
        return LabelledArray.of(
                        Algebra.minus(
                                values.layer(dates.require("change", ends.get(1))),
                                values.layer(dates.require("change", ends.get(0)))),
                        new Axis("variable", rows.names()),
                        components)
                .shownAs(Chart.TABLE, "Contributions to the change from " + ends.get(0) + " to " + ends.get(1));
    }

    /** What drives each component, in the order of {@link #components}. */
    private static List<Matrix> inputs(StructuralModel structure, Matrix shocks) {
        LinearModel model = structure.model();
        Sample sample = model.sample();
        Matrix.Element atRest = (row, i) -> 0;
        List<Matrix> inputs = new ArrayList<>();
        for (int j = 0; j < shocks.columns(); j++) {
            inputs.add(ofShock(sample, structure.impact().column(j), shocks.column(j)));
        }
        if (!structure.isComplete()) {
            inputs.add(input(
                    sample,
                    atRest,
                    Algebra.minus(
                            model.rawResiduals(),
                            Algebra.times(shocks, structure.impact().transpose()))::get));
        }
        for (String series : sample.exogenous()) {
            inputs.add(input(sample, atRest, termEffects(model, Optional.of(series))::get));
        }
        inputs.add(input(sample, sample.values()::get, termEffects(model, Optional.empty())::get));
        return inputs;
    }

    private static Matrix ofShock(Sample sample, double[] impact, double[] shocks) {
        double[] values = new double[sample.dates().size() * impact.length];
        int cell = sample.initialRows() * impact.length;
        for (double shock : shocks) {
            for (double effect : impact) {
                values[cell++] = effect * shock;
            }
        }
        return Matrix.adopt(sample.dates().size(), impact.length, values);
    }

    private static Matrix input(Sample sample, Matrix.Element initial, Matrix.Element driver) {
        int rows = sample.initialRows();
        return Matrix.of(
                sample.dates().size(),
                sample.variables().size(),
                (row, i) -> row < rows ? initial.at(row, i) : driver.at(row - rows, i));
    }

    /** [fitted date, variable]: the direct effect of one exogenous series with its lags, or of the deterministic terms. */
    private static Matrix termEffects(LinearModel model, Optional<String> series) {
        List<Term> terms = model.sample().terms();
        return Algebra.times(
                model.sample().termValues(),
                Matrix.of(
                        terms.size(),
                        model.size(),
                        (term, i) -> terms.get(term).series().equals(series)
                                ? model.termCoefficients().get(i, term)
                                : 0));
    }

    private static List<String> components(List<String> shocks, Sample sample) {
        List<String> components = new ArrayList<>(shocks);
        if (shocks.size() < sample.variables().size()) {
            components.add(UNIDENTIFIED);
        }
        components.addAll(sample.exogenous());
        components.add(BASELINE);
        for (String name : components) {
            if (Collections.frequency(components, name) > 1) {
                throw new InputException("two components would both be called '" + name
                        + "'. Rename the shock or the exogenous series.");
            }
        }
        return components;
    }
}
