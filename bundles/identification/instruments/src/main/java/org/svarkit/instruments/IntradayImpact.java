package org.svarkit.instruments;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Cholesky;

/**
 * A recursive model whose last two variables, returns and the policy rate, move each other. The returns' reaction a
 * comes from announcements, and the rate's reaction b then follows by IV (Kilian and Lütkepohl 2017, section 15.1.2).
 */
@Component(service = Identification.class, property = Method.NAME + "=intraday-impact")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class IntradayImpact implements Identification<IntradayImpact.Options> {

    public record Events(
            @Option(
                    value = "The surprise in the rate around announcements; missing or 0 in periods without one.",
                    refers = Option.Refers.SERIES)
            Series rate,

            @Option(value = "The returns in the same windows.", refers = Option.Refers.SERIES)
            Series returns) {}

    public record Options(
            @Option(value = "The variable of asset returns.", refers = Option.Refers.VARIABLE)
            String returns,

            @Option(
                    value =
                            "The policy rate. The other variables come first, in model order. Shocks have the variables' names.",
                    refers = Option.Refers.VARIABLE)
            String rate,

            @Option(
                    "The reaction of returns to the rate, a: a number, or the event series to regress. Bands then include that regression's error.")
            Either<Double, Events> reaction) {
        public Options {
            Names.requireDistinct("rate", List.of(returns, rate));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Lets returns and the policy rate move each other, taking the returns' reaction from announcement data.",
                "D'Amico and Farka (2011); Kilian and Lütkepohl (2017), section 15.1.2",
                "{\"method\": \"intraday-impact\", \"returns\": \"stocks\", \"rate\": \"rate\", \"reaction\": -5}");
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of(Guarantee.FITS_COVARIANCE);
    }

    @Override
    public Set<Feature> needs(Options options) {
        return options.reaction()
                .map(given -> Set.of(Feature.COVARIANCE), events -> Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES));
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        List<String> order = new ArrayList<>(model.variables());
        order.removeAll(List.of(options.returns(), options.rate()));
        order.addAll(List.of(options.returns(), options.rate()));
        int[] at = Names.indicesOf("returns", "variable", order, model.variables());
        int first = order.size() - 2;
        Matrix factor = Cholesky.ofResiduals(Matrix.of(
                        at.length, at.length, (i, j) -> model.covariance().get(at[i], at[j])))
                .lower();
        Findings details = Findings.EMPTY;
        double a = options.reaction().first().orElse(0.0);
        if (options.reaction().second().isPresent()) {
            Events events = options.reaction().second().get();
            EventRegression fit = EventRegression.of(model.sample(), events.rate(), List.of(events.returns()));
            a = fit.drawn(model, context)[0];
            details = context.isDraw() ? details : fit.report(List.of(events.returns()));
        }
        // The returns' shock is u_returns − a·u_rate, net of the earlier variables; the policy shock is orthogonal to
        // it.
        double x = factor.get(first, first) - a * factor.get(first + 1, first);
        double y = -a * factor.get(first + 1, first + 1);
        double length = Math.hypot(x, y);
        double sign = x < 0 ? -1 : 1;
        Matrix ordered = Matrix.of(
                at.length,
                at.length,
                (i, j) -> j < first
                        ? factor.get(i, j)
                        : j == first
                                ? (x * factor.get(i, first) + y * factor.get(i, first + 1)) / length
                                : sign * (x * factor.get(i, first + 1) - y * factor.get(i, first)) / length);
        LabelledArray reactions = LabelledArray.of(
                        new double[] {a, ordered.get(first + 1, first) / ordered.get(first, first)},
                        new Axis("reaction", List.of("returns to rate", "rate to returns")))
                .shownAs(Chart.TABLE, "Reactions within the period")
                .uncertain();
        return new StructuralModel(
                model,
                order,
                ordered.selectRows(
                        model.variables().stream().mapToInt(order::indexOf).toArray()),
                Findings.of("reactions", reactions).withAll(details));
    }
}
