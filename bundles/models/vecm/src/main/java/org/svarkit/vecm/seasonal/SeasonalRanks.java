package org.svarkit.vecm.seasonal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Resampler;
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
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.statistics.PValues;

/** Likelihood ratio tests of the rank at each frequency, bootstrapped under each null (Cavaliere, Rahbek and Taylor 2012). */
@Component(service = Output.class, property = Method.NAME + "=seasonal-rank-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SeasonalRanks implements Output<SeasonalRanks.Options> {

    public record Options(
            @Option(value = "The bootstrap samples for each test.", byDefault = "499", min = 19, max = 100_000)
            int draws,

            @Option(value = "The level of each test.", byDefault = "0.05", min = 0.001, max = 0.5)
            double level) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests the cointegrating rank of a quarterly model at the zero, semiannual and annual frequencies, each with the others left free.",
                "Lee (1992); Johansen and Schaumburg (1999); Kilian and Lütkepohl (2017), section 19.2.2",
                "{\"method\": \"seasonal-rank-test\", \"draws\": 499}");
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
        Sample sample = model.sample();
        int size = model.size();
        double[] table = new double[3 * size * 2];
        for (int frequency = 0, test = 0; frequency < 3; frequency++) {
            for (int rank = 0; rank < size; rank++, test++) {
                List<Integer> ranks = new ArrayList<>(List.of(size, size, size));
                ranks.set(frequency, rank);
                SeasonalFit fit = SeasonalFit.of(sample, model.lags(), ranks);
                table[2 * test] = statistic(fit, sample);
                table[2 * test + 1] = PValues.simulated(table[2 * test], draws(fit, sample, options.draws(), context));
            }
        }
        Axis frequencies = new Axis("frequency", SeasonalFit.FREQUENCIES);
        double[] chosen = IntStream.range(0, 3)
                .mapToDouble(frequency -> IntStream.range(0, size)
                        .filter(rank -> table[2 * (frequency * size + rank) + 1] > options.level())
                        .findFirst()
                        .orElse(size))
                .toArray();
        return Findings.of(
                        "tests",
                        LabelledArray.of(
                                        table,
                                        frequencies,
                                        Axis.range("rank", 0, size - 1),
                                        new Axis("quantity", List.of("statistic", "p_value")))
                                .shownAs(Chart.TABLE, "Tests of each rank against full rank"))
                .with(
                        "ranks",
                        LabelledArray.of(chosen, frequencies).shownAs(Chart.TABLE, "The first rank not rejected"));
    }

    private static double statistic(SeasonalFit fit, Sample sample) {
        ReducedRank data = fit.form().data(sample);
        return 2
                * (data.logLikelihood(data.given(Matrix.identity(data.levels().columns())))
                        - data.logLikelihood(fit.estimate(data)));
    }

    private static double[] draws(SeasonalFit fit, Sample sample, int count, RunContext context) {
        LinearModel restricted = fit.fit(sample);
        Resampler.Scheme errors = ErrorDraws.independent(restricted, true).startingAs(sample);
        return context.resampler().numbers(count, random -> statistic(fit, restricted.simulate(errors.draw(random))));
    }
}
