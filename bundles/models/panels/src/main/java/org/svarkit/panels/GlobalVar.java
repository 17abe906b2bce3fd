package org.svarkit.panels;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.CrossTableReader;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Unit;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Stacks;

/** The global VAR: a model for each unit with averages of the others, stacked into one (Kilian and Lütkepohl 2017, section 16.4.2). */
@Component(service = Estimator.class, property = Method.NAME + "=global-var")
public final class GlobalVar implements Estimator<GlobalVar.Options> {
    private final CrossTableReader tables;

    @Activate
    public GlobalVar(@Reference CrossTableReader tables) {
        this.tables = tables;
    }

    public record Options(
            @Option(value = "", inline = true) UnitOptions panel,
            @Option(UnitWeights.HELP) Either<Path, Matrix> weights,

            @Option("The variables whose foreign averages enter each unit's model. Default: all.")
            Optional<List<String>> foreign,

            @Option(value = "Their lags, beside their current values.", byDefault = "1", min = 0, max = 1000)
            int foreignLags,

            @Option("A unit so large that the others are not exogenous to it. It is put first.")
            Optional<String> dominant,

            @Option(value = "The foreign averages that enter its model.", byDefault = "[]")
            List<String> dominantForeign,

            @Option(
                    value =
                            "Series such as the price of oil, which are modelled with the dominant unit and are foreign to all others.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> global,

            @Option(
                    value =
                            "Fits each unit as a VECM with this many relations, one number or one for each unit, and weakly exogenous foreign variables. Default: least squares in levels.",
                    min = 0,
                    max = 1000)
            Optional<Either<Integer, Map<String, Integer>>> rank,

            @Option(
                    "The covariance of the units' errors: correlated, or by-unit for none across units. Default: correlated, but by-unit with a prior.")
            Optional<UnitErrors> errors,

            @Option("Makes the model Bayesian, for the inference posterior; {} gives each unit the horseshoe prior.")
            Optional<GlobalPrior> prior) {
        public Options {
            errors = errors.or(() -> Optional.of(prior.isPresent() ? UnitErrors.BY_UNIT : UnitErrors.CORRELATED));
            if (prior.isPresent() && (rank.isPresent() || errors.get() != UnitErrors.BY_UNIT)) {
                throw new InputException(
                        "prior",
                        "a Bayesian unit is a VAR in levels, whose errors are uncorrelated with those of other units. Drop 'rank' and 'errors', or the prior.");
            }
            if (dominant.isEmpty() && !(global.isEmpty() && dominantForeign.isEmpty())) {
                throw new InputException(
                        "dominant",
                        "name the unit that 'global' and 'dominant_foreign' belong to. A series that no unit models goes under 'exogenous'.");
            }
            if (rank.isPresent() && foreignLags == 0) {
                throw new InputException(
                        "foreign_lags", "a VECM needs the foreign variables' first lag. Use at least 1.");
            }
            if (errors.get() == UnitErrors.COMMON) {
                throw new InputException(
                        "errors", "the units of a global VAR have their own covariances. Use correlated or by-unit.");
            }
            Names.requireDistinct("foreign", foreign.orElse(List.of()));
            Names.requireDistinct("dominant_foreign", dominantForeign);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR or VECM for each country with weighted averages of the others, solved into one VAR of the world.",
                "Pesaran, Schuermann and Weiner (2004); Dees, di Mauro, Pesaran and Smith (2007); Crespo Cuaresma, Feldkircher and Huber (2016); Kilian and Lütkepohl (2017), section 16.4.2",
                "{\"method\": \"global-var\", \"variables\": [\"output\", \"inflation\"], \"lags\": 2, \"weights\": \"trade.csv\", \"dominant\": \"US\", \"global\": [\"oil\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Units units = units(data, options);
        Names.indicesOf("foreign", "variable", options.foreign().orElse(List.of()), units.variables());
        Names.indicesOf("dominant_foreign", "variable", options.dominantForeign(), units.variables());
        ranks(units, options);
        int size = units.variables().size() + options.global().size();
        return Optional.of(options.panel()
                .sample(
                        data,
                        units.series(),
                        Math.max(options.panel().lags(), options.foreignLags()),
                        options.prior().isPresent()
                                ? 1
                                : size * (options.panel().lags() + options.foreignLags() + 2)));
    }

    @Override
    public List<Unit> stackedUnits(Dataset data, Options options) {
        return units(data, options).list();
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Units units = units(data, options);
        List<String> given =
                Units.of(withoutGlobal(data, options), options.panel(), false).names();
        List<String> closed = options
                .dominant()
                .filter(name -> options.dominantForeign().isEmpty())
                .stream()
                .toList();
        if (options.foreign().filter(List::isEmpty).isPresent()
                && options.dominantForeign().isEmpty()) {
            context.ignores("weights", "no unit has foreign averages");
        }
        Matrix weights = UnitWeights.of(options.weights(), given, closed, tables, context);
        List<Matrix> averages = IntStream.range(0, units.count())
                .mapToObj(unit -> averages(
                        units,
                        unit,
                        other -> weights.get(
                                given.indexOf(units.names().get(unit)),
                                given.indexOf(units.names().get(other))),
                        options))
                .toList();
        GlobalRefit refit = new GlobalRefit(
                units,
                averages,
                options.panel().lags(),
                options.foreignLags(),
                ranks(units, options),
                options.errors().orElseThrow());
        Sample sample = sample(data, options).orElseThrow();
        LinearModel model = options.prior().isPresent()
                ? new GlobalChain(sample, refit, options.prior().get()).estimate(context)
                : refit.fit(sample);
        Findings details = Findings.of(
                        "current_coefficients",
                        LabelledArray.of(
                                        model.facet(UnitEquations.class)
                                                .orElseThrow()
                                                .current(),
                                        new Axis("equation", units.series()),
                                        new Axis("variable", units.series()))
                                .shownAs(Chart.TABLE, "G0, which takes the global residuals to the units' own"))
                .with("weights", UnitWeights.table(weights, given));
        if (options.prior().isEmpty()) {
            return Stacked.described(model, details, context);
        }
        OwnSpans.warnIfCut(model, context);
        return model.withDetails(model.details().withAll(details));
    }

    private static Dataset withoutGlobal(Dataset data, Options options) {
        return Dataset.of(
                data.dates(),
                data.series().stream()
                        .filter(series -> !options.global().contains(series.name()))
                        .toList());
    }

    private static Units units(Dataset data, Options options) {
        UnitOptions panel = options.panel();
        Dataset own = withoutGlobal(data, options);
        Units units = Units.of(own, panel, false);
        if (options.dominant().isEmpty()) {
            return units;
        }
        List<String> order = new ArrayList<>(units.names());
        order.add(
                0,
                order.remove(
                        Names.indexOf("dominant", "unit", options.dominant().get(), order)));
        return Units.of(own, new UnitOptions(panel.variables(), order, panel.lags(), panel.terms()), false)
                .giving(0, options.global());
    }

    /** One for each unit; none for least squares. */
    private static List<Integer> ranks(Units units, Options options) {
        if (options.rank().isEmpty()) {
            return List.of();
        }
        Either<Integer, Map<String, Integer>> given = options.rank().get();
        given.second().ifPresent(each -> Names.indicesOf("rank", "unit", List.copyOf(each.keySet()), units.names()));
        return IntStream.range(0, units.count())
                .mapToObj(unit -> {
                    int rank = given.map(
                            all -> all, each -> each.getOrDefault(units.names().get(unit), -1));
                    if (rank < 0 || rank > units.of(unit).length) {
                        throw new InputException(
                                "rank",
                                "give '" + units.names().get(unit) + "' a rank from 0 to its " + units.of(unit).length
                                        + " variables.");
                    }
                    return rank;
                })
                .toList();
    }

    /** [series, foreign variable]. A variable is averaged over the units that have it, and left out if no partner does. */
    private static Matrix averages(Units units, int unit, IntToDoubleFunction weight, Options options) {
        boolean dominant = unit == 0 && options.dominant().isPresent();
        List<double[]> columns = new ArrayList<>();
        for (String variable :
                dominant ? options.dominantForeign() : options.foreign().orElse(units.variables())) {
            double[] column = new double[units.series().size()];
            for (int other = 0; other < units.count(); other++) {
                Integer place = units.places().get(other).get(variable);
                if (place != null) {
                    column[place] = weight.applyAsDouble(other);
                }
            }
            double sum = Arrays.stream(column).sum();
            if (sum > 0) {
                columns.add(Arrays.stream(column).map(share -> share / sum).toArray());
            }
        }
        for (String name : dominant ? List.<String>of() : options.global()) {
            columns.add(units.series().stream()
                    .mapToDouble(series -> series.equals(name) ? 1 : 0)
                    .toArray());
        }
        return Stacks.rows(columns, units.series().size()).transpose();
    }
}
