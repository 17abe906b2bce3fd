package org.svarkit.itests.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/**
 * One job to time beside its peers.
 *
 * @param analysis our analysis file, whose {@code inference.draws} is set for each measurement
 * @param counted the key that is set instead, for a job whose draws are the steps of an iteration
 * @param warmDraws enough that fixed costs no longer matter; 0 for a job without draws, which is timed whole
 */
record Workload(String name, Path analysis, int warmDraws, List<Peer> peers, String counted) {
    Workload(String name, Path analysis, int warmDraws, List<Peer> peers) {
        this(name, analysis, warmDraws, peers, "inference.draws");
    }

    static List<Workload> all() {
        return List.of(
                bootstrap("W1", "W1-bootstrap-oil.json"),
                bootstrap("W2", "W2-bootstrap-monetary.json"),
                signs("W3", "W3-signs-uhlig.json"),
                signs("W4", "W4-signs-zero.json"),
                chain("W5", "W5-hierarchical.json", 30_000, "R BVAR", 2000),
                chain("W7", "W7.json", 5000, "R svars", 100),
                chain("W6", "W6-primiceri.json", 1000, "R bvarsv", 1000),
                structural("svar-ab-overidentified"),
                structural("svec-canada"),
                battery(),
                growthAtRisk(),
                thresholdResponses(),
                largeBayesianVar(),
                favar(),
                em(100),
                em(1000),
                variantOfW1(
                        "W1-after-bootstrap",
                        Step.of("residual-bootstrap").with("bias", "bootstrap").with("bias_draws", 5000)),
                variantOfW1("W1-blocks", Step.of("block-bootstrap")));
    }

    /** A reference case under the bootstrap. R takes fewer draws, since times are compared per draw. */
    private static Workload structural(String name) {
        Path folder = Places.root().resolve("itests/workloads");
        List<String> command = List.of(
                "Rscript",
                folder.resolve("structural.R").toString(),
                Places.shared("data").toString(),
                name);
        return new Workload(
                name, folder.resolve(name + ".json"), 2000, List.of(new Peer("R vars", command, 200, false)));
    }

    private static Workload signs(String name, String file) {
        List<String> command =
                List.of("Rscript", Places.shared("benchmarks/peers.R").toString(), name);
        return new Workload(
                name,
                Places.shared("benchmarks/" + file),
                30_000,
                List.of(new Peer("R bsvarSIGNs", command, 1000, false)));
    }

    /** 100 monthly series with 13 lags, the funds rate last: the posterior, and responses to its shock in each draw. */
    private static Workload largeBayesianVar() {
        Path table = Places.shared("data/bbe-2005.csv");
        List<String> names = Stream.concat(
                        Product.sharedData("bbe-2005.csv").names().stream()
                                .filter(name -> !name.equals("FYFF"))
                                .limit(99),
                        Stream.of("FYFF"))
                .toList();
        Analysis analysis = Analysis.EMPTY
                .with("data.file", table)
                .model(Step.of("bvar")
                        .with("variables", names)
                        .with("lags", 13)
                        .with("prior", Step.of("minnesota").with("lambda", 0.05).with("own_lag_mean", 0)))
                .identification(Step.of("recursive"))
                .inference(Step.of("posterior"))
                .outputs(Step.of("responses").with("horizon", 48).with("shocks", List.of("FYFF")));
        return new Workload(
                "large-bvar",
                Places.write(
                        Places.scratch().resolve("large-bvar.json"),
                        Product.runner().format(analysis)),
                1000,
                List.of(Peer.python("numpy", 1000, "large-bvar.py", table)));
    }

    /** One Markov chain or bootstrap, as the peer runs it. */
    private static Workload chain(String name, String file, int draws, String peer, int peerDraws) {
        List<String> command =
                List.of("Rscript", Places.shared("benchmarks/peers.R").toString(), name);
        return new Workload(
                name,
                Places.root().resolve("itests/workloads").resolve(file),
                draws,
                List.of(new Peer(peer, command, peerDraws, false)));
    }

    static Workload bootstrap(String name, String file) {
        String script = Places.shared("benchmarks/bootstrap.py").toString();
        return new Workload(
                name,
                Places.shared("benchmarks/" + file),
                30_000,
                List.of(
                        new Peer("numpy", List.of(Peer.PYTHON, script, name, "numpy"), 10_000, false),
                        new Peer("gretl", List.of(Peer.PYTHON, script, name, "gretl"), 2000, true),
                        new Peer(
                                "R vars",
                                List.of(
                                        "Rscript",
                                        Places.shared("benchmarks/peers.R").toString(),
                                        name),
                                50,
                                false)));
    }

    /** W1 with another bootstrap, to compare with W1 itself. The first bootstrap has half as many draws, as by default. */
    private static Workload variantOfW1(String name, Step inference) {
        Analysis analysis = Product.runner()
                .read(Places.shared("benchmarks/W1-bootstrap-oil.json"))
                .with("data.file", Places.shared("data/kilian-2009.csv"))
                .inference(inference.with("initial", "sample").with("rescale", false));
        return new Workload(
                name,
                Places.write(
                        Places.scratch().resolve(name + ".json"),
                        Product.runner().format(analysis)),
                10_000,
                List.of());
    }

    boolean hasDraws() {
        return warmDraws > 0;
    }

    /** A VAR(12) in 20 simulated series of 700 dates, with all the tests of its residuals that the peer runs. */
    private static Workload battery() {
        Dataset data = Simulated.random(1, 20, 700);
        List<String> names = Simulated.names("y", 20);
        Path table = table("battery.csv", data, names);
        Analysis analysis = Analysis.EMPTY
                .with("data.file", table)
                .model(Step.of("var").with("variables", names).with("lags", 12))
                .outputs(
                        Step.of("diagnostics"),
                        Step.of("normality-test"),
                        Step.of("arch-test").with("lags", 1));
        String script = Places.root().resolve("itests/workloads/battery.R").toString();
        return new Workload(
                "battery",
                Places.write(
                        table.resolveSibling("battery.json"), Product.runner().format(analysis)),
                0,
                List.of(new Peer("R vars", List.of("Rscript", script, table.toString()), 1, true)));
    }

    private static Path table(String file, Dataset data, List<String> names) {
        return Places.write(
                Places.scratch().resolve(file),
                "date," + String.join(",", names) + "\n"
                        + data.dates().toList().stream()
                                .map(date -> date
                                        + names.stream()
                                                .map(name ->
                                                        "," + data.get(name).at(date))
                                                .collect(Collectors.joining())
                                        + "\n")
                                .collect(Collectors.joining()));
    }

    private static Workload favar() {
        return new Workload(
                "favar",
                Places.root().resolve("itests/workloads/favar.json"),
                1000,
                List.of(
                        Peer.python("numpy", 1000, "factors.py", "numpy", Places.shared("data/bbe-2005.csv")),
                        Peer.python(
                                "numpy with scipy", 1000, "factors.py", "scipy", Places.shared("data/bbe-2005.csv"))));
    }

    /** Three factors with two lags in 300 dates. Our time for a step includes its share of reading the file and of the start.
     * The peer runs only on the small panel: on 1,000 series one of its steps did not end within 100 seconds. */
    private static Workload em(int series) {
        Path table = table("panel.csv", FactorData.of(series, true, 1).sample(1, 300), Simulated.names("x", series));
        Analysis analysis = Analysis.EMPTY
                .with("data.file", table)
                .outputs()
                .model(Step.of("dfm")
                        .with("factors", 3)
                        .with("lags", 2)
                        .with("estimation", "em")
                        .with("tolerance", 0));
        return new Workload(
                "em-" + series,
                Places.write(table.resolveSibling("em.json"), Product.runner().format(analysis)),
                2000,
                series > 100 ? List.of() : List.of(Peer.python("statsmodels", 20, "factors.py", "em", table)),
                "model.iterations");
    }

    /** The responses of a two-regime threshold VAR(2) in three series to three shocks, from 200 histories with 1,000 paths each. */
    private static Workload thresholdResponses() {
        List<String> names = Simulated.names("y", 3);
        Path table = table("threshold.csv", Simulated.random(1, 3, 202), names);
        Analysis analysis = Analysis.EMPTY
                .with("data.file", table)
                .model(Step.of("threshold-var")
                        .with("variables", names)
                        .with("lags", 2)
                        .with("transition", "y1")
                        .with("thresholds", List.of(0))
                        .with("test_draws", 0))
                .outputs(Step.of("responses").with("horizon", 20).with("paths", 1000));
        return new Workload(
                "threshold-responses",
                Places.write(
                        table.resolveSibling("threshold.json"), Product.runner().format(analysis)),
                0,
                List.of(
                        Peer.python("numpy, all paths at once", 3, "threshold.py", table, 200),
                        Peer.python("numpy, cut to fit the cache", 3, "threshold.py", table, 2)));
    }

    /** Adrian, Boyarchenko and Giannone's regressions at 19 quantiles and 4 horizons, with standard errors. The peer fits no densities. */
    private static Workload growthAtRisk() {
        Path folder = Places.root().resolve("itests/workloads");
        List<String> command = List.of(
                "Rscript",
                folder.resolve("growth-at-risk.R").toString(),
                Places.shared("data/adrian-2019.csv").toString());
        return new Workload(
                "growth-at-risk",
                folder.resolve("growth-at-risk.json"),
                0,
                List.of(new Peer("R quantreg", command, 5, false)));
    }
}
