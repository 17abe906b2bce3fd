package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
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
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.SeriesView;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.statistics.TurningPoints;

/** Which shocks make the business cycle, judged by turning points (Fry and Pagan 2005, section 6). */
@Component(service = Output.class, property = Method.NAME + "=cycle-accounting")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class CycleAccounting implements Output<CycleAccounting.Options> {
    private static final Axis MEASURES = new Axis(
            "measure",
            List.of(
                    "contraction_duration",
                    "expansion_duration",
                    "contraction_amplitude",
                    "expansion_amplitude",
                    "contractions"));
    private static final int FEW_CONTRACTIONS = 30;

    public record Options(
            @Option(value = "The variable whose level has the cycle.", refers = Option.Refers.VARIABLE)
            String variable,

            @Option(
                    value = "Whether the variable is a growth rate, to be cumulated into that level.",
                    byDefault = "true")
            boolean cumulate,

            @Option(
                    value =
                            "Sets of shocks to keep, each simulated with all others at zero. Default: each shock alone.",
                    refers = Option.Refers.SHOCK)
            Optional<List<List<String>>> keep,

            @Option("The level's average growth in a period. Default: that in the sample.")
            Optional<Double> drift,

            @Option(
                    value = "The length of the simulation, with Gaussian shocks.",
                    byDefault = "20000",
                    min = 100,
                    max = 200_000)
            int observations) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The average length and depth of contractions and expansions in the data, and in the model with all shocks or only some.",
                "Harding and Pagan (2002); Fry and Pagan (2005), section 6",
                "{\"method\": \"cycle-accounting\", \"variable\": \"growth\", \"keep\": [[\"supply\"], [\"supply\", \"demand\"]]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it adds up the cycles that single shocks cause, and in a nonlinear model they interact. Use variance-decomposition, or concordance on simulated-data.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        return SeriesView.of(subject, context, seen -> account(seen, options, context));
    }

    private static Findings account(Subject subject, Options options, RunContext context) {
        History history = History.completed(subject);
        Sample sample = history.model().sample();
        List<String> names = history.structure().shocks();
        int variable = Names.indexOf("variable", "variable", options.variable(), sample.variables());
        TurningPoints rules = TurningPoints.usual(sample.dates().frequency());
        double[] observed = level(sample.values().column(variable), options);
        double drift = options.drift().orElseGet(() -> meanGrowth(observed, history.model()));
        Map<String, List<String>> kept = new LinkedHashMap<>(Map.of("all shocks", names));
        for (List<String> set : options.keep()
                .orElseGet(() ->
                        subject.structural().shocks().stream().map(List::of).toList())) {
            Names.indicesOf("keep", "shock", set, names);
            kept.put("only " + String.join(", ", set), set);
        }
        RandomGenerator random = context.random();
        FutureShocks correlated = FutureShocks.usual(history.structure());
        Matrix shocks = Matrix.ofRows(Stream.generate(() -> correlated.shocks(Variates.normals(names.size(), random)))
                .limit(options.observations())
                .toArray(double[][]::new));
        List<List<TurningPoints.Turn>> stretches = turnsBetweenExcludedDates(observed, sample, rules);
        List<TurningPoints.Turn> turns =
                stretches.stream().flatMap(List::stream).toList();
        List<double[]> rows = new ArrayList<>(List.of(measures(observed, stretches)));
        kept.forEach((label, set) -> {
            double[] simulated = level(
                    history.effect(Matrix.of(
                                    shocks.rows(),
                                    names.size(),
                                    (t, j) -> set.contains(names.get(j)) ? shocks.get(t, j) : 0))
                            .column(variable),
                    options);
            Arrays.setAll(simulated, t -> simulated[t] + drift * t);
            double[] measures = measures(simulated, List.of(rules.of(simulated)));
            rows.add(measures);
            if (measures[measures.length - 1] < FEW_CONTRACTIONS) {
                context.warn(
                        "few-contractions",
                        "With " + label
                                + " the simulation has hardly any contractions, so its averages are rough or missing. Raise 'observations', or keep more shocks together.");
            }
        });
        return Findings.of(
                        "estimate",
                        LabelledArray.of(
                                        Stacks.rows(rows, MEASURES.size()),
                                        new Axis(
                                                "source",
                                                Stream.concat(Stream.of("data"), kept.keySet().stream())
                                                        .toList()),
                                        MEASURES)
                                .shownAs(Chart.TABLE, "Cycles in " + options.variable()))
                .with("drift", drift)
                .with("peaks", dates(sample, turns, true))
                .with("troughs", dates(sample, turns, false));
    }

    /** Each date weighs as it does in the model's regression; the initial ones in full. */
    private static double meanGrowth(double[] level, LinearModel model) {
        int initial = model.sample().initialRows();
        Regression regression = model.regression();
        double[] weights = new double[level.length];
        Arrays.fill(weights, 0, initial, 1);
        Arrays.stream(regression.rows()).forEach(row -> weights[initial + row] = Math.pow(regression.scale(row), -2));
        return IntStream.range(1, level.length)
                        .mapToDouble(t -> weights[t] * (level[t] - level[t - 1]))
                        .sum()
                / Arrays.stream(weights, 1, level.length).sum();
    }

    /** The turning points of each stretch of dates that the model explains, so that no phase spans an excluded one. */
    private static List<List<TurningPoints.Turn>> turnsBetweenExcludedDates(
            double[] level, Sample sample, TurningPoints rules) {
        BitSet counts = new BitSet();
        counts.set(0, sample.initialRows());
        Arrays.stream(sample.includedRows()).forEach(row -> counts.set(sample.initialRows() + row));
        return IntStream.iterate(
                        counts.nextSetBit(0),
                        first -> first >= 0,
                        first -> counts.nextSetBit(counts.nextClearBit(first)))
                .mapToObj(first -> rules.of(Arrays.copyOfRange(level, first, counts.nextClearBit(first))).stream()
                        .map(turn -> new TurningPoints.Turn(first + turn.row(), turn.peak()))
                        .toList())
                .toList();
    }

    private static double[] level(double[] values, Options options) {
        if (options.cumulate()) {
            Paths.cumulate(values, 0, values.length);
        }
        return values;
    }

    private static String dates(Sample sample, List<TurningPoints.Turn> turns, boolean peaks) {
        return turns.stream()
                .filter(turn -> turn.peak() == peaks)
                .map(turn -> sample.dates().get(turn.row()).toString())
                .collect(Collectors.joining(", "));
    }

    /** Averages over the completed phases. */
    private static double[] measures(double[] level, List<List<TurningPoints.Turn>> stretches) {
        double[] sums = new double[4];
        int[] counts = new int[2];
        for (List<TurningPoints.Turn> turns : stretches) {
            for (int k = 1; k < turns.size(); k++) {
                int phase = turns.get(k).peak() ? 1 : 0;
                counts[phase]++;
                sums[phase] += turns.get(k).row() - turns.get(k - 1).row();
                sums[2 + phase] +=
                        level[turns.get(k).row()] - level[turns.get(k - 1).row()];
            }
        }
        return new double[] {
            sums[0] / counts[0], sums[1] / counts[1], sums[2] / counts[0], sums[3] / counts[1], counts[0]
        };
    }
}
