package org.svarkit.service;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;

/** With data from the client, a step that needs {@code variables} and has none takes the data's series. */
final class DefaultVariables {
    /** Series that a step names under these keys have another part to play. */
    private static final Set<String> OTHER_ROLES = Set.of("exogenous", "instrument", "instruments");

    private DefaultVariables() {}

    /** The engine refuses a missing key before it estimates, which tells the steps that need one without a list of methods. */
    static <T> T tried(Analysis analysis, Function<Analysis, RunRequest> requests, Function<RunRequest, T> work) {
        RunRequest request = requests.apply(analysis);
        try {
            return work.apply(request);
        } catch (InputException refusal) {
            if (request.data().isEmpty()
                    || !refusal.key().endsWith(".variables")
                    || analysis.get(refusal.key()).isPresent()) {
                throw refusal;
            }
            Set<String> others = Stream.of("model", "identification")
                    .flatMap(step -> OTHER_ROLES.stream().flatMap(key -> analysis.get(step + "." + key).stream()))
                    .flatMap(names -> names instanceof List<?> list ? list.stream() : Stream.of(names))
                    .map(Object::toString)
                    .collect(Collectors.toSet());
            List<String> series = request.data().get().names().stream()
                    .filter(name -> !others.contains(name))
                    .toList();
            Analysis completed;
            try {
                completed = analysis.with(refusal.key(), series);
            } catch (InputException noSuchPlace) {
                throw refusal;
            }
            return tried(completed, requests, work);
        }
    }
}
