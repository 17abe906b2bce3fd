package org.svarkit.workbench;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.svarkit.api.InputException;
import org.svarkit.api.SvarException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.Root;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.StepCache;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;

/** Checks an analysis with each of many steps in one place, so that the page can say which cannot go with the rest. */
record Conflicts(AnalysisRunner runner) {
    private static final int MOST = 400;
    private static final Duration LONGEST_TRIAL = Duration.ofMillis(150);
    /** The keys of {@code data} that still apply to data in memory. */
    private static final List<String> AFTER_READING = List.of("series", "sample", "labels");

    /** Both are empty if there is none. */
    record Fault(String key, String problem) {}

    Call call() {
        return new Call(
                "workbench-conflicts",
                "The first fault of an analysis with each of several steps in one place.",
                List.of(
                        required("analysis", Call.Type.OBJECT, "The analysis."),
                        required("folder", Call.Type.STRING, "Where its relative paths start."),
                        required("path", Call.Type.STRING, "The place, such as inference."),
                        required("steps", Call.Type.ARRAY, "What to put there in turn."),
                        optional(
                                "trial",
                                Call.Type.BOOLEAN,
                                "Whether to begin each run too, since some refusals need the fitted model.")),
                this::answer);
    }

    private Object answer(Params params, Caller caller) {
        if (params.list("steps").size() > MOST) {
            throw new InputException("steps", "give at most " + MOST + ".");
        }
        Analysis given = new Analysis(params.object("analysis"));
        Analysis files = Analysis.EMPTY.with("data", given.get("data").orElse(Map.of()));
        Analysis rest = given.without("data");
        for (String key : AFTER_READING) {
            files = files.without("data." + key);
            Optional<Object> value = given.get("data." + key);
            rest = value.isPresent() ? rest.with("data." + key, value.get()) : rest;
        }
        Dataset data = runner.data(request(files, params, caller));
        StepCache cache = runner.newCache();
        List<Fault> faults = new ArrayList<>();
        for (Object step : params.list("steps")) {
            if (caller.monitor().isCancelled()) {
                throw new CancellationException();
            }
            faults.add(fault(
                    request(rest.with(params.text("path"), step), params, caller)
                            .withData(data)
                            .withCache(cache),
                    params.truth("trial", false)));
        }
        return Map.of("faults", faults);
    }

    private Fault fault(RunRequest request, boolean isTrial) {
        try {
            if (isTrial) {
                runner.run(request.withThreads(1).withMonitor(new FirstSteps()));
            } else {
                runner.check(request);
            }
        } catch (InputException refusal) {
            return new Fault(refusal.key(), refusal.problem());
        } catch (SvarException | CancellationException noRefusal) {
            // Whether these numbers have an answer is for the run itself to say.
        }
        return new Fault("", "");
    }

    /** Stops a run when its first long task has begun, or soon in any case. */
    private static final class FirstSteps implements Monitor {
        private final long end = System.nanoTime() + LONGEST_TRIAL.toNanos();
        private volatile boolean isUnderWay;

        @Override
        public void progress(String task, long done, long total) {
            isUnderWay = true;
        }

        @Override
        public boolean isCancelled() {
            return isUnderWay || System.nanoTime() - end > 0;
        }
    }

    private static RunRequest request(Analysis analysis, Params params, Caller caller) {
        RunRequest request = RunRequest.of(analysis)
                .withFolders(List.of(caller.resolve("folder", params.text("folder"))))
                .withMonitor(caller.monitor());
        // A trial writes no file.
        return request.withRoot(new Root(caller.folder(), false));
    }
}
