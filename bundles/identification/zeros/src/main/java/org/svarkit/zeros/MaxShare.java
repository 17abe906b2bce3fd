package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The shock that explains most of one variable's variance: a leading eigenvector (Uhlig 2003). */
@Component(service = Identification.class, property = Method.NAME + "=max-share")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class MaxShare implements Identification<MaxShare.Options> {
    private static final int FREQUENCIES = 120;
    private static final int USUAL_HORIZON = 40;
    private static final double CLOSE_SECOND = 0.8;

    public record Options(
            @Option(
                    value =
                            "The variable whose variance the shock explains, or several, whose mean share it maximises.",
                    refers = Option.Refers.OBSERVED)
            Either<String, List<String>> variable,

            @Option(value = "The name of the shock.", byDefault = "main")
            String shock,

            @Option(
                    value =
                            "The step of the forecast error variance; 1 is impact. Default: 40, unless periods is given.",
                    min = 1,
                    max = 10_000)
            Optional<Integer> horizon,

            @Option(
                    value =
                            "Instead of a horizon, the shortest and longest cycle of a frequency band, such as [6, 32]. Without the second, all longer cycles.",
                    min = 2)
            Optional<List<Double>> periods,

            @Option(value = "Whether to explain the variable's cumulated level.", byDefault = "false")
            boolean cumulate) {
        public Options {
            Names.requireDistinct("shock", List.of(shock));
            variable.second().ifPresent(names -> Names.requireDistinct("variable", names));
            if (variable.second().filter(List::isEmpty).isPresent()) {
                throw new InputException("variable", "name at least one.");
            }
            if (horizon.isPresent() && periods.isPresent()) {
                throw new InputException("periods", "give either a horizon or periods.");
            }
            periods.ifPresent(band -> {
                if (band.isEmpty() || band.size() > 2 || (band.size() == 2 && band.get(0) >= band.get(1))) {
                    throw new InputException(
                            "periods", "give the shortest cycle and then a longer one, such as [6, 32].");
                }
            });
            horizon = periods.isPresent() ? horizon : horizon.or(() -> Optional.of(USUAL_HORIZON));
        }

        List<String> targets() {
            return variable.map(List::of, names -> names);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shock that explains most of a variable's forecast error variance at a horizon, or of its variance in a frequency band.",
                "Francis, Owyang, Roush and DiCecio (2014); Angeletos, Collard and Dellas (2020)",
                "{\"method\": \"max-share\", \"variable\": \"unemp\", \"shock\": \"cycle\", \"periods\": [6, 32]}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(List.of(options.shock()));
    }

    @Override
    public String assumptions(Options options) {
        return "No other unit-variance shock explains more of the variance of "
                + (options.cumulate() ? "cumulated " : "") + Names.list(options.targets())
                + options.periods()
                        .map(band ->
                                " in cycles of " + band.get(0) + (band.size() > 1 ? " to " + band.get(1) : " or more")
                                        + " periods. It raises the first variable named on impact.")
                        .orElseGet(() -> " at step " + options.horizon().orElseThrow()
                                + ". It raises the first variable named on average over those steps.");
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        Matrix factor = Cholesky.ofResiduals(model.covariance()).lower();
        // The variance that a rotation q explains is the squared length of these rows times q.
        List<Matrix> parts = options.targets().stream()
                .map(name -> options.periods().isPresent()
                        ? Algebra.times(transfers(model, name, options, context), factor)
                        : Observed.responses(
                                model,
                                name,
                                options.cumulate(),
                                factor,
                                options.horizon().orElseThrow() - 1))
                .map(rows -> Algebra.scaled(1 / Subspaces.length(rows.toArray()), rows))
                .toList();
        Subspaces.Directions directions =
                Subspaces.of(parts.stream().reduce(Stacks::above).orElseThrow());
        double[] best = directions.vectors().column(0);
        double[] reference = options.periods().isPresent()
                ? Observed.responses(model, options.targets().get(0), false, factor, 0)
                        .row(0)
                : Algebra.columnMeans(parts.get(0));
        Matrix impact =
                Algebra.scaled(Subspaces.dot(reference, best) < 0 ? -1 : 1, Algebra.times(factor, Stacks.column(best)));
        double[] values = directions.values();
        if (values.length > 1 && values[1] * values[1] > CLOSE_SECOND * values[0] * values[0]) {
            context.warn(
                    "max-share-close",
                    "An uncorrelated second shock explains almost as much, so the shock found may be any mixture of the two. Try another horizon or band, and see whether it stays the same.");
        }
        double[] shares = parts.stream()
                .mapToDouble(rows -> Math.pow(
                        Subspaces.length(
                                Algebra.times(rows, Stacks.column(best)).toArray()),
                        2))
                .toArray();
        return new StructuralModel(
                model,
                List.of(options.shock()),
                impact,
                Findings.of(
                        "share",
                        LabelledArray.of(shares, new Axis("variable", options.targets()))
                                .shownAs(Chart.TABLE, "Share of the variance explained")
                                .uncertain()));
    }

    /** The real and imaginary parts of the variable's row of A(e^-iω)⁻¹, weighted for Gauss-Legendre quadrature. */
    private static Matrix transfers(LinearModel model, String name, Options options, RunContext context) {
        List<Double> band = options.periods().orElseThrow();
        if (band.size() == 1
                && (options.cumulate()
                        || Observed.isSummed(model, name)
                        || !Stability.isStable(ExtraLags.dropped(model)))) {
            throw new NoSolutionException(
                    "A series with a unit root has infinite variance in the longest cycles. Give 'periods' an upper end.");
        }
        GaussIntegrator rule = context.once(
                GaussIntegrator.class,
                () -> new GaussIntegratorFactory()
                        .legendre(
                                FREQUENCIES,
                                band.size() > 1 ? 2 * Math.PI / band.get(1) : 0,
                                2 * Math.PI / band.get(0)));
        int size = model.size();
        double[] rows = new double[2 * FREQUENCIES * size];
        for (int k = 0; k < FREQUENCIES; k++) {
            Matrix parts = Observed.transfer(model, name, options.cumulate(), rule.getPoint(k))
                    .orElseThrow(() -> new NoSolutionException(
                            "The model has a unit root inside the band. Choose other periods."));
            System.arraycopy(
                    Algebra.scaled(Math.sqrt(rule.getWeight(k)), parts).toArray(), 0, rows, 2 * k * size, 2 * size);
        }
        return Matrix.adopt(2 * FREQUENCIES, size, rows);
    }
}
