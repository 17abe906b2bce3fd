package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Step;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/**
 * On samples from the model itself, standard errors match the spread over samples, forecasts hold their share of
 * outcomes, a diffuse posterior centres on the point estimate, and warnings are rare. {@link Sizes} does so for tests.
 */
final class Calibration {
    private static final int DATES = 320;

    /** A standard deviation over so many samples is known to 5%. */
    private static final int SAMPLES = 200;

    private static final int SAMPLES_WITH_BANDS = 5;

    /** The ratio of error to spread may be this far from 1 in one cell, and this far in the median cell. */
    private static final double IN_A_CELL = 1.5;

    private static final double IN_THE_MEDIAN = 1.2;

    /** Where outputs with bands of their own are tried. Twins tie the other variants to these. */
    private static final List<Variant> WITH_OUTPUTS =
            List.of(Variant.TRENDING, Variant.AUGMENTED, Variant.SCALED, Variant.COINTEGRATED);

    /** A model with its scheme and outputs, and its samples by seed. The spreads are found once for all its checks. */
    private static final class Subject {
        private final Case analysis;
        private final LongFunction<Dataset> sample;
        private @Nullable Map<String, List<Quantity>> estimates;

        Subject(Case analysis, LongFunction<Dataset> sample) {
            this.analysis = analysis;
            this.sample = sample;
        }

        synchronized Map<String, List<Quantity>> estimates() {
            if (estimates == null) {
                estimates = over(analysis.without("inference"), SAMPLES);
            }
            return estimates;
        }

        Map<String, List<Quantity>> over(Case varied, int samples) {
            Map<String, List<Quantity>> byKey = new LinkedHashMap<>();
            for (int seed = 1; seed <= samples && (seed < 4 || !byKey.isEmpty()); seed++) {
                varied.on(sample.apply(seed))
                        .with("seed", seed)
                        .attempt()
                        .ifPresent(results -> ResultNumbers.of(results).all().stream()
                                .filter(quantity -> !quantity.hasAxis("date")
                                        && quantity.isEstimate()
                                        && (!quantity.isBand() || quantity.isWidth()))
                                .forEach(quantity -> {
                                    List<Quantity> all =
                                            byKey.computeIfAbsent(quantity.key(), key -> new ArrayList<>());
                                    all.add(all.isEmpty() ? quantity : quantity.laidOutAs(all.get(0)));
                                }));
            }
            return byKey;
        }
    }

    private final Cases cases;
    private final List<Check> checks = new ArrayList<>();

    private Calibration(Cases cases) {
        this.cases = cases;
    }

    static List<Check> checks(Cases cases) {
        Calibration calibration = new Calibration(cases);
        calibration.variants();
        calibration.models();
        calibration.diffusePosteriors();
        calibration.checks.addAll(Sizes.checks(cases));
        return calibration.checks;
    }

    private void variants() {
        for (Variant variant :
                Stream.concat(Stream.of(Variant.PLAIN), Variant.ALL.stream()).toList()) {
            LongFunction<Dataset> sample = seed -> variant.world().sample(seed, DATES);
            Case analysis =
                    cases.showingAny(variant.small(), "responses", "multipliers", "common-trends", "pesaran-shin");
            bands(variant.name(), new Subject(analysis, sample), Probe.inferences(cases));
            for (Entry output : cases.all("output")) {
                if (output.options().contains("levels")
                        && !output.options().contains("draws")
                        && (variant == Variant.PLAIN || cases.needsModel(output) && WITH_OUTPUTS.contains(variant))) {
                    String name = variant.name() + "/" + output.name();
                    Subject subject = new Subject(cases.showing(analysis, output.with(Map.of("horizon", 2))), sample);
                    ownErrors(name, "outputs/", subject);
                    if (cases.needsModel(output) && variant == Variant.PLAIN) {
                        banded(
                                name + " + draws",
                                subject,
                                cases.get("residual-bootstrap").step());
                    }
                }
            }
            if (variant.name().matches("(var|pandemic-var|subset-var)( .*)?") && variant != Variant.INSTRUMENTED) {
                ownErrors(
                        variant.name() + "/ab",
                        "identification/",
                        new Subject(
                                analysis.with("identification", cases.get("ab").step())
                                        .outputs(""),
                                sample));
            }
        }
    }

    /** Each linear model on its own simulated data, and each model's forecasts. */
    private void models() {
        Map<String, Step> inferences = new LinkedHashMap<>(Probe.inferences(cases));
        inferences.keySet().retainAll(List.of("delta", "delta errors=robust", "residual-bootstrap"));
        Dataset data = World.STATIONARY.sample(0, DATES);
        for (Entry model : cases.standing("model")) {
            Case home = cases.home(model).on(data);
            if (model.kind().equals("estimator") && !cases.isBayesian(home)) {
                Case fitted = model.options().contains("beta") ? home.on(World.COINTEGRATED.sample(0, DATES)) : home;
                bands("its own data/" + model.name(), new Subject(fitted, seed -> simulated(fitted, seed)), inferences);
            }
            if (model.isDirect() && !cases.isBayesian(home)) {
                Map<String, Step> direct = new LinkedHashMap<>(Probe.inferences(cases));
                direct.keySet().retainAll(List.of("delta", "delta errors=robust", "monte-carlo", "block-bootstrap"));
                Subject subject = new Subject(home, seed -> World.STATIONARY.sample(seed, DATES));
                direct.forEach(
                        (method, step) -> banded("direct responses/" + model.name() + "/" + method, subject, step));
            }
            checks.add(new Check(
                    "calibration/forecast/" + model.name(), verdict -> coverage(home, World.STATIONARY, verdict)));
        }
        Variant.ALL.forEach(variant -> checks.add(new Check(
                "calibration/forecast/" + variant.name(),
                verdict -> coverage(variant.small(), variant.world(), verdict))));
    }

    private static Dataset simulated(Case fitted, long seed) {
        Quantity paths = ResultNumbers.of(fitted.without("identification")
                        .outputs("{'method': 'simulated-data'}")
                        .with("seed", 1000 + seed)
                        .run())
                .byKey()
                .get("outputs/simulated-data/estimate");
        Case sample = fitted;
        for (Object variable : Objects.requireNonNull(paths).axes().get(0).labels()) {
            double[] path = paths.slice(0, variable).values();
            sample = sample.withSeries(variable.toString(), row -> path[row]);
        }
        return sample.data();
    }

    private void bands(String name, Subject subject, Map<String, Step> inferences) {
        ownErrors(name + "/standard errors", "", subject);
        inferences.forEach((method, step) -> banded(name + "/" + method, subject, step));
    }

    private void banded(String name, Subject subject, Step inference) {
        Case banded = subject.analysis.with("inference", inference).thorough();
        checks.add(new Check(
                "calibration/" + name,
                verdict -> verdict.confirming(
                        SAMPLES_WITH_BANDS,
                        5 * SAMPLES_WITH_BANDS,
                        (samples, findings) -> judge(
                                subject,
                                banded,
                                subject.over(banded, samples),
                                "(identification|outputs)/.*",
                                findings))));
    }

    private void ownErrors(String name, String group, Subject subject) {
        checks.add(new Check("calibration/" + name, verdict -> {
            if (subject.over(subject.analysis, 1).keySet().stream()
                    .anyMatch(key -> key.startsWith(group) && estimateOf(key).isPresent())) {
                judge(subject, subject.analysis, subject.estimates(), group + ".*", verdict);
            }
        }));
    }

    /** The path of the estimate, if the key is that of its standard errors or of its 68% band. */
    private static Optional<String> estimateOf(String key) {
        return Optional.of(key.replaceFirst("(_standard_errors?| width 0.68)$", "")
                        .replaceFirst("^(model/(lag|other))$", "$1_coefficients"))
                .filter(path -> !path.equals(key));
    }

    private static void judge(
            Subject subject, Case analysis, Map<String, List<Quantity>> stated, String paths, Verdict verdict) {
        stated.forEach((key, errors) -> estimateOf(key)
                .filter(path -> path.matches(paths))
                .map(path -> subject.estimates().get(path))
                .ifPresent(estimates -> {
                    verdict.judging(List.of(analysis.on(subject.sample.apply(1))));
                    Quantity first = estimates.get(0);
                    List<Quantity> matched =
                            errors.stream().map(error -> error.laidOutAs(first)).toList();
                    double[] spreads = IntStream.range(0, first.values().length)
                            .mapToDouble(cell -> Moments.trimmedDeviation(Quantity.across(estimates, cell)))
                            .toArray();
                    double largest = Arrays.stream(spreads)
                            .filter(Double::isFinite)
                            .max()
                            .orElse(0);
                    List<Double> ratios = new ArrayList<>();
                    for (int cell = 0; cell < spreads.length; cell++) {
                        double error = Moments.mean(Quantity.across(matched, cell))
                                / (errors.get(0).isWidth() ? 2 : 1);
                        // A response that dies out is a product of estimates near zero, which is not normal in any
                        // sample.
                        if (Math.max(spreads[cell], error) > 0.2 * largest
                                && largest > 1e-9
                                && !Double.isNaN(error + spreads[cell])) {
                            ratios.add(error / spreads[cell]);
                            if (isBeyond(error / spreads[cell], IN_A_CELL)) {
                                verdict.fault(
                                        key,
                                        "stated error and spread over samples: "
                                                + first.contrast(cell, error, spreads[cell]));
                            }
                        }
                    }
                    double median = Moments.median(
                            ratios.stream().mapToDouble(ratio -> ratio).toArray());
                    if (ratios.size() >= 6 && isBeyond(median, IN_THE_MEDIAN)) {
                        verdict.fault(
                                key,
                                String.format(
                                        Locale.ROOT,
                                        "the stated errors are %.2f times the spread over samples",
                                        median));
                    }
                }));
    }

    private static boolean isBeyond(double ratio, double factor) {
        return ratio > factor || ratio < 1 / factor;
    }

    /** The one-step band of each of a few samples, against many outcomes that could follow it. */
    private void coverage(Case model, World world, Verdict verdict) {
        Case forecast = model.without("identification")
                .outputs("{'method': 'forecast', 'horizon': 1}")
                .set("data.sample", "['1960Q1', '1999Q4']");
        Case banded = cases.isBayesian(model) ? cases.withDraws(forecast).with("inference.draws", 50) : forecast;
        int inside = 0;
        int outcomes = 0;
        for (int seed = 1; seed <= 12; seed++) {
            for (Results results :
                    banded.on(world.sample(seed, Variant.DATES + 4)).with("seed", seed).attempt().stream()
                            .toList()) {
                Map<String, Quantity> found = ResultNumbers.of(results)
                        .at("outputs/forecast/estimate")
                        .slice("date", "2000Q1")
                        .byKey();
                for (int future = 0; future < 20 && found.containsKey("values lower 0.68"); future++) {
                    Dataset data = world.continued(seed, Variant.DATES, future);
                    for (Object variable : Objects.requireNonNull(found.get("values"))
                            .axes()
                            .get(0)
                            .labels()) {
                        double outcome = data.get(variable.toString()).get(Variant.DATES);
                        inside += outcome
                                                >= Objects.requireNonNull(found.get("values lower 0.68"))
                                                        .get(variable)
                                        && outcome
                                                <= Objects.requireNonNull(found.get("values upper 0.68"))
                                                        .get(variable)
                                ? 1
                                : 0;
                        outcomes++;
                    }
                }
            }
        }
        if (outcomes > 0) {
            verdict.judging(List.of(banded.on(world.sample(1, Variant.DATES + 4))));
            if (Math.abs(inside / (double) outcomes - 0.68) > 0.1) {
                verdict.fault(
                        "outputs/forecast/estimate", "the 68% band holds " + inside + " of " + outcomes + " outcomes");
            }
        }
    }

    /** On the small data, whose covariance differs between dates, so that it matters which dates a scheme uses. */
    private void diffusePosteriors() {
        Map<String, Case> schemes = new LinkedHashMap<>();
        cases.standing("identification").stream()
                .filter(scheme -> !scheme.options().contains("starts"))
                .forEach(scheme -> schemes.put(scheme.name(), cases.beside(cases.of(cases.get("var")), scheme)));
        Case instrumented = cases.home(cases.get("instrument"));
        Dataset small = instrumented.data();
        schemes.put(
                "a short instrument",
                instrumented
                        .withSeries(
                                "surprises",
                                row -> row < 96
                                        ? Double.NaN
                                        : small.get("surprises").get(row))
                        .withSeries(
                                "growth",
                                row -> small.get("growth").get(row)
                                        + (row < 96 ? -1 : 0.5)
                                                * small.get("rate").get(row)));
        schemes.forEach((name, point) -> checks.add(new Check(
                "calibration/a diffuse posterior/" + name,
                verdict -> centres(
                        point, point.with("model", cases.get("bvar (flat)").step()), verdict))));
        Case var = cases.home(cases.get("var"));
        for (Entry prior : cases.all("prior")) {
            Step diffuse =
                    prior.with(Map.of("lambda", 100, "inclusion", 0.999999)).step();
            checks.add(new Check("calibration/a diffuse posterior/" + prior.name(), verdict -> {
                if (prior.options().contains("lambda") || prior.options().size() <= 1) {
                    centres(var, var.with("model", cases.get("bvar").step().with("prior", diffuse)), verdict);
                }
            }));
        }
    }

    /** Priors add or take a few degrees of freedom, which moves the scale of the shocks by a few per cent. */
    private void centres(Case point, Case bayesian, Verdict verdict) {
        Comparison.of(
                        cases.withDraws(bayesian).thorough(),
                        point,
                        all -> all.at("outputs/responses/estimate").only(quantity -> !quantity.isBand()),
                        new Tolerance(0.04, 0.15))
                .judge(verdict);
    }
}
