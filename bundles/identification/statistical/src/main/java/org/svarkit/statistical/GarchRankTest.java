package org.svarkit.statistical;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Vech;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regression.Arch;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.distributions.GarchShocks;
import org.svarkit.statistical.distributions.RemainingGarch;
import org.svarkit.statistical.likelihood.Estimation;
import org.svarkit.statistical.likelihood.LagCoefficients;

/** How many shocks have GARCH (Kilian and Lütkepohl 2017, equations 14.3.21 to 14.3.24). */
@Component(service = Output.class, property = Method.NAME + "=garch-rank-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class GarchRankTest implements Output<GarchRankTest.Options> {

    /** Which test decides. */
    public enum Statistic {
        Q1,
        Q2,
        LM
    }

    record Options(
            @Option(
                    value = "The lags of the squares and products that are tested.",
                    byDefault = "1",
                    min = 1,
                    max = 100)
            int lags,

            @Option(
                    value = "The test that chooses the rank: the first that it does not reject, from 0 up.",
                    byDefault = "lm")
            Statistic test,

            @Option(value = "The level of each test.", byDefault = "0.05", min = 0, max = 1)
            double level,

            @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000)
            int starts) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests how many shocks have GARCH; all are identified if at most one has none.",
                "Lanne and Saikkonen (2007); Lütkepohl and Milunovich (2016); Kilian and Lütkepohl (2017), section 14.3.4",
                "{\"method\": \"garch-rank-test\", \"lags\": 1}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it asks whether GARCH can identify one impact matrix for all dates. Use arch-test on the model's shocks.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        int size = model.size();
        int products = size * (size + 1) / 2;
        if (model.regression().observations() <= (products + 1) * (options.lags() + 1)) {
            throw new InputException(
                    "lags",
                    model.regression().observations() + " observations are too few to regress " + products
                            + " squares and products on " + options.lags()
                            + " lags of them. Use fewer lags or variables.");
        }
        List<TestStatistic> tests = new ArrayList<>();
        double[] likelihoods = new double[size];
        int chosen = size;
        for (int rank = 0; rank < size; rank++) {
            Estimation.Maximum maximum = Estimation.maximum(
                    model, new GarchShocks(rank), LagCoefficients.KEPT, rank == 0 ? 1 : options.starts(), context);
            likelihoods[rank] = maximum.starts().best().value();
            Matrix rest = Matrix.ofRows(Arrays.copyOfRange(
                            maximum.likelihood().shocks(maximum.starts().best().point()), rank, size))
                    .transpose();
            tests.addAll(List.of(
                    RemainingGarch.ofSums(rest, options.lags()),
                    RemainingGarch.ofProducts(rest, options.lags()),
                    Arch.test(Vech.products(rest), options.lags())));
            if (chosen == size && tests.get(3 * rank + options.test().ordinal()).pValue() >= options.level()) {
                chosen = rank;
            }
        }
        Axis ranks = Axis.range("rank", 0, size - 1);
        return Findings.EMPTY
                .with("rank", chosen)
                .with(
                        "verdict",
                        "The tests find GARCH in " + chosen + " of " + size + " shocks, so it identifies "
                                + (chosen >= size - 1 ? "all of them." : "only those. Their power is low."))
                .with(
                        "tests",
                        TestStatistic.table(
                                "Tests that no more shocks have GARCH",
                                tests,
                                ranks,
                                new Axis("test", List.of("Q1", "Q2", "LM"))))
                .with(
                        "log_likelihood",
                        LabelledArray.of(likelihoods, ranks).shownAs(Chart.TABLE, "Log-likelihood at each rank"));
    }
}
