package org.svarkit.engine;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.engine.registry.Checksums;
import org.svarkit.engine.run.Run;

/** Completes a request's provenance with the checksums that its inner runs need not compute. */
final class Fingerprints {
    private Fingerprints() {}

    static Results added(Results results, Run run) {
        Provenance known = results.provenance();
        Map<String, String> data = new LinkedHashMap<>();
        run.request().data().ifPresent(given -> data.put(Provenance.MEMORY, of(given)));
        data.putAll(known.data());
        Provenance whole = new Provenance(
                known.version(),
                known.bundles(),
                data,
                known.methods(),
                run.lease().pluginChecksums(known.bundles().keySet()));
        return new Results(results.analysis(), whole, results.warnings(), results.findings());
    }

    /** Of each date and a line feed, then of each series' name, a line feed and its big-endian doubles. */
    private static String of(Dataset data) {
        MessageDigest digest = Checksums.digest();
        for (int date = 0; date < data.dates().size(); date++) {
            digest.update((data.dates().get(date) + "\n").getBytes(StandardCharsets.UTF_8));
        }
        for (String name : data.names()) {
            digest.update((name + "\n").getBytes(StandardCharsets.UTF_8));
            double[] values = data.get(name).toArray();
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
            for (double value : values) {
                // Every NaN has the same bits this way.
                bytes.putLong(Double.doubleToLongBits(value));
            }
            digest.update(bytes.array());
        }
        return HexFormat.of().formatHex(digest.digest());
    }
}
