package org.svarkit.vecm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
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
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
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
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.vecm.RankCase.Tests;

/** Johansen's trace and maximum-eigenvalue tests (Kilian and Lütkepohl 2017, section 3.3.2). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=rank-test", Method.KNOWN_AS + "=johansen"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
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
    private static final Axis SMALL_SAMPLE_COLUMNS = new Axis(
            "quantity",
            List.of(
                    "corrected_trace",
                    "corrected_trace_p",
                    "bootstrap_trace_p",
                    "corrected_max_eigenvalue",
                    "corrected_max_eigenvalue_p",
                    "bootstrap_max_eigenvalue_p"));
    private static final int DRAWS_IF_UNSAFE = 999;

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
            int draws,

            @Option(
                    value =
                            "The bootstrap samples for each rank; 0 for none. Default: 999 if the small-sample correction changes a verdict, with exogenous series, and with wild.",
                    min = 0,
                    max = 1_000_000)
            Optional<Integer> bootstrap,

            @Option(
                    value =
                            "Whether the bootstrap gives each residual a random sign, which allows for changing variances.",
                    byDefault = "false")
            boolean wild) {
        public Options {
            if (uncertainTrend && (terms.isPresent() || !drift || !breaks.isEmpty())) {
                throw new InputException(
                        "uncertain_trend",
                        "it chooses the terms itself and assumes a drift. Remove 'terms', 'drift' and 'breaks'.");
            }
        }
    }

    /** The ranks that the two tests choose. */
    private record Verdict(int byTrace, int byLargest) {
        /** The first rank that no case rejects, from each case's p-values. */
        static Verdict of(List<List<Tests>> pValues, double level) {
            int size = pValues.get(0).size();
            ToIntFunction<ToDoubleFunction<Tests>> first = test -> IntStream.range(0, size)
                    .filter(rank -> pValues.stream().allMatch(own -> test.applyAsDouble(own.get(rank)) >= level))
                    .findFirst()
                    .orElse(size);
            return new Verdict(first.applyAsInt(Tests::trace), first.applyAsInt(Tests::largest));
        }

        @Override
        public String toString() {
            return byTrace == byLargest
                    ? "rank " + byTrace
                    : "rank " + byTrace + " by trace and " + byLargest + " by maximum eigenvalue";
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests for the number of cointegrating relations among the model's variables, with its lags and terms: asymptotic, corrected for a small sample, and by bootstrap.",
                "Johansen (1995); Doornik (1998); Johansen, Mosconi and Nielsen (2000); Demetrescu, Lütkepohl and Saikkonen (2009); Reinsel and Ahn (1992); Cavaliere, Rahbek and Taylor (2012)",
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
        List<RankCase> cases = (options.uncertainTrend()
                        ? Stream.of(Trending.RESTRICTED_TREND, Trending.CONSTANT)
                        : Stream.of(options.terms().orElseGet(() -> Trending.of(model))))
                .map(trending -> prepare(model, trending, options, context))
                .toList();
        if (options.bootstrap().orElse(0) == 0 && hasOtherTerms(model)) {
            context.warn(
                    "rank-test-other-terms",
                    "The rank test's critical values ignore exogenous series and higher trends. They hold for impulse dummies, but not for steps or trending series. "
                            + (options.bootstrap().isEmpty()
                                    ? "Rely on the bootstrap's p-values, under small_sample_tests."
                                    : "For those set \"bootstrap\": 999."));
        }
        int[] all = IntStream.range(0, model.size()).toArray();
        Verdict asymptotic = asymptotic(model, all, cases);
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
                .with("rank_by_trace", asymptotic.byTrace())
                .with("rank_by_max_eigenvalue", asymptotic.byLargest());
        for (RankCase one : cases) {
            findings = findings.with(
                    one == cases.get(0) ? "tests" : "tests_without_trend_in_relations",
                    LabelledArray.of(table(one, model, all), Axis.range("rank", 0, model.size() - 1), COLUMNS)
                            .shownAs(
                                    Chart.TABLE,
                                    "Tests of each rank against higher ones: " + VecmEstimator.word(one.trending())));
        }
        findings = findings.withAll(smallSample(model, cases, asymptotic, options, context));
        return options.subsystems() ? findings.withAll(subsystems(model, cases, context)) : findings;
    }

    private static boolean hasOtherTerms(LinearModel model) {
        return model.sample().terms().stream()
                .filter(term -> !term.excludesDate())
                .anyMatch(term -> term.series().isPresent() || !term.name().matches("constant|trend|season \\d+"));
    }

    private static Verdict asymptotic(LinearModel model, int[] variables, List<RankCase> cases) {
        return Verdict.of(
                cases.stream()
                        .map(one -> one.asymptoticPValues(one.statistics(model, variables)))
                        .toList(),
                cases.get(0).level());
    }

    /** [rank under the null, quantity]. */
    private static Matrix table(RankCase one, LinearModel model, int[] all) {
        double[] eigenvalues = one.eigenvalues(model, all);
        List<Tests> statistics = one.statistics(model, all);
        List<Tests> pValues = one.asymptoticPValues(statistics);
        return Matrix.ofRows(Arrays.stream(all)
                .mapToObj(rank -> new double[] {
                    eigenvalues[rank],
                    statistics.get(rank).trace(),
                    one.limit(all.length, rank).trace().criticalValue(one.level()),
                    pValues.get(rank).trace(),
                    statistics.get(rank).largest(),
                    one.limit(all.length, rank).largest().criticalValue(one.level()),
                    pValues.get(rank).largest()
                })
                .toArray(double[][]::new));
    }

    private static Findings smallSample(
            LinearModel model, List<RankCase> cases, Verdict asymptotic, Options options, RunContext context) {
        int[] all = IntStream.range(0, model.size()).toArray();
        Verdict corrected = Verdict.of(
                cases.stream()
                        .map(one -> one.asymptoticPValues(one.corrected(model, all)))
                        .toList(),
                options.level());
        int draws = options.bootstrap()
                .orElse(corrected.equals(asymptotic) && !options.wild() && !hasOtherTerms(model) ? 0 : DRAWS_IF_UNSAFE);
        Function<LinearModel, ErrorDraws> errors = generator -> options.wild()
                ? ErrorDraws.wild(generator, false, random -> random.nextBoolean() ? 1 : -1, 1)
                : ErrorDraws.independent(generator, false);
        List<List<Tests>> drawn = cases.stream()
                .map(one -> draws == 0
                        ? Collections.nCopies(all.length, new Tests(Double.NaN, Double.NaN))
                        : one.bootstrapPValues(model, draws, errors, context))
                .toList();
        Findings findings = Findings.EMPTY
                .with("rank_by_corrected_trace", corrected.byTrace())
                .with("rank_by_corrected_max_eigenvalue", corrected.byLargest());
        Optional<Verdict> bootstrap = draws == 0 ? Optional.empty() : Optional.of(Verdict.of(drawn, options.level()));
        if (bootstrap.isPresent()) {
            findings = findings.with("rank_by_bootstrap_trace", bootstrap.get().byTrace())
                    .with("rank_by_bootstrap_max_eigenvalue", bootstrap.get().byLargest());
        } else {
            context.ignores("wild", "'bootstrap' is 0");
        }
        if (!corrected.equals(asymptotic) || !bootstrap.orElse(asymptotic).equals(asymptotic)) {
            context.warn(
                    "rank-test-small-sample",
                    "The asymptotic tests give " + asymptotic + ", which is unsafe with "
                            + model.regression().observations()
                            + " observations for " + all.length * model.lags()
                            + " lag coefficients in each equation: the corrected ones give "
                            + corrected
                            + bootstrap
                                    .map(verdict -> ", and the bootstrap " + verdict + ". Prefer the bootstrap's rank")
                                    .orElse(". Set \"bootstrap\": 999 to decide")
                            + ", or use fewer lags or variables.");
        }
        for (int index = 0; index < cases.size(); index++) {
            findings = findings.with(
                    index == 0 ? "small_sample_tests" : "small_sample_tests_without_trend_in_relations",
                    smallSampleTable(cases.get(index), cases.get(index).corrected(model, all), drawn.get(index)));
        }
        return findings;
    }

    private static LabelledArray smallSampleTable(RankCase one, List<Tests> corrected, List<Tests> drawn) {
        List<Tests> pValues = one.asymptoticPValues(corrected);
        Matrix rows = Matrix.ofRows(IntStream.range(0, corrected.size())
                .mapToObj(rank -> new double[] {
                    corrected.get(rank).trace(), pValues.get(rank).trace(),
                            drawn.get(rank).trace(),
                    corrected.get(rank).largest(), pValues.get(rank).largest(),
                            drawn.get(rank).largest()
                })
                .toArray(double[][]::new));
        return LabelledArray.of(rows, Axis.range("rank", 0, corrected.size() - 1), SMALL_SAMPLE_COLUMNS)
                .shownAs(Chart.TABLE, "The same tests for a small sample: " + VecmEstimator.word(one.trending()));
    }

    private static RankCase prepare(LinearModel model, Trending trending, Options options, RunContext context) {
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
        if (!simulate) {
            context.ignores(
                    "draws", "no limiting distribution is simulated; the number of bootstrap samples is 'bootstrap'");
            context.ignores("drift", "the terms have no unrestricted constant or trend beyond what the relations hold");
        }
        return new RankCase(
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

    private static Findings subsystems(LinearModel model, List<RankCase> cases, RunContext context) {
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
            tested[set] = asymptotic(model, variables, cases).byTrace();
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
                            + ". The large test may lack power, or one of the many small ones may have rejected by chance. Check that your results hold under both ranks.");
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
