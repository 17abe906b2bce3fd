package org.svarkit.itests.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Wire;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DrawExecutor;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.scale.Standalone;
import org.svarkit.runtime.Cluster;
import org.svarkit.runtime.SvarKit;

/** What Spark adds to W1 and W2, on a master and two one-core workers of this machine. */
final class ClusterCost {
    /** Two cores get eight tasks; at this many draws each has one unit. */
    private static final int TASKS = 8;

    private static final int FEW_DRAWS = 256;
    private static final int MANY_DRAWS = 20_000;

    private ClusterCost() {}

    static void run() {
        try (Standalone workers = new Standalone();
                SvarKit kit = SvarKit.start();
                Cluster cluster = Cluster.attach(kit, workers.url())) {
            RunRequest first = request(kit, "W1-bootstrap-oil.json", FEW_DRAWS);
            System.out.printf(
                    Locale.ROOT,
                    "%n%s%nfirst run, with the start of the executors: %.1f s%n",
                    cluster.description().summary(),
                    least(kit, first.withExecutor(Step.of(Cluster.METHOD)), 1));
            for (String file : List.of("W1-bootstrap-oil.json", "W2-bootstrap-monetary.json")) {
                for (int draws : new int[] {MANY_DRAWS, FEW_DRAWS}) {
                    RunRequest request = request(kit, file, draws);
                    double remote = least(kit, request.withExecutor(Step.of(Cluster.METHOD)), 5);
                    double local = least(kit, request, 5);
                    System.out.printf(
                            Locale.ROOT,
                            "%s, %d draws: %.3f s on Spark, %.3f s on two threads%s%n",
                            file,
                            draws,
                            remote,
                            local,
                            draws == FEW_DRAWS
                                    ? String.format(
                                            Locale.ROOT,
                                            "; %.0f ms of a core for a task",
                                            2000 * (remote - local) / TASKS)
                                    : "");
                }
                printBytes(kit, request(kit, file, FEW_DRAWS));
            }
        } catch (IOException | InterruptedException failure) {
            throw new AssertionError(failure);
        }
    }

    private static RunRequest request(SvarKit kit, String name, int draws) {
        Path file = Places.shared("benchmarks/" + name);
        return RunRequest.of(kit.runner().read(file).with("inference.draws", draws))
                .withFolders(List.of(file.getParent()))
                .withThreads(2);
    }

    private static double least(SvarKit kit, RunRequest request, int rounds) {
        return IntStream.range(0, rounds)
                .mapToDouble(round -> kit.runner().run(request).number("inference/seconds"))
                .min()
                .orElseThrow();
    }

    private static void printBytes(SvarKit kit, RunRequest request) {
        Runnable withdraw = kit.register(DrawExecutor.class, "weighing", new DrawExecutor<NoOptions>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "", "", "");
            }

            @Override
            public void execute(
                    List<WorkUnit> units,
                    Supplier<Function<WorkUnit, DrawBlock>> localWorkers,
                    Consumer<DrawBlock> done,
                    NoOptions options,
                    RunContext context) {
                List<DrawBlock> blocks = units.stream().map(localWorkers.get()).toList();
                System.out.println("bytes for a draw: "
                        + Wire.of(blocks.get(blocks.size() - 1)).length
                                / units.get(0).count());
                blocks.forEach(done);
            }
        });
        kit.runner().run(request.withExecutor(Step.of("weighing")));
        withdraw.run();
    }
}
