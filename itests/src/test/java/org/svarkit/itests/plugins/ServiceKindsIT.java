package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.DrawExecutor;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.Transform;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.runtime.SvarKit;

/** A plugin of each other kind, combined with the built-in methods. */
class ServiceKindsIT {
    private static SvarKit kit;
    private static Analysis base;

    @BeforeAll
    static void install() {
        kit = SvarKit.start();
        kit.plugins()
                .install(new PluginJar("com.example.kinds", "1")
                        .method(DataReader.class, "seed-file", "Seeds", """
                        public Recognition recognise(String name, byte[] head) { return name.endsWith(".seed") ? Recognition.CERTAIN : Recognition.NO; }
                        public Dataset read(Path file, NoOptions options, RunContext context) throws java.io.IOException {
                            Random random = new Random(Long.parseLong(Files.readString(file)));
                            return Dataset.of(Period.year(1900), List.of("a", "b"), Matrix.of(100, 2, (t, i) -> random.nextGaussian()));
                        }""")
                        .method(Transform.class, "row-number", "Rows", """
                        public double[] apply(NoOptions options, RunContext context) { return java.util.stream.IntStream.range(0, 100).asDoubleStream().toArray(); }""")
                        .method(Prior.class, "five", "Five", """
                        public LinearModel update(Sample sample, int lags, NoOptions options, RunContext context) {
                            return LagRegression.of(sample, lags).model(5);
                        }""")
                        .method(Estimator.class, "plain-var", "Plain", """
                        static LinearModel fit(Sample sample) { return LagRegression.of(sample, 1).model(96).with(Refit.class, Plain::fit); }
                        static Sample of(Dataset data) { return new Design(List.of("a", "b"), List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 1); }
                        @SuppressWarnings("unchecked")
                        public LinearModel estimate(Dataset data, NoOptions options, RunContext context) {
                            Prior<NoOptions> prior = context.resolve(Prior.class, Step.of("five")).service();
                            return fit(of(data)).withDetails(Findings.EMPTY.with("prior", prior.update(of(data), 1, options, context).divisor()));
                        }""")
                        .method(FactorEstimator.class, "two-factors", "Factors", """
                        public LinearModel estimate(Dataset data, NoOptions options, RunContext context) {
                            return Plain.fit(Plain.of(data)).with(Loadings.class, new Loadings(List.of("p", "q", "sum"), Matrix.rowMajor(3, 2, new double[] {1, 0, 0, 1, 1, 1})));
                        }""")
                        .method(NonlinearEstimator.class, "squares", "Squares", """
                        public NonlinearModel estimate(Dataset data, NoOptions options, RunContext context) {
                            return new NonlinearModel() {
                                public Sample sample() { return Plain.of(data); }
                                public List<String> shocks() { return List.of("a", "b"); }
                                public Matrix shockHistory() { return LagRegression.targets(sample()); }
                                public Matrix simulate(Sample history, int origin, Matrix w, java.util.random.RandomGenerator random) { return Matrix.of(w.rows(), 2, (t, i) -> w.get(t, i) * w.get(t, i)); }
                            };
                        }""")
                        .method(Output.class, "first-variance", "Variance", """
                        public Needs needs(NoOptions options) { return Needs.MODEL; }
                        public Findings compute(Subject subject, NoOptions options, RunContext context) {
                            return Findings.of("estimate", LabelledArray.of(subject.linear().covariance().row(0), Axis.range("column", 1, 2)).shownAs(Chart.LINES, "A plugin's chart").uncertain());
                        }""")
                        .method(Inference.class, "plus-minus-one", "PlusMinus", """
                        public Subject.Uncertainty uncertainty(NoOptions options) { return Subject.Uncertainty.SAMPLING; }
                        public Set<Feature> preserves(NoOptions options) { return Set.of(); }
                        public Outcome infer(FittedAnalysis analysis, NoOptions options, RunContext context) {
                            var statistic = analysis.statistics().get(0);
                            double[] values = statistic.estimate().toArray();
                            Band band = new Band(0.5, Arrays.stream(values).map(v -> v - 1).toArray(), Arrays.stream(values).map(v -> v + 1).toArray());
                            return new Outcome(Findings.EMPTY, Findings.of(statistic.path(), statistic.estimate().withBands(List.of(band))));
                        }""")
                        .method(Identification.class, "fragile", "Fragile", """
                        public Identified identify(LinearModel model, NoOptions options, RunContext context) {
                            if (context.isDraw() && context.random().nextInt(4) == 0) { throw new NoSolutionException("Bad luck."); }
                            return new StructuralModel(model, model.variables(), Cholesky.ofResiduals(model.covariance()).lower());
                        }""")
                        .method(DrawExecutor.class, "backwards", "Backwards", """
                        public void execute(List<WorkUnit> units, java.util.function.Supplier<java.util.function.Function<WorkUnit, DrawBlock>> workers,
                                java.util.function.Consumer<DrawBlock> done, NoOptions options, RunContext context) {
                            for (int i = units.size() - 1; i >= 0; i--) { done.accept(workers.get().apply(units.get(i))); }
                        }""")
                        .method(Exporter.class, "count", "Count", """
                        public void export(Results results, Path folder, NoOptions options) throws java.io.IOException {
                            Files.writeString(folder.resolve("count.txt"), "" + results.number("model/observations"));
                        }""")
                        .build());
        base = Product.analysis("""
                {"model": {"method": "var", "variables": ["a", "b"], "lags": 1}, "identification": {"method": "recursive"},
                 "inference": {"method": "residual-bootstrap", "draws": 300}, "outputs": [{"method": "responses", "horizon": 3}]}""")
                .with("data.file", Places.write(Places.scratch().resolve("data.seed"), "7"));
    }

    @AfterAll
    static void stop() {
        kit.close();
    }

    private static Results run(Analysis analysis) {
        return kit.runner().run(RunRequest.of(analysis));
    }

    private static double[] upper(Results results) {
        Band band = results.array("outputs/responses/estimate").bands().get(1);
        return IntStream.range(0, band.size()).mapToDouble(band::upper).toArray();
    }

    @Test
    void aReaderAndATransform() {
        Dataset data = kit.runner().data(RunRequest.of(base.with("data.series.time", "2 * row_number()")));
        assertEquals(new Random(7).nextGaussian(), data.get("a").get(0));
        assertEquals(20, data.get("time").at(Period.year(1910)));
    }

    @Test
    void anEstimatorWithOnlyASingleRefitGetsTheBandsOfTheTunedPath() {
        Results plain = run(base.model(Step.of("plain-var")));
        assertEquals(5, plain.number("model/prior"));
        assertArrayEquals(upper(run(base)), upper(plain), 1e-11);
    }

    @Test
    void aFactorModelHasResponsesForItsObservedSeries() {
        LabelledArray own = run(base).array("outputs/responses/estimate");
        LabelledArray observed =
                run(base.without("inference").model(Step.of("two-factors"))).array("outputs/responses/estimate");
        assertEquals(own.get("a", "a", 2) + own.get("b", "a", 2), observed.get("sum", "a", 2), 1e-12);
    }

    @Test
    void aNonlinearModelIsFittedAndRefusedByLinearOutputs() {
        Analysis nonlinear =
                base.model(Step.of("squares")).without("identification").without("inference");
        assertEquals(99, run(nonlinear.outputs()).number("model/observations"));
        assertRefused(
                () -> run(nonlinear.outputs(Step.of("historical-decomposition"))),
                "only for linear models",
                "prediction-error-decomposition");
    }

    @Test
    void anOutputGetsBandsAndAChartAndAnExporterItsFile() {
        Results results = run(base.outputs(Step.of("first-variance")).with("exports", List.of("count")));
        Path folder = Places.scratch();
        kit.runner().export(results, folder);

        LabelledArray variance = results.array("outputs/first-variance/estimate");
        assertTrue(variance.bands().get(1).lower(0) < variance.value(0)
                && variance.value(0) < variance.bands().get(1).upper(0));
        assertTrue(Places.read(folder.resolve("report.html")).contains("A plugin&#39;s chart</summary><figure "));
        assertTrue(Places.read(folder.resolve("first-variance.estimate.svg")).contains("90% band"));
        assertEquals("99.0", Places.read(folder.resolve("count.txt")));
    }

    @Test
    void anInferenceMethodIsHeldToWhatItPreserves() {
        Analysis analysis = base.inference(Step.of("plus-minus-one")).outputs(Step.of("first-variance"));
        LabelledArray variance = run(analysis.without("identification")).array("outputs/first-variance/estimate");
        assertEquals(variance.value(0) + 1, variance.bands().get(0).upper(0));
        assertRefused(() -> run(analysis), "the covariance of the residuals", "do not preserve");
    }

    @Test
    void failedDrawsAreReplacedAlikeByAnyExecutor() {
        Analysis fragile = base.identification(Step.of("fragile"));
        Results threads = run(fragile);
        Results backwards = kit.runner().run(RunRequest.of(fragile).withExecutor(Step.of("backwards")));

        assertEquals("backwards", backwards.findings().words("inference/executor"));
        assertArrayEquals(upper(threads), upper(backwards));
        assertEquals(300 + threads.number("inference/failed"), threads.number("inference/tried"));
        assertEquals(100, threads.number("inference/failed"), 40);
        assertTrue(Product.warnings(threads).contains("failed-draws"));
    }
}
