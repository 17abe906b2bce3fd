package org.svarkit.engine.export;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.engine.json.JsonTrees;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Lease;

/** The options that a report leaves out, since they did not apply. */
final class IdleOptions {
    private IdleOptions() {}

    /**
     * By step. These are the options whose condition does not hold, and an inference's defaults, most of which belong to
     * samplers or intervals that the model never calls for. Nothing is known of a method that is not installed.
     */
    static Map<String, List<String>> of(Lease lease, Results results) {
        Map<String, List<String>> idle = new LinkedHashMap<>();
        for (Provenance.Citation cited : results.provenance().methods()) {
            if (List.of("model", "identification", "inference").contains(cited.step())
                    && results.analysis().get(cited.step()).orElse(null) instanceof Map<?, ?> keys
                    && cited.method().equals(keys.get("method"))) {
                Map<String, Object> values = new LinkedHashMap<>();
                keys.forEach((key, value) -> values.put(key.toString(), value));
                lease.offers().stream()
                        .filter(offer -> offer.method().equals(cited.method())
                                && offer.provider().equals(cited.provider()))
                        .findFirst()
                        .ifPresent(offer -> idle.put(cited.step(), BoundStep.guarded(offer, () -> {
                            RecordType type = new RecordType(
                                    lease.service(offer).description().options());
                            return Stream.concat(
                                            type.idleKeys(values).stream(),
                                            type.parts().stream()
                                                    .filter(option -> cited.step()
                                                                    .equals("inference")
                                                            && !option.key().matches("levels|interval")
                                                            && isDefault(option, values.get(option.key())))
                                                    .map(MethodInfo.OptionInfo::key))
                                    .toList();
                        })));
            }
        }
        return idle;
    }

    private static boolean isDefault(MethodInfo.OptionInfo option, @Nullable Object value) {
        return option.byDefault()
                .map(JsonTrees::parse)
                .filter(usual -> usual.equals(value)
                        || (usual instanceof Number a
                                && value instanceof Number b
                                && a.doubleValue() == b.doubleValue()))
                .isPresent();
    }
}
