package org.svarkit.statistical;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Unit;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Gaussian;

/** Compares models of the volatility by information criteria (Kilian and Lütkepohl 2017, sections 14.3.2 and 14.6). */
@Component(service = Output.class, property = Method.NAME + "=volatility-models")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VolatilityModels implements Output<VolatilityModels.Options> {
    private static final String CONSTANT = "constant";
    private static final String RESIDUALS = "standardised_residuals";
    private static final List<String> CRITERIA = List.of("aic", "hqc", "sic");

    record Options(
            @Option(
                    "Identification schemes with a likelihood, by name. They are compared with each other and with constant variances.")
            Map<String, Configured<Identification<?>>> candidates) {

        Options {
            if (candidates.isEmpty()
                    || candidates.containsKey(CONSTANT)
                    || candidates.keySet().stream().anyMatch(name -> name.contains("/"))) {
                throw new InputException(
                        "candidates",
                        "give at least one scheme, under a name other than '" + CONSTANT + "' without slashes.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Compares models of the residuals' volatility, and numbers of regimes, by information criteria.",
                "Lütkepohl and Schlaak (2018); Kilian and Lütkepohl (2017), sections 14.3.2 and 14.6",
                "{\"method\": \"volatility-models\", \"candidates\": {\"two regimes\": {\"method\": \"markov-volatility\"}, \"garch\": {\"method\": \"garch-volatility\"}}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it compares schemes that identify one impact matrix for all dates. Use regime-selection, or arch-test on the model's shocks.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        List<Unit> units =
                model.facet(UnitEquations.class).map(UnitEquations::units).orElse(List.of());
        if (units.size() < 2 || units.stream().allMatch(unit -> unit.series().size() == 1)) {
            return compare(model, options, context);
        }
        OwnErrors errors = OwnErrors.of(model).orElseThrow();
        List<Findings> byUnit = new ArrayList<>();
        for (Unit unit : units) {
            try {
                byUnit.add(compare(errors.view(unit), options, context));
            } catch (InputException spansUnits) {
                // Options may name the series of several units, or have the size of the stacked model.
                Findings whole = compare(model, options, context);
                OwnErrors.warnIfMixed(model, context);
                return whole;
            } catch (NoSolutionException failure) {
                throw new NoSolutionException("In " + unit.name() + ": " + failure.getMessage());
            }
        }
        return together(units, byUnit, options);
    }

    /** Each unit's comparison, and their sum: that of the same model in every unit, if the units are independent. */
    private static Findings together(List<Unit> units, List<Findings> byUnit, Options options) {
        List<Axis> axes = byUnit.get(0).array("criteria").axes();
        Map<String, double[]> totals = new LinkedHashMap<>();
        for (Object name : axes.get(0).labels()) {
            totals.put(
                    name.toString(),
                    axes.get(1).labels().stream()
                            .mapToDouble(quantity -> byUnit.stream()
                                    .mapToDouble(own -> own.array("criteria").get(name, quantity))
                                    .sum())
                            .toArray());
        }
        Findings findings = ranking(totals, "Information criteria, summed over the units; the least is best");
        for (int u = 0; u < units.size(); u++) {
            String key = "units/" + units.get(u).name().replace('/', '-');
            findings = findings.with(
                            key + "/criteria",
                            byUnit.get(u)
                                    .array("criteria")
                                    .shownAs(
                                            Chart.TABLE,
                                            "Information criteria in "
                                                    + units.get(u).name()))
                    .with(key + "/chosen", byUnit.get(u).group("chosen"));
        }
        for (String candidate : options.candidates().keySet()) {
            String key = RESIDUALS + "/" + candidate;
            if (byUnit.get(0).find(key).isPresent()) {
                findings = findings.with(
                        key,
                        stacked(
                                units,
                                byUnit.stream().map(own -> own.array(key)).toList()));
            }
        }
        return findings;
    }

    /** The units' arrays [variable, date] as one, over the dates that all have. */
    private static LabelledArray stacked(List<Unit> units, List<LabelledArray> arrays) {
        List<Object> dates = new ArrayList<>(arrays.get(0).axes().get(1).labels());
        arrays.forEach(
                array -> dates.retainAll(new HashSet<>(array.axes().get(1).labels())));
        List<double[]> rows = new ArrayList<>();
        for (LabelledArray array : arrays) {
            int[] shared = dates.stream()
                    .mapToInt(array.axes().get(1).labels()::indexOf)
                    .toArray();
            IntStream.range(0, array.axes().get(0).size())
                    .forEach(i -> rows.add(Arrays.stream(shared)
                            .mapToDouble(t -> array.at(i, t))
                            .toArray()));
        }
        Axis series = new Axis(
                "variable",
                units.stream().flatMap(unit -> unit.series().stream()).toList());
        return LabelledArray.of(series, new Axis("date", dates), (i, t) -> rows.get(i)[t])
                .shownAs(arrays.get(0).display());
    }

    private static Findings compare(LinearModel model, Options options, RunContext context) {
        int dates = model.regression().observations();
        Map<String, double[]> rows = new LinkedHashMap<>();
        rows.put(
                CONSTANT,
                row(
                        Gaussian.logLikelihood(
                                Algebra.crossProduct(
                                        model.regression().residuals(),
                                        model.regression().residuals()),
                                dates),
                        model.size() * (model.regression().coefficients() + (model.size() + 1) / 2.0),
                        dates));
        Findings residuals = Findings.EMPTY;
        for (Map.Entry<String, Configured<Identification<?>>> candidate :
                options.candidates().entrySet()) {
            Findings details = fit(candidate.getValue().service(), candidate.getValue(), model, context);
            if (details.find("log_likelihood").isEmpty()
                    || details.find("parameters").isEmpty()) {
                throw new InputException(
                        "candidates." + candidate.getKey(),
                        "'" + candidate.getValue().method()
                                + "' reports no likelihood to compare. Use a scheme such as markov-volatility.");
            }
            rows.put(candidate.getKey(), row(details.number("log_likelihood"), details.number("parameters"), dates));
            if (details.find(RESIDUALS).orElse(null) instanceof LabelledArray array) {
                residuals = residuals.with(RESIDUALS + "/" + candidate.getKey(), array);
            }
        }
        return ranking(rows, "Information criteria; the least is best").withAll(residuals);
    }

    /** @param rows of each model, as {@link #row} gives them */
    private static Findings ranking(Map<String, double[]> rows, String title) {
        Findings findings = Findings.of(
                "criteria",
                LabelledArray.of(
                                Matrix.ofRows(rows.values().toArray(double[][]::new)),
                                new Axis("model", List.copyOf(rows.keySet())),
                                new Axis(
                                        "quantity",
                                        Stream.concat(Stream.of("log_likelihood", "parameters"), CRITERIA.stream())
                                                .toList()))
                        .shownAs(Chart.TABLE, title));
        for (String criterion : CRITERIA) {
            findings = findings.with(
                    "chosen/" + criterion,
                    Collections.min(
                                    rows.entrySet(),
                                    Comparator.comparingDouble(row -> row.getValue()[2 + CRITERIA.indexOf(criterion)]))
                            .getKey());
        }
        return findings.with(
                "verdict",
                "AIC prefers " + findings.words("chosen/aic") + ", and SIC " + findings.words("chosen/sic") + ".");
    }

    private static double[] row(double logLikelihood, double parameters, int dates) {
        return new double[] {
            logLikelihood,
            parameters,
            2 * parameters - 2 * logLikelihood,
            2 * Math.log(Math.log(dates)) * parameters - 2 * logLikelihood,
            Math.log(dates) * parameters - 2 * logLikelihood
        };
    }

    private static <O extends Record> Findings fit(
            Identification<O> scheme, Configured<?> step, LinearModel model, RunContext context) {
        O options = step.optionsFor(scheme);
        // The options were completed for the whole model, which has more shocks than one of its units.
        if (options instanceof StatisticalScheme.Named<?> named) {
            options = scheme.description()
                    .options()
                    .cast(named.with(named.naming().withoutDefaults()));
        }
        return scheme.identify(model, options, context) instanceof StructuralModel structure
                ? structure.details()
                : Findings.EMPTY;
    }
}
