package org.svarkit.service;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;
import org.svarkit.common.excerpt.Excerpt;

/** The calls that read stored results. */
final class ResultCalls {
    static final Call.Parameter ID = required("id", Call.Type.STRING, "The id that 'run' or 'load' gave.");
    static final Call.Parameter ARRAYS = optional(
            "arrays",
            Call.Type.ARRAY,
            "The only arrays or groups whose numbers to send. The others come with their axes alone.");

    private static final Call.Parameter ARRAY =
            required("array", Call.Type.STRING, "An output's name, or a path in the results such as model/covariance.");

    /** The numbers in one answer of the call {@code draws}. */
    private static final int MOST_NUMBERS = 1 << 21;

    private final AnalysisRunner runner;
    private final ResultStore store;

    private record DrawPage(String path, int total, LabelledArray array) {}

    ResultCalls(AnalysisRunner runner, ResultStore store) {
        this.runner = runner;
        this.store = store;
    }

    List<Call> calls() {
        return List.of(
                new Call(
                        "load",
                        "Keeps earlier results under a new id.",
                        List.of(
                                optional("folder", Call.Type.STRING, "A folder that holds results.json."),
                                optional(
                                        "results",
                                        Call.Type.OBJECT,
                                        "Results as 'run' sent them, with all their numbers, in place of a folder."),
                                ReplyWriter.BINARY,
                                ARRAYS),
                        this::load),
                new Call(
                        "array",
                        "One labelled array with its bands.",
                        List.of(ID, ARRAY, ReplyWriter.BINARY),
                        (params, caller) -> {
                            Results results = store.get(params.text("id"));
                            String path = Excerpt.locate(results, params.text("array"));
                            return Map.of("path", path, "array", results.array(path));
                        }),
                new Call(
                        "draws",
                        "The draws behind the bands of an array, a page at a time, with 'draw' as the first axis.",
                        List.of(
                                ID,
                                ARRAY,
                                optional("skip", Call.Type.INTEGER, "How many draws to pass over."),
                                optional(
                                        "count",
                                        Call.Type.INTEGER,
                                        "The most draws to send. A page holds up to two million numbers."),
                                ReplyWriter.BINARY),
                        this::draws),
                new Call(
                        "summary",
                        "A short account of results, as text.",
                        List.of(ID),
                        (params, caller) -> Map.of("text", runner.summarise(store.get(params.text("id"))))),
                new Call(
                        "forget",
                        "Drops stored results.",
                        List.of(ID),
                        (params, caller) -> Map.of("forgotten", store.forget(params.text("id")))));
    }

    /** Results as {@code results.json} has them. */
    static Object shown(AnalysisRunner runner, Results results, Params params) {
        Results head = new Results(results.analysis(), results.provenance(), results.warnings(), Findings.EMPTY);
        Map<Object, Object> shown = new LinkedHashMap<>((Map<?, ?>) runner.parseValue(runner.json(head)));
        List<String> wanted = RequestTrees.words(ARRAYS.name(), params.list(ARRAYS.name())).stream()
                .flatMap(name -> Stream.of(name + "/", "outputs/" + name + "/"))
                .toList();
        shown.putAll(
                params.find(ARRAYS.name()).isPresent()
                        ? outlined(results.findings(), "", wanted)
                        : results.findings().entries());
        return shown;
    }

    private static Map<String, Object> outlined(Findings findings, String prefix, List<String> wanted) {
        Map<String, Object> entries = new LinkedHashMap<>(findings.entries());
        entries.replaceAll((key, value) -> {
            String path = prefix + key + "/";
            if (wanted.stream().anyMatch(path::startsWith)) {
                return value;
            }
            return value instanceof Findings group
                    ? outlined(group, path, wanted)
                    : value instanceof LabelledArray array ? new ReplyWriter.Outline(array) : value;
        });
        return entries;
    }

    private Object load(Params params, Caller caller) {
        if (params.find("folder").isPresent() == params.find("results").isPresent()) {
            throw new CallFailure(ErrorKind.BAD_PARAMETERS, "folder", "give either 'folder' or 'results'.");
        }
        Results results = params.findText("folder")
                .map(folder -> {
                    // The file, too, may be a link that leads outside.
                    caller.resolve("folder", folder + "/results.json");
                    return runner.load(caller.resolve("folder", folder));
                })
                .orElseGet(
                        () -> runner.parseResults(ReplyWriter.text(decoded(params.object("results"), false), false)));
        return Map.of(
                "id",
                store.put(results),
                "sweep_keys",
                SweepKeys.of(results),
                "results",
                shown(runner, results, params));
    }

    /** With the numbers of each array that came in binary. */
    private static Object decoded(Object json, boolean inArray) {
        if (json instanceof Map<?, ?> keys) {
            boolean isArray = inArray || keys.get("axes") instanceof List;
            Map<Object, Object> decoded = new LinkedHashMap<>(keys);
            decoded.replaceAll((key, value) -> isArray
                            && value instanceof String
                            && Set.of("values", "lower", "upper").contains(key)
                    ? RequestTrees.numbers("results", value)
                    : decoded(value, isArray));
            return decoded;
        }
        return json instanceof List<?> list
                ? list.stream().map(item -> decoded(item, inArray)).toList()
                : json;
    }

    private DrawPage draws(Params params, Caller caller) {
        Results results = store.get(params.text("id"));
        String path = Excerpt.locate(results, params.text("array"));
        LabelledArray array = results.array(path);
        ArrayDraws draws = array.draws()
                .orElseThrow(() -> new InputException(
                        "array", "the draws of " + path + " were not kept. Name it under 'draws' in the call 'run'."));
        long skip = params.findNumber("skip").orElse(0).longValue();
        long most = params.findNumber("count").orElse(draws.count()).longValue();
        if (skip < 0 || skip > draws.count()) {
            throw new InputException("skip", "give a number from 0 to " + draws.count() + ".");
        } else if (most < 0) {
            throw new InputException("count", "give a number from 0.");
        }
        int first = (int) skip;
        int count = (int) Math.min(
                Math.min(most, draws.count() - first), Math.max(1, MOST_NUMBERS / Math.max(1, array.size())));
        double[] values = new double[count * array.size()];
        for (int draw = 0; draw < count; draw++) {
            System.arraycopy(draws.draw(first + draw), 0, values, draw * array.size(), array.size());
        }
        Axis[] axes = Stream.concat(Stream.of(Axis.range("draw", first + 1, first + count)), array.axes().stream())
                .toArray(Axis[]::new);
        return new DrawPage(
                path,
                draws.count(),
                LabelledArray.adopt(values, axes)
                        .shownAs(Chart.NONE, array.display().title()));
    }
}
