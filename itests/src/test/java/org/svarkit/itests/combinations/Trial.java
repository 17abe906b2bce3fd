package org.svarkit.itests.combinations;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.StepCache;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.SmallData;
import org.svarkit.testkit.oracles.WellFormed;

/** Runs analyses on the small data and judges what comes out. Runs in a row share their model, so each thread takes its own. */
final class Trial {
    private static final List<Dataset> SAMPLES = List.of(SmallData.of(1), SmallData.of(2), SmallData.of(3));
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    /** Words of a refusal that blames missing code, or the test's own settings. */
    private static final Pattern NO_REASON = Pattern.compile(
            "not (yet )?(supported|implemented|available)|unsupported|defined only for|^this (output |test )?needs [^.,]*\\.$|there is no (key|series|variable|shock|option)|unknown|key is missing|give a (whole )?number|is too (small|large)",
            Pattern.CASE_INSENSITIVE);

    /** The settings call every scheme's last shock alike, so only a second one can be missing. */
    private static final Pattern ONE_SHOCK = Pattern.compile("there is no shock '\\w+'\\. Choose from: rate\\.");

    /** A reason only where the data have gaps. */
    private static final Pattern GAP = Pattern.compile("has no value in");

    private static final String LOW_FREQUENCY = "model.low_frequency";

    private final List<StepCache> caches =
            SAMPLES.stream().map(data -> Product.runner().newCache()).toList();

    /** As {@code svar check}. */
    static Analysis check(Analysis analysis) {
        return Product.runner().check(RunRequest.of(analysis).withData(SAMPLES.get(0)));
    }

    /** Numbers without a solution say nothing of the methods, so another sample is tried. */
    Outcome run(Analysis analysis) {
        Outcome outcome = run(analysis, 0);
        for (int sample = 1; sample < SAMPLES.size() && outcome.kind() == Outcome.Kind.UNSOLVED; sample++) {
            outcome = run(analysis, sample);
        }
        return outcome;
    }

    private Outcome run(Analysis analysis, int sample) {
        try {
            Results results = Product.runner().run(request(analysis, sample));
            return WellFormed.fault(results)
                    .or(() -> Exports.fault(results))
                    .map(fault -> new Outcome(Outcome.Kind.FAULT, fault))
                    .orElse(Outcome.WORKS);
        } catch (NoSolutionException unsolved) {
            return new Outcome(Outcome.Kind.UNSOLVED, unsolved.getMessage());
        } catch (InputException refusal) {
            if (ONE_SHOCK.matcher(refusal.problem()).matches()) {
                return new Outcome(
                        Outcome.Kind.REFUSED, "the scheme identifies one shock, and this output relates two.");
            }
            return NO_REASON.matcher(refusal.problem()).find()
                            || (GAP.matcher(refusal.problem()).find()
                                    && analysis.get(LOW_FREQUENCY).isEmpty())
                    ? new Outcome(
                            Outcome.Kind.FAULT,
                            "no statistical reason, or small settings are missing: " + refusal.getMessage())
                    : new Outcome(Outcome.Kind.REFUSED, refusal.problem());
        } catch (CancellationException stopped) {
            return new Outcome(Outcome.Kind.FAULT, "it did not end within " + PATIENCE);
        } catch (RuntimeException crash) {
            Throwable cause = crash.getCause() == null ? crash : crash.getCause();
            return new Outcome(
                    Outcome.Kind.FAULT,
                    crash + " at "
                            + Arrays.stream(cause.getStackTrace())
                                    .filter(frame -> frame.getClassName().startsWith("org.svarkit"))
                                    .limit(3)
                                    .toList());
        }
    }

    private RunRequest request(Analysis analysis, int sample) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        Dataset data = analysis.get(LOW_FREQUENCY).orElse(null) instanceof Map<?, ?> slow
                ? SmallData.yearly(SAMPLES.get(sample), slow.keySet())
                : SAMPLES.get(sample);
        return RunRequest.of(analysis)
                .withData(data)
                .withThreads(1)
                .withCache(caches.get(sample))
                .withMonitor(new Monitor() {
                    @Override
                    public void progress(String task, long done, long total) {}

                    @Override
                    public boolean isCancelled() {
                        return System.nanoTime() > deadline;
                    }
                });
    }
}
