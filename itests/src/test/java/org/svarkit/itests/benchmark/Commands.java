package org.svarkit.itests.benchmark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;

/** Whole commands, from launch to exit, beside gretl, numpy and release 0.1.0, whose launcher {@code SVARKIT_RELEASE} names. */
final class Commands {
    private static final Path W1 = Places.shared("benchmarks/W1-bootstrap-oil.json");
    private static final Path W2 = Places.shared("benchmarks/W2-bootstrap-monetary.json");
    private static final Path OURS = Places.installation().resolve("bin/svar");
    private static final int MANY_DRAWS = 60_000;

    private Commands() {}

    static void start() {
        seconds(OURS, "run", W1, "--out", Places.scratch());
        release().ifPresent(release -> seconds(release, "run", W1, "--out", Places.scratch()));
        besideRelease("check", W1);
        besideRelease("describe", "var");
        besideRelease("methods");
    }

    static void besideGretl() {
        besideGretl(W1, "kilian-2009.csv", 24, 18);
        besideGretl(W2, "uhlig-2005.csv", 12, 60);
    }

    static void wholeJobs() {
        for (String job : List.of("W8-forecast-round", "W9-inflation-drivers")) {
            besideRelease("run", Places.shared("benchmarks/" + job + ".json"), "--out", Places.scratch());
        }
    }

    /** One long chain on Primiceri's data, each release with its own default prior. */
    static void chains() {
        for (String model : List.of("tvp-var", "sv-bvar")) {
            Path file = Places.write(Places.scratch().resolve("chain.json"), """
{"data": {"file": "%s"}, "model": {"method": "%s", "variables": ["inf", "une", "tbi"], "lags": 2},
 "inference": {"method": "posterior", "draws": 20000, "thinning": 5, "burn_in": 2000, "chains": 1}, "outputs": []}
""".formatted(
                            Places.shared("data/primiceri-2005.csv"), model));
            Rounds rounds = new Rounds().add("ours", () -> perThousandEffective(OURS, file));
            release().ifPresent(release -> rounds.add("0.1.0", () -> perThousandEffective(release, file)));
            rounds.print(model + ", for 1,000 effective draws of the slowest parameter");
        }
    }

    private static double perThousandEffective(Path launcher, Path file) {
        Path out = Places.scratch();
        double seconds = seconds(launcher, "run", file, "--out", out, "--threads=1");
        double least = Places.read(out.resolve("inference.chain.convergence.csv"))
                .lines()
                .filter(line -> line.contains(",effective_size,"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                .min()
                .orElseThrow();
        return 1000 * seconds / least;
    }

    /** GNU time reports the largest resident size. numpy makes a sixth of the draws, and its time is scaled. */
    static void manyDraws() {
        Path peak = Places.scratch().resolve("peak");
        Peer numpy =
                Workload.bootstrap("W2", W2.getFileName().toString()).peers().get(0);
        new Rounds()
                .add(
                        "numpy",
                        () -> numpy.time()
                                .map(timing -> timing.inside() * MANY_DRAWS / numpy.draws())
                                .orElse(Double.NaN))
                .add(
                        "ours",
                        () -> seconds(
                                "time",
                                "-a",
                                "-o",
                                peak,
                                "-f",
                                "%M",
                                OURS,
                                "run",
                                W2,
                                "--out",
                                Places.scratch(),
                                "--threads=1",
                                "--set=inference.draws=" + MANY_DRAWS))
                .print("W2 with " + MANY_DRAWS + " draws on one thread");
        System.out.println("largest resident size, MiB: "
                + Places.read(peak).lines().mapToLong(Long::parseLong).max().orElseThrow() / 1024);
    }

    private static void besideGretl(Path analysis, String data, int lags, int horizon) {
        Path script = Places.write(
                Places.scratch().resolve("bands.inp"), """
                open "%s" --quiet
                list Y = dataset
                set omp_num_threads 1
                set horizon %d
                set boot_iters 2000
                var %d Y --silent
                matrix bands = irf(0, 0, 0.1)
                """.formatted(Places.shared("data/" + data), horizon + 1, lags));
        seconds(OURS, "run", analysis, "--out", Places.scratch());
        new Rounds()
                .add(
                        "gretl",
                        () -> seconds(
                                "env",
                                "-u",
                                "OPENBLAS_CORETYPE",
                                "-u",
                                "OPENBLAS_L2_SIZE",
                                "OMP_NUM_THREADS=1",
                                "OPENBLAS_NUM_THREADS=1",
                                "gretlcli",
                                "-b",
                                script))
                .add("ours", () -> seconds(OURS, "run", analysis, "--out", Places.scratch()))
                .print("svar run " + analysis.getFileName());
    }

    private static void besideRelease(Object... arguments) {
        Rounds rounds = new Rounds();
        release().ifPresent(release -> rounds.add("0.1.0", launching(release, arguments)));
        rounds.add("ours", launching(OURS, arguments))
                .print("svar " + arguments[0]
                        + (arguments.length > 1 && arguments[1] instanceof Path file ? " " + file.getFileName() : ""));
    }

    private static DoubleSupplier launching(Path launcher, Object... arguments) {
        return () -> seconds(
                Stream.concat(Stream.of(launcher), Arrays.stream(arguments)).toArray());
    }

    private static Optional<Path> release() {
        return Optional.ofNullable(System.getenv("SVARKIT_RELEASE")).map(Path::of);
    }

    private static double seconds(Object... words) {
        return Rounds.seconds(Launch.command(words));
    }
}
