package org.svarkit.itests.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.Case;
import org.svarkit.testkit.oracles.Cases;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Writes the {@link MethodsRecord} of the built product, from the registry. A record is never written over. */
public final class RecordMethods {
    /** Options that choose another sampler: a name, the model, the key and its value. */
    private static final String[][] SAMPLERS = {
        {
            "hierarchical",
            "bvar",
            "model.prior",
            "{'method': 'minnesota', 'lambda': 'hierarchical', 'sum_of_coefficients': 'hierarchical'}"
        },
        {"optimised", "bvar", "model.prior", "{'method': 'minnesota', 'lambda': 'optimise', 'single_unit_root': 1}"},
        {"pandemic", "bvar", "model.prior", "{'method': 'minnesota', 'pandemic': {'from': '1990Q1'}}"},
        {
            "pandemic-hierarchical",
            "bvar",
            "model.prior",
            "{'method': 'minnesota', 'pandemic': {'from': '1990Q1', 'scales': 'hierarchical', 'decay': 'hierarchical'}}"
        },
        {"demeaned", "bvar", "model.demean", "true"},
        {"demeaned", "bvar (independent)", "model.demean", "true"},
        {"zeros", "bvar (independent)", "model.prior.zeros", "[{'equations': ['growth'], 'series': ['rate']}]"},
        {"structural", "bvar (flat)", "model.prior.over", "'structural'"},
        {"responses", "bvar (flat)", "model.prior.over", "'responses'"},
        {"overidentified", "bvar (sims-zha)", "model.prior.a", "[[null, 0, 0], [null, null, 0], [0, null, null]]"},
        {"spike", "bvar (selection)", "model.prior.spike", "0.01"},
        {"importance", "bvar (baumeister-hamilton)", "inference.sampler", "'importance'"},
        {"acceptance", "bvar (baumeister-hamilton)", "inference.sampler", "'acceptance'"},
        {"chains", "bvar (independent)", "inference.chains", "2"},
        {
            "instrument",
            "bvar (flat)",
            "identification",
            "{'method': 'instrument', 'instrument': 'surprises', 'shock': 'rate', 'raises': 'rate'}"
        },
        {
            "signs",
            "bvar (flat)",
            "identification",
            "{'method': 'signs', 'shocks': ['rate'], 'restrictions': ['response(rate, rate, 0) > 0']}"
        },
        {"additive", "sieve-var", "model.bayesian", "true"},
        {"bayesian", "smooth-transition-var", "model.bayesian", "true"},
        {"primiceri", "tvp-var", "model.algorithm", "'primiceri'"},
    };

    private static final String[] FORMULAS = {
        "bk_cycle(walk, 6, 32)",
        "boosted_hp_cycle(walk, 1600)",
        "cf_cycle(walk, 6, 32)",
        "deseasonalise(growth)",
        "detrend(walk, 2)",
        "diff(wander)",
        "dlog(100 + walk)",
        "exp(rate / 10)",
        "factor(1, 'p?')",
        "frac_diff(inflation, 0.4)",
        "hamilton_cycle(walk)",
        "hp_cycle(wander, 1600)",
        "hp_trend(walk, 1600, true)",
        "impulse(1980Q4)",
        "lag(rate, 4)",
        "log(100 + wander)",
        "net_increase(walk, 4)",
        "residual(news, growth, rate)",
        "season(4)",
        "standardise(outside)",
        "step(1984Q1)",
        "window(surprises, 1970Q1, 1990Q4)"
    };

    private final Cases cases = new Cases(Product.runner());
    private final Path files = Places.scratch();
    private final Map<String, String> dataFiles = new LinkedHashMap<>();

    private RecordMethods() {}

    public static void main(String[] arguments) throws IOException {
        try {
            write(arguments[0]);
        } finally {
            Product.stop();
        }
    }

    static void write(String version) throws IOException {
        MethodsRecord record = MethodsRecord.named(version);
        if (Files.exists(record.folder())) {
            throw new IllegalStateException(record + " exists already. Raise the version first.");
        }
        RecordMethods writer = new RecordMethods();
        writer.writeAll();
        record.pack(writer.files);
    }

    private void writeAll() {
        for (String role : List.of("identification", "inference", "output")) {
            cases.all(role).forEach(entry -> write(role + "." + entry.name(), cases.home(entry)));
        }
        for (Entry model : cases.all("model")) {
            String name = fileName(model.name());
            Case point = forecasting(cases.home(model));
            write("model." + name, point);
            Case posterior = point.with("inference", cases.get("posterior").step());
            Case bootstrap =
                    point.with("inference", cases.get("residual-bootstrap").step());
            if (posterior.attempt().isPresent()) {
                writeDraws(name, posterior);
            } else if (bootstrap.attempt().isPresent()) {
                write("bootstrap." + name, bootstrap);
            }
        }
        for (String[] sampler : SAMPLERS) {
            writeDraws(
                    fileName(sampler[1]) + "-" + sampler[0],
                    forecasting(cases.home(cases.get(sampler[1])))
                            .with("inference", cases.get("posterior").step())
                            .set(sampler[2], sampler[3]));
        }
        writeTransforms();
    }

    private void writeTransforms() {
        List<String> names = IntStream.range(0, FORMULAS.length)
                .mapToObj(i -> FORMULAS[i].split("\\(")[0] + "_x")
                .toList();
        Case analysis = cases.home(cases.get("var"))
                .without("identification")
                .with("outputs", List.of())
                .with("model.lags", 0)
                .with("model.variables", names);
        for (int i = 0; i < FORMULAS.length; i++) {
            analysis = analysis.with("data.series." + names.get(i), FORMULAS[i]);
        }
        write("transforms", analysis);
    }

    private Case forecasting(Case analysis) {
        Case both = cases.showing(analysis, cases.get("responses"), cases.get("forecast"));
        return both.attempt().isPresent() ? both : analysis;
    }

    private void writeDraws(String name, Case posterior) {
        String file = "draws." + name + ".draws";
        Case solved = cases.solved(posterior);
        run(stored(solved).with("inference.save", file));
        store("draws." + name, stored(solved).with("inference.load", file));
    }

    private void write(String name, Case analysis) {
        store(name, stored(cases.solved(analysis)));
    }

    private void store(String name, Analysis analysis) {
        Places.write(files.resolve(name + ".json"), Product.runner().format(analysis));
        Results results = run(analysis);
        // The analysis as run has absolute paths, which would hold nowhere else.
        Analysis portable =
                Product.analysis(Product.runner().format(results.analysis()).replace(files.toString(), ".."));
        Product.runner()
                .export(
                        new Results(portable, results.provenance(), results.warnings(), results.findings()),
                        files.resolve(name));
    }

    private Results run(Analysis analysis) {
        return Product.runner().run(RunRequest.of(analysis).withFolders(List.of(files)));
    }

    private Analysis stored(Case analysis) {
        String file = dataFiles.computeIfAbsent(analysis.csv(), csv -> "data" + (dataFiles.size() + 1) + ".csv");
        Places.write(files.resolve(file), analysis.csv());
        Analysis complete = analysis.with("data.file", file).analysis();
        for (String key : List.copyOf(complete.keys().keySet())) {
            complete = complete.with(key, withProviders(key, complete.keys().get(key)));
        }
        return complete;
    }

    private Object withProviders(Object place, Object tree) {
        if (tree instanceof Map<?, ?> map) {
            Map<Object, Object> keys = new LinkedHashMap<>();
            map.forEach((key, value) -> keys.put(key, withProviders(key, value)));
            if (map.get("method") instanceof String method) {
                keys.put("provider", provider(place, method));
            }
            return keys;
        }
        return tree instanceof List<?> list
                ? list.stream().map(item -> withProviders(place, item)).toList()
                : tree;
    }

    /** An output may share its name with a method of another kind. */
    private static String provider(Object place, String method) {
        return Product.runner().methods().stream()
                .filter(info -> info.method().equals(method))
                .max(Comparator.comparing((MethodInfo info) -> info.kind().equals("output") == place.equals("outputs"))
                        .thenComparing(info -> info.kind().equals(place)))
                .orElseThrow()
                .provider();
    }

    private static String fileName(String model) {
        return model.replace(" (", "-").replace(")", "");
    }
}
