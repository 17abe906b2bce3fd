package org.svarkit.vecm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Johansen's trace and maximum-eigenvalue tests (Kilian and Lütkepohl 2017, section 3.3.2). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=rank-test", Method.KNOWN_AS + "=johansen"})
public final class RankStatistics implements Output<RankStatistics.Options> {
    private static final int MOST_FOR_SUBSYSTEMS = 8;
    private static final Axis COLUMNS = new Axis(
            "quantity",
            List.of(
                    "eigenvalue",
                    "trace",
                    "trace_critical",
                    "trace_p",
                    "max_eigenvalue",
                    "max_eigenvalue_critical",
                    "max_eigenvalue_p"));
    private static final int TRACE_P = 3;
    private static final int LARGEST_P = 6;

    public record Options(
            @Option(
                    "The deterministic case. Default: the VECM's; for a VAR, an unrestricted constant or, if it has a trend, a restricted one.")
            Optional<Trending> terms,

            @Option(
                    value =
                            "Whether an unrestricted constant gives the data a drift. If not, the critical values are larger, and are simulated.",
                    byDefault = "true")
            boolean drift,

            @Option(
                    value =
                            "Whether the data trend but the relations may not: a rank is then rejected if either case rejects it.",
                    byDefault = "false")
            boolean uncertainTrend,

            @Option(
                    value =
                            "The first date of each later regime: a shift in a restricted constant, or in the level and slope of a restricted trend.",
                    byDefault = "[]")
            List<Period> breaks,

            @Option(value = "Whether to test every subset of the variables too.", byDefault = "false")
            boolean subsystems,

            @Option(value = "The level of each test.", byDefault = "0.05", min = 0.001, max = 0.5)
            double level,

            @Option(
                    value = "The number of draws from a limiting distribution that has to be simulated.",
                    byDefault = "10000",
                    min = 1000,
                    max = 1_000_000)
            int draws) {
        public Options {
            if (uncertainTrend && (terms.isPresent() || !drift || !breaks.isEmpty())) {
                throw new InputException(
                        "uncertain_trend",
                        "it chooses the terms itself and assumes a drift. Remove 'terms', 'drift' and 'breaks'.");
            }
        }
    }

    /** One case, with its distributions for 1, 2, … common trends. */
    private record Case(Trending trending, int[] starts, List<RankDistribution.Pair> distributions, double level) {
        /** [rank under the null, quantity]. */
        Matrix table(LinearModel model, int[] variables) {
            double[] eigenvalues =
                    trending.regression(model, variables, starts).canonical().eigenvalues();
            int observations = model.sample().fittedRows() - (starts.length - 1) * model.lags();
            double[][] rows = new double[variables.length][];
            double trace = 0;
            for (int rank = variables.length - 1; rank >= 0; rank--) {
                double largest = -observations * Math.log1p(-eigenvalues[rank]);
                trace += largest;
                RankDistribution.Pair limit = distributions.get(variables.length - rank - 1);
                rows[rank] = new double[] {
                    eigenvalues[rank],
                    trace,
                    limit.trace().criticalValue(level),
                    limit.trace().pValue(trace),
                    largest,
                    limit.largest().criticalValue(level),
                    limit.largest().pValue(largest)
                };
            }
            return Matrix.ofRows(rows);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests for the number of cointegrating relations among the model's variables, with its lags and terms.",
                "Johansen (1995); Doornik (1998); Johansen, Mosconi and Nielsen (2000); Demetrescu, Lütkepohl and Saikkonen (2009)",
                "{\"method\": \"rank-test\", \"terms\": \"restricted-trend\", \"level\": 0.05}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "its critical values hold for linear adjustment to the relations. Test the model 'var' on the same variables.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        List<Case> cases = (options.uncertainTrend()
                        ? Stream.of(Trending.RESTRICTED_TREND, Trending.CONSTANT)
                        : Stream.of(options.terms().orElseGet(() -> Trending.of(model))))
                .map(trending -> prepare(model, trending, options, context))
                .toList();
        if (model.sample().terms().stream()
                .anyMatch(term -> term.series().isPresent() || !term.name().matches("constant|trend|season \\d+"))) {
            context.warn(
                    "rank-test-other-terms",
                    "The rank test's critical values ignore exogenous series and higher trends. They hold for impulse dummies, but not for steps or trending series.");
        }
        int[] all = IntStream.range(0, model.size()).toArray();
        Findings findings = Findings.EMPTY
                .with(
                        "terms",
                        cases.stream()
                                .map(one -> VecmEstimator.word(one.trending()))
                                .collect(Collectors.joining(" and ")))
                .with(
                        "critical_values",
                        cases.get(0).distributions().get(0).trace() instanceof RankDistribution.Simulated
                                ? "simulated, for data without drift beyond the restricted terms"
                                : "gamma approximation; an unrestricted term is taken to give the data a trend")
                .with("rank_by_trace", rank(model, all, cases, TRACE_P))
                .with("rank_by_max_eigenvalue", rank(model, all, cases, LARGEST_P));
        for (Case one : cases) {
            findings = findings.with(
                    one == cases.get(0) ? "tests" : "tests_without_trend_in_relations",
                    LabelledArray.of(one.table(model, all), Axis.range("rank", 0, model.size() - 1), COLUMNS)
                            .shownAs(
                                    Chart.TABLE,
                                    "Tests of each rank against higher ones: " + VecmEstimator.word(one.trending())));
        }
        return options.subsystems() ? findings.withAll(subsystems(model, cases, context)) : findings;
    }

    /** The first rank that no case rejects. */
    private static int rank(LinearModel model, int[] variables, List<Case> cases, int column) {
        List<Matrix> tables =
                cases.stream().map(one -> one.table(model, variables)).toList();
        return IntStream.range(0, variables.length)
                .filter(rank -> tables.stream()
                        .allMatch(
                                table -> table.get(rank, column) >= cases.get(0).level()))
                .findFirst()
                .orElse(variables.length);
    }

    private static Case prepare(LinearModel model, Trending trending, Options options, RunContext context) {
        Timeline dates = model.sample().fittedDates();
        int[] starts = IntStream.concat(
                        IntStream.of(0), options.breaks().stream().mapToInt(date -> dates.require("breaks", date)))
                .sorted()
                .toArray();
        int shortest = Math.max(model.lags() + 3, dates.size() / 50);
        for (int j = 0; j < starts.length; j++) {
            if (starts.length > 1 && (j + 1 < starts.length ? starts[j + 1] : dates.size()) - starts[j] < shortest) {
                throw new InputException(
                        "breaks", "each regime needs at least " + shortest + " observations. Move or drop a break.");
            }
        }
        if (starts.length > 1 && trending != Trending.RESTRICTED_CONSTANT && trending != Trending.RESTRICTED_TREND) {
            throw new InputException(
                    "breaks",
                    "set 'terms' to restricted-constant for a shift in level, or to restricted-trend for a broken trend.");
        }
        boolean simulate = starts.length > 1
                || (!options.drift() && (trending == Trending.CONSTANT || trending == Trending.TREND));
        return new Case(
                trending,
                starts,
                simulate
                        ? RankDistribution.Simulated.of(
                                trending,
                                Arrays.stream(starts)
                                        .mapToDouble(row -> (double) row / dates.size())
                                        .toArray(),
                                model.size(),
                                options.draws(),
                                context)
                        : IntStream.rangeClosed(1, model.size())
                                .mapToObj(trends -> RankDistribution.Gamma.of(trending, trends))
                                .toList(),
                options.level());
    }

    private static Findings subsystems(LinearModel model, List<Case> cases, RunContext context) {
        int size = model.size();
        if (size > MOST_FOR_SUBSYSTEMS) {
            throw new InputException(
                    "subsystems",
                    "there are too many subsets of " + size + " variables. Use at most " + MOST_FOR_SUBSYSTEMS + ".");
        }
        int whole = (1 << size) - 1;
        int[] tested = new int[whole + 1];
        int[] implied = new int[whole + 1];
        List<String> names = new ArrayList<>();
        for (int set = 1; set <= whole; set++) {
            int members = set;
            int[] variables = IntStream.range(0, size)
                    .filter(j -> (members >> j & 1) == 1)
                    .toArray();
            names.add(Arrays.stream(variables).mapToObj(model.variables()::get).collect(Collectors.joining(", ")));
            tested[set] = rank(model, variables, cases, TRACE_P);
            implied[set] = tested[set];
            // A relation that needs one variable, in any subset, is independent of all the relations without it.
            for (int variable : variables) {
                int bit = 1 << variable;
                boolean needed = IntStream.rangeClosed(1, set)
                        .anyMatch(part ->
                                (part & members) == part && (part & bit) != 0 && tested[part] > implied[part ^ bit]);
                implied[set] = Math.max(implied[set], implied[set ^ bit] + (needed ? 1 : 0));
            }
        }
        if (implied[whole] > tested[whole]) {
            context.warn(
                    "subsystems-disagree",
                    "The subsystems show " + implied[whole] + " relations, but the whole system only " + tested[whole]
                            + ". The large test may lack power, or one of the many small ones may have rejected by chance.");
        }
        return Findings.EMPTY
                .with("rank_implied_by_subsystems", implied[whole])
                .with(
                        "subsystems",
                        LabelledArray.of(
                                        Matrix.of(whole, 2, (row, j) -> j == 0 ? tested[row + 1] : implied[row + 1]),
                                        new Axis("variables", names),
                                        new Axis("rank", List.of("by_trace", "implied_by_subsets")))
                                .shownAs(Chart.TABLE, "Ranks of the subsystems"));
    }
}
