package org.svarkit.transforms;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;
import org.svarkit.numerics.linear.Ejml;

/** The filter of Hodrick and Prescott (Kilian and Lütkepohl 2017, equation 19.1.1), plain and boosted. */
public final class HodrickPrescott {
    private static final String SMOOTHING =
            "The smoothing λ: 1600 for quarters, and by Ravn and Uhlig's rule 129600 for months and 6.25 for years.";
    private static final int MOST_PASSES = 200;

    private HodrickPrescott() {}

    public record Plain(
            @Option("The series.") Series x,
            @Option(value = SMOOTHING, min = 0, max = 1e15) double lambda,

            @Option(value = "Use only the data up to each date.", byDefault = "false")
            boolean oneSided) {}

    public record Boosted(
            @Option("The series.") Series x,

            @Option(value = SMOOTHING, min = 1e-6, max = 1e15)
            double lambda,

            @Option(
                    value = "How often to filter the cycle. Default: until Phillips and Shi's criterion rises.",
                    min = 1,
                    max = 10_000)
            Optional<Integer> passes) {}

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=hp-cycle", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class Cycle extends Filter<Plain> {
        public Cycle() {
            super(
                    Plain.class,
                    "The series less its Hodrick-Prescott trend.",
                    "Kilian and Lütkepohl (2017), section 19.1.1",
                    "hp_cycle(100 * log(gdp), 1600)");
        }

        @Override
        public double[] apply(Plain options, RunContext context) {
            return cycle(options, context);
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=hp-trend", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class Trend extends Filter<Plain> {
        public Trend() {
            super(
                    Plain.class,
                    "The Hodrick-Prescott trend.",
                    "Kilian and Lütkepohl (2017), section 19.1.1",
                    "hp_trend(100 * log(gdp), 1600)");
        }

        @Override
        public double[] apply(Plain options, RunContext context) {
            double[] cycle = cycle(options, context);
            return IntStream.range(0, cycle.length)
                    .mapToDouble(row -> options.x().get(row) - cycle[row])
                    .toArray();
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=boosted-hp-cycle", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class BoostedCycle extends Filter<Boosted> {
        public BoostedCycle() {
            super(
                    Boosted.class,
                    "The cycle left by repeated passes of the Hodrick-Prescott filter.",
                    "Phillips and Shi (2021)",
                    "boosted_hp_cycle(100 * log(gdp), 1600)");
        }

        @Override
        public double[] apply(Boosted options, RunContext context) {
            warnOfLeakage(context);
            return onStretch(options.x(), 4, values -> {
                int passes = options.passes().orElseGet(() -> bestPasses(values, options.lambda()));
                double[] cycle = values;
                for (int pass = 0; pass < passes; pass++) {
                    Cancellation.count(10_000);

                    cycle = cycle(cycle, options.lambda());
                }
                return cycle;
            });
        }
    }

    private static double[] cycle(Plain options, RunContext context) {
        if (!options.oneSided()) {
            Filter.warnOfLeakage(context);
        }
        return Filter.onStretch(
                options.x(),
                3,
                values -> options.oneSided()
                        ? IntStream.range(0, values.length)
                                .mapToDouble(t -> cycle(Arrays.copyOf(values, t + 1), options.lambda())[t])
                                .toArray()
                        : cycle(values, options.lambda()));
    }

    /** λD'(I + λDD')⁻¹Dx for the second differences D, by a banded LDL' factor. This form stays accurate for a huge λ. */
    private static double[] cycle(double[] x, double lambda) {
        int count = Math.max(0, x.length - 2);
        // Two empty places on each side spare the loops their edge cases.
        double[] pivots = new double[count + 4];
        double[] near = new double[count + 4];
        double[] far = new double[count + 4];
        double[] solution = new double[count + 4];
        for (int i = 2; i < count + 2; i++) {
            pivots[i] = 1
                    + 6 * lambda
                    - near[i - 1] * near[i - 1] * pivots[i - 1]
                    - far[i - 2] * far[i - 2] * pivots[i - 2];
            near[i] = (-4 * lambda - near[i - 1] * far[i - 1] * pivots[i - 1]) / pivots[i];
            far[i] = lambda / pivots[i];
            solution[i] = lambda * (x[i] - 2 * x[i - 1] + x[i - 2])
                    - near[i - 1] * solution[i - 1]
                    - far[i - 2] * solution[i - 2];
        }
        for (int i = count + 1; i >= 2; i--) {
            solution[i] = solution[i] / pivots[i] - near[i] * solution[i + 1] - far[i] * solution[i + 2];
        }
        return IntStream.range(0, x.length)
                .mapToDouble(t -> solution[t] - 2 * solution[t + 1] + solution[t + 2])
                .toArray();
    }

    /** The first minimum of c_m'c_m / c_1'c_1 + log(T) · tr(I − (I − S)^m) / tr(I − S), for the smoother S. */
    private static int bestPasses(double[] x, double lambda) {
        int count = x.length - 2;
        double[] band = {6, -4, 1, 0};
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(count, false, true);
        eigen.decompose(Ejml.from(Matrix.of(count, count, (i, j) -> band[Math.min(3, Math.abs(i - j))])));
        double[] gains = IntStream.range(0, count)
                .mapToDouble(k -> 1 - 1 / (1 + lambda * eigen.getEigenvalue(k).real))
                .toArray();
        double[] cycle = cycle(x, lambda);
        double first = Arrays.stream(cycle).map(c -> c * c).sum();
        double least = Double.POSITIVE_INFINITY;
        for (int passes = 1; passes <= MOST_PASSES; passes++) {
            int power = passes;
            double score = Arrays.stream(cycle).map(c -> c * c).sum() / first
                    + Math.log(x.length)
                            * (x.length
                                    - Arrays.stream(gains)
                                            .map(gain -> Math.pow(gain, power))
                                            .sum())
                            / Arrays.stream(gains).sum();
            if (score > least) {
                return passes - 1;
            }
            least = score;
            cycle = cycle(cycle, lambda);
        }
        return MOST_PASSES;
    }
}
