package org.svarkit.service;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Results;

/** The results that were used last, up to a number and a size. The newest always stays. */
final class ResultStore {
    private final int most;
    private final long mostBytes;
    private final Map<String, Results> kept = new LinkedHashMap<>(16, 0.75f, true);

    /** So that an id from before a restart finds nothing. */
    private final String prefix = Long.toHexString(new SplittableRandom().nextLong()) + "-";

    private long count;
    private long bytes;

    ResultStore(int most, long mostBytes) {
        this.most = most;
        this.mostBytes = mostBytes;
    }

    /** Returns their id. */
    synchronized String put(Results results) {
        String id = prefix + ++count;
        kept.put(id, results);
        bytes += bytes(results);
        while (kept.size() > 1 && (kept.size() > most || bytes > mostBytes)) {
            forget(kept.keySet().iterator().next());
        }
        return id;
    }

    synchronized Results get(String id) {
        Results results = kept.get(id);
        if (results == null) {
            throw new CallFailure(
                    ErrorKind.RESULTS_GONE,
                    "id",
                    "there are no results under this id. The service keeps only the latest: run the analysis again.");
        }
        return results;
    }

    /** Returns whether there were any. */
    synchronized boolean forget(String id) {
        Results dropped = kept.remove(id);
        bytes -= dropped == null ? 0 : bytes(dropped);
        return dropped != null;
    }

    synchronized int size() {
        return kept.size();
    }

    private static long bytes(Results results) {
        return results.findings().arrays().values().stream()
                .mapToLong(array -> (long) Double.BYTES
                        * array.size()
                        * (1
                                + 2L * array.bands().size()
                                + array.draws().map(ArrayDraws::count).orElse(0)))
                .sum();
    }
}
