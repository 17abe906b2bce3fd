package org.svarkit.service;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.StepCache;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;
import org.svarkit.api.service.Service;

/** The calls that take an analysis: read its data, check it, run it. */
final class AnalysisCalls {
    private static final List<Call.Parameter> REQUEST = List.of(
            optional("analysis", Call.Type.ANY, "An analysis, as an object or as the text of its file."),
            optional("file", Call.Type.STRING, "An analysis file, in place of 'analysis'."),
            optional("set", Call.Type.OBJECT, "Keys to change, by their paths, as in {\"inference.draws\": 500}."),
            optional(
                    "data",
                    Call.Type.OBJECT,
                    "Data in place of the analysis's files: 'series', with 'start' or 'dates'."),
            optional(
                    "folder",
                    Call.Type.STRING,
                    "Where the analysis's relative paths start. Default: the file's folder, or the service's."),
            optional(
                    "shorthand",
                    Call.Type.BOOLEAN,
                    "Whether a single value may stand for a list of one, and 'variables' default to the series of 'data'."));
    private static final Call.Parameter TICKET =
            optional("ticket", Call.Type.STRING, "A name of the client's choice, by which 'cancel' finds this run.");

    private final AnalysisRunner runner;
    private final Service.Settings settings;
    private final RunQueue queue;
    private final ResultStore store;
    private final StepCaches caches;

    private record Ran(String id, List<String> reused, double seconds, Optional<Object> sweepKeys, Object results) {}

    private record Status(int running, int waiting, int storedResults) {}

    AnalysisCalls(AnalysisRunner runner, Service.Settings settings, RunQueue queue, ResultStore store) {
        this.runner = runner;
        this.settings = settings;
        this.queue = queue;
        this.store = store;
        this.caches = new StepCaches(runner);
    }

    List<Call> calls() {
        return List.of(
                new Call(
                        "parse",
                        "An analysis as an object, and as the text of a file.",
                        REQUEST.subList(0, 3),
                        (params, caller) -> {
                            Analysis analysis = analysis(params, caller);
                            return Map.of("analysis", analysis, "text", runner.format(analysis));
                        }),
                new Call(
                        "data",
                        "The data as an analysis sees them: files joined, formulas computed, sample set.",
                        with(ReplyWriter.BINARY),
                        (params, caller) ->
                                DataTable.of(runner.inspect(request(params, caller, UnaryOperator.identity())))),
                new Call(
                        "check",
                        "Finds every fault that can be found without estimating, and fills in the defaults.",
                        REQUEST,
                        (params, caller) ->
                                Map.of("analysis", runner.check(request(params, caller, UnaryOperator.identity())))),
                new Call(
                        "run",
                        "Runs an analysis, and keeps its results under an id.",
                        with(
                                ReplyWriter.BINARY,
                                ResultCalls.ARRAYS,
                                optional(
                                        "draws",
                                        Call.Type.ARRAY,
                                        "The arrays whose draws to keep for the call 'draws'."),
                                optional(
                                        "cache",
                                        Call.Type.ANY,
                                        "The name of the series of runs whose last one's unchanged steps are reused; false for none."),
                                TICKET,
                                optional("threads", Call.Type.INTEGER, "The most threads to use."),
                                optional("timeout", Call.Type.NUMBER, "The most seconds that the run may take."),
                                optional(
                                        "memory",
                                        Call.Type.INTEGER,
                                        "The most MiB that its results and draws may take.")),
                        this::run),
                new Call(
                        "cancel",
                        "Stops the runs that have a ticket.",
                        List.of(required(TICKET.name(), Call.Type.STRING, "The ticket that the run was given.")),
                        (params, caller) -> Map.of("cancelled", queue.cancel(params.text(TICKET.name())))),
                new Call(
                        "status",
                        "How many runs are going and waiting, and how many results are kept.",
                        List.of(),
                        (params, caller) -> {
                            RunQueue.Load load = queue.load();
                            return new Status(load.running(), load.waiting(), store.size());
                        }));
    }

    private static List<Call.Parameter> with(Call.Parameter... more) {
        return Stream.concat(REQUEST.stream(), Stream.of(more)).toList();
    }

    private Analysis analysis(Params params, Caller caller) {
        Object given = params.find("analysis").orElse(Map.of());
        Optional<Path> file = file(params, caller);
        if (file.isPresent() && params.find("analysis").isPresent()) {
            throw new CallFailure(ErrorKind.BAD_PARAMETERS, "file", "give either 'analysis' or 'file'.");
        } else if (!(given instanceof Map || given instanceof String)) {
            throw new CallFailure(
                    ErrorKind.BAD_PARAMETERS, "analysis", "give an object {…}, or the text of an analysis file.");
        }
        Analysis analysis = file.map(runner::read)
                .orElseGet(() ->
                        given instanceof String text ? runner.parse(text) : new Analysis(params.object("analysis")));
        for (Map.Entry<String, Object> setting : params.object("set").entrySet()) {
            analysis = analysis.with(setting.getKey(), setting.getValue());
        }
        return analysis;
    }

    private static Optional<Path> file(Params params, Caller caller) {
        return params.findText("file").map(name -> caller.resolve("file", name));
    }

    private RunRequest request(Params params, Caller caller, UnaryOperator<Analysis> change) {
        Path folder = params.findText("folder")
                .map(name -> caller.resolve("folder", name))
                .or(() -> file(params, caller).map(Path::getParent))
                .orElse(caller.folder());
        Optional<Dataset> data = params.find("data").map(given -> DataTable.read(params.object("data")));
        Analysis analysis = analysis(params, caller);
        if (params.truth("shorthand", false)) {
            analysis = runner.expand(analysis, data.map(Dataset::names).orElse(List.of()));
        }
        RunRequest request =
                settings.limits().apply(RunRequest.of(change.apply(analysis))).withFolders(List.of(folder));
        request = caller.root().map(request::withRoot).orElse(request);
        return limited(data.map(request::withData).orElse(request), params).withMonitor(caller.monitor());
    }

    /** A request may lower the service's limits, and not raise them. */
    private static RunRequest limited(RunRequest request, Params params) {
        RunRequest limited = params.findNumber("threads")
                .map(threads -> request.withThreads(
                        (int) Math.max(Integer.MIN_VALUE, Math.min(threads.longValue(), request.threads()))))
                .orElse(request);
        Optional<Long> memory = params.findNumber("memory")
                .map(mebibytes -> Math.min(
                        Math.max(0, Math.min(mebibytes.longValue(), Integer.MAX_VALUE)) << 20,
                        request.memory().orElse(Long.MAX_VALUE)));
        limited = memory.isPresent() ? limited.withMemory(memory.get()) : limited;
        return params.findNumber("timeout")
                .map(seconds ->
                        Duration.ofMillis((long) Math.ceil(1000 * Math.min(seconds.doubleValue(), Integer.MAX_VALUE))))
                .filter(timeout -> request.timeout()
                        .filter(most -> most.compareTo(timeout) < 0)
                        .isEmpty())
                .map(limited::withTimeout)
                .orElse(limited);
    }

    private Ran run(Params params, Caller caller) {
        KeptArrays draws = new KeptArrays(RequestTrees.words("draws", params.list("draws")));
        RunRequest request = request(params, caller, draws::askedFor);
        Object name = params.find("cache").orElse(true);
        return queue.inTurn(params.findText(TICKET.name()), caller.monitor(), monitor -> {
            long start = System.nanoTime();
            Optional<StepCache> cache =
                    name.equals(false) ? Optional.empty() : Optional.of(caches.take(name.toString()));
            try {
                Results results = draws.unasked(
                        runner.run(cache.map(request::withCache).orElse(request).withMonitor(monitor)));
                Object shown = ResultCalls.shown(runner, results, params);
                Optional<Object> grid = SweepKeys.of(results);
                return new Ran(
                        store.put(results),
                        cache.filter(used -> grid.isEmpty())
                                .map(StepCache::reused)
                                .orElse(List.of()),
                        (System.nanoTime() - start) / 1e9,
                        grid,
                        shown);
            } catch (InputException refusal) {
                throw draws.reworded(refusal);
            } finally {
                cache.ifPresent(used -> caches.giveBack(name.toString(), used));
            }
        });
    }
}
