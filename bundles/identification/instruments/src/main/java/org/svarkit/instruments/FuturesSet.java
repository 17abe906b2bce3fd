package org.svarkit.instruments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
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
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/**
 * Bounds on the responses to a policy shock when matching futures does not identify it (Kilian and Lütkepohl 2017,
 * section 15.1.1). The rate's impact is normalised, so the first equation is exact and is dropped.
 */
@Component(service = Output.class, property = Method.NAME + "=futures-set")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FuturesSet implements Output<FuturesSet.Options> {
    /** The envelope is taken over at most this many members of the set, and its extremes. */
    private static final int MOST_MEMBERS = 300;

    public record Options(
            @Option(value = "", inline = true) FuturesPath path,

            @Option("The covariance of the estimated responses after the first. Default: they are known.")
            Optional<Matrix> covariance,

            @Option(
                    value = "The least and the greatest impact allowed, for each variable but the rate.",
                    refers = Option.Refers.VARIABLE)
            Map<String, List<Double>> box,

            @Option(value = "The impacts drawn from the box.", byDefault = "100000", min = 100, max = 100_000_000)
            int candidates,

            @Option(value = "The coverage of the set of impacts, 1 − γ1.", byDefault = "0.95", min = 0.5, max = 0.9999)
            double setLevel,

            @Option(
                    value = "The coverage of the band for each impact in the set, 1 − γ2.",
                    byDefault = "0.95",
                    onlyWith = "draws",
                    min = 0.51,
                    max = 0.9999)
            double bandLevel,

            @Option(
                    value = "The bootstrap draws of the VAR behind those bands; 0 holds the VAR fixed.",
                    byDefault = "500",
                    min = 0,
                    max = 100_000)
            int draws,

            @Option(value = "The last horizon.", byDefault = "20", min = 0, max = 1000)
            int horizon) {
        public Options {
            int equations = path.responses().size() - 1;
            if (equations < 1) {
                throw new InputException("responses", "give at least one response after that on impact.");
            }
            covariance.ifPresent(matrix -> Matrices.requireFilled("covariance", matrix, equations, equations));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests whether futures identify the policy shock, and bounds its responses whether they do or not.",
                "Faust, Swanson and Wright (2004); Cragg and Donald (1997); Kilian and Lütkepohl (2017), section 15.1.1",
                "{\"method\": \"futures-set\", \"rate\": \"rate\", \"responses\": [0.25, 0.22, 0.18], \"box\": {\"growth\": [-0.1, 0], \"inflation\": [-0.1, 0]}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it matches futures to one response path, and a nonlinear model has one for each history. Use responses, with a scheme such as signs.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        OwnErrors.warnIfMixed(model, context);
        int size = model.size();
        int equations = options.path().responses().size() - 1;
        Function<LinearModel, double[]> cells = moved ->
                options.path().equations(moved).block(1, 0, equations, size).toArray();
        Perturbation estimate = NormalPerturbation.of(model);
        Matrix slopes = Matrix.ofRows(IntStream.range(0, estimate.directions())
                .mapToObj(direction -> DeltaMethod.slope(estimate, direction, cells))
                .toArray(double[][]::new));
        Matrix coefficients = Matrix.rowMajor(equations, size, cells.apply(model));
        List<double[]> members = members(model, coefficients, Algebra.crossProduct(slopes, slopes), options, context);
        Findings findings = rankTests(coefficients, slopes, options.path().variable(model), context)
                .with("share_of_box", (double) members.size() / options.candidates());
        if (members.isEmpty()) {
            context.warn(
                    "empty-set",
                    "No impact in the box matches the futures' responses. Widen the box or raise 'candidates'; otherwise the model contradicts the futures.");
            return findings;
        }
        return findings.with("estimate", envelope(model, members, options, context));
    }

    /** The rank of R is one more than that of its block without the first row and the rate's column. */
    private static Findings rankTests(Matrix coefficients, Matrix slopes, int rate, RunContext context) {
        int size = coefficients.columns();
        int[] kept = IntStream.range(0, slopes.columns())
                .filter(cell -> cell % size != rate)
                .toArray();
        Matrix block = Matrix.rowMajor(
                coefficients.rows(),
                size - 1,
                Arrays.stream(kept)
                        .mapToDouble(cell -> coefficients.get(cell / size, cell % size))
                        .toArray());
        Matrix own = slopes.transpose().selectRows(kept).transpose();
        Optional<Cholesky> spread = Cholesky.of(Algebra.crossProduct(own, own));
        if (spread.isEmpty()) {
            return Findings.EMPTY.with(
                    "rank_tests",
                    "There are more horizons than the model's lags can tell apart, so the rank cannot be tested.");
        }
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        IntStream.range(0, Math.min(block.rows(), block.columns()))
                .forEach(rank -> tests.put("rank " + (rank + 1), RankTest.of(block, spread.get(), rank, context)));
        return Findings.of(
                "rank_tests",
                TestStatistic.table("Tests of the rank of the futures' equations; a point needs rank " + size, tests));
    }

    private static List<double[]> members(
            LinearModel model, Matrix coefficients, Matrix covariance, Options options, RunContext context) {
        int size = model.size();
        int equations = coefficients.rows();
        List<Double> responses = options.path().responses();
        List<List<Double>> box = model.variables().stream()
                .map(name -> {
                    List<Double> range = name.equals(options.path().rate())
                            ? List.of(responses.get(0), responses.get(0))
                            : options.box().get(name);
                    if (range == null || range.size() != 2 || range.get(0) > range.get(1)) {
                        throw new InputException(
                                "box", "give the least and the greatest impact on '" + name + "', as in [-0.1, 0].");
                    }
                    return range;
                })
                .toList();
        Matrix known = options.covariance().orElse(Matrix.zeros(equations, equations));
        List<double[]> members = new ArrayList<>();
        for (int candidate = 0; candidate < options.candidates(); candidate++) {
            context.checkCancelled();
            double[] impact = box.stream()
                    .mapToDouble(range -> range.get(0) + context.random().nextDouble() * (range.get(1) - range.get(0)))
                    .toArray();
            Matrix spread =
                    Matrix.of(equations * size, equations, (cell, h) -> cell / size == h ? impact[cell % size] : 0);
            Matrix implied = Algebra.times(coefficients, Matrix.rowMajor(size, 1, impact));
            double[] gaps = IntStream.range(0, equations)
                    .mapToDouble(h -> implied.get(h, 0) - responses.get(h + 1))
                    .toArray();
            if (TestStatistic.wald(
                                    gaps,
                                    Algebra.plus(
                                            known, Algebra.crossProduct(spread, Algebra.times(covariance, spread))))
                            .pValue()
                    >= 1 - options.setLevel()) {
                members.add(impact);
            }
        }
        return members;
    }

    /** There is no point estimate, so the values are missing and only the band is given. */
    private static LabelledArray envelope(
            LinearModel model, List<double[]> members, Options options, RunContext context) {
        int size = model.size();
        int steps = options.horizon() + 1;
        double[] atEstimate = Paths.responses(ExtraLags.usedSlopes(model), Matrix.identity(size), options.horizon());
        List<double[]> models = options.draws() == 0
                ? List.of(atEstimate)
                : Refitted.statistics(
                        model,
                        options.draws(),
                        draw -> Paths.responses(ExtraLags.usedSlopes(draw), Matrix.identity(size), options.horizon()),
                        context);
        double[][] ends = new double[2][size * steps];
        context.inParallel(size * steps, cell -> {
            java.util.function.ToDoubleBiFunction<double[], double[]> response =
                    (paths, impact) -> IntStream.range(0, size)
                            .mapToDouble(j -> paths[(cell / steps * size + j) * steps + cell % steps] * impact[j])
                            .sum();
            Comparator<double[]> byResponse =
                    Comparator.comparingDouble(impact -> response.applyAsDouble(atEstimate, impact));
            Quantiles quantiles =
                    new Quantiles(models.size(), (1 - options.bandLevel()) / 2, (1 + options.bandLevel()) / 2);
            List<double[]> bands = Stream.concat(
                            members.stream().limit(MOST_MEMBERS),
                            Stream.of(Collections.min(members, byResponse), Collections.max(members, byResponse)))
                    .map(impact -> quantiles.of(models.stream()
                            .mapToDouble(paths -> response.applyAsDouble(paths, impact))
                            .toArray()))
                    .toList();
            ends[0][cell] = bands.stream().mapToDouble(band -> band[0]).min().orElseThrow();
            ends[1][cell] = bands.stream().mapToDouble(band -> band[1]).max().orElseThrow();
        });
        double level = options.draws() == 0
                ? options.setLevel()
                : Math.round(1e6 * (options.setLevel() + options.bandLevel() - 1)) / 1e6;
        return LabelledArray.of(
                        Matrix.of(size, steps, (i, h) -> Double.NaN),
                        new Axis("variable", model.variables()),
                        Axis.range("horizon", 0, options.horizon()))
                .withBands(List.of(new Band(level, ends[0], ends[1])))
                .shownAs(
                        Chart.LINES,
                        "Bounds on the responses to a policy shock"
                                + (options.draws() == 0 ? ", with the VAR held fixed" : ""));
    }
}
