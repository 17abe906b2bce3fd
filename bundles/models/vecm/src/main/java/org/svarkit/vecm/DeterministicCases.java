package org.svarkit.vecm;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.TestStatistic;

/** Compares the five deterministic cases at one rank (Johansen 1995, section 11.3). */
@Component(service = Output.class, property = Method.NAME + "=deterministic-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class DeterministicCases implements Output<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Tests each case of a VECM's deterministic terms against the next wider one, at the model's rank.",
                "Johansen (1995); Kilian and Lütkepohl (2017), section 3.1.2",
                "{\"method\": \"deterministic-test\"}");
    }

    @Override
    public Needs needs(NoOptions options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(NoOptions options) {
        return Domain.linear(
                "it tests the loadings and relations of one error-correction model for all dates. Use the model 'vecm'.");
    }

    @Override
    public Findings compute(Subject subject, NoOptions options, RunContext context) {
        LinearModel model = subject.linear();
        int rank = Specification.of(model).rank();
        int[] all = IntStream.range(0, model.size()).toArray();
        List<String> cases =
                Arrays.stream(Trending.values()).map(VecmEstimator::word).toList();
        double[] maxima = Arrays.stream(Trending.values())
                .mapToDouble(
                        trending -> trending.regression(model, all, new int[1]).logLikelihood(rank))
                .toArray();
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        for (int wider = 1; wider < maxima.length; wider++) {
            // A term first enters the r relations, and is then freed in the other K − r directions.
            int freedom = wider % 2 == 1 ? rank : model.size() - rank;
            if (freedom > 0) {
                tests.put(
                        cases.get(wider - 1) + " against " + cases.get(wider),
                        TestStatistic.chiSquare(2 * (maxima[wider] - maxima[wider - 1]), freedom));
            }
        }
        return Findings.of(
                        "log_likelihood",
                        LabelledArray.of(maxima, new Axis("terms", cases))
                                .shownAs(Chart.TABLE, "Log likelihood of each case"))
                .with("tests", TestStatistic.table("Likelihood ratio tests", tests));
    }
}
