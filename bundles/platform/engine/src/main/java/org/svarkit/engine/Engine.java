package org.svarkit.engine;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Plugins;
import org.svarkit.api.run.Reading;
import org.svarkit.api.run.Root;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.api.run.StepCache;
import org.svarkit.common.json.ResultsJson;
import org.svarkit.engine.export.Export;
import org.svarkit.engine.json.AnalysisFiles;
import org.svarkit.engine.json.Failures;
import org.svarkit.engine.json.JsonTrees;
import org.svarkit.engine.json.ResultsFile;
import org.svarkit.engine.plan.FileFinder;
import org.svarkit.engine.plan.Located;
import org.svarkit.engine.plugins.PluginManager;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Log;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.registry.Registry;
import org.svarkit.engine.run.Deadline;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.text.Help;
import org.svarkit.engine.text.Schema;
import org.svarkit.engine.text.Summary;
import org.svarkit.engine.work.Order;

/** The {@link AnalysisRunner}. Each call leases the registry for as long as it lasts. */
@Component(service = AnalysisRunner.class, immediate = true)
public final class Engine implements AnalysisRunner {
    private final AtomicLong runs = new AtomicLong();
    private final Registry registry;
    private final PluginManager plugins;
    private final ServiceRegistration<Plugins> pluginService;
    private final Set<Steps> caches = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    @Activate
    public Engine(BundleContext context) {
        this.registry = new Registry(context);
        this.plugins = new PluginManager(context, registry);
        this.pluginService = context.registerService(Plugins.class, plugins, null);
        context.addServiceListener(event -> {
            if (event.getType() == ServiceEvent.UNREGISTERING) {
                caches.forEach(cache -> cache.drop(event.getServiceReference()));
            }
        });
    }

    @Deactivate
    void stop() {
        pluginService.unregister();
        plugins.close();
    }

    @Override
    public Analysis parse(String json) {
        return AnalysisFiles.parse(json);
    }

    @Override
    public Object parseValue(String text) {
        try {
            return JsonTrees.parse(text);
        } catch (InputException notJson) {
            if (text.startsWith("{") || text.startsWith("[")) {
                throw notJson;
            }
            return text;
        }
    }

    @Override
    public Analysis read(Path file) {
        return AnalysisFiles.read(file);
    }

    @Override
    public String format(Analysis analysis) {
        return JsonTrees.format(analysis.keys(), true) + "\n";
    }

    @Override
    public Analysis expand(Analysis analysis, List<String> series) {
        return leasing(lease -> new Shorthand(lease, series).expanded(analysis));
    }

    @Override
    public Dataset data(RunRequest request) {
        return inspect(request).data();
    }

    @Override
    public Reading inspect(RunRequest request) {
        return serving(request, Pipeline::inspect);
    }

    @Override
    public Analysis check(RunRequest request) {
        return serving(request, Runs::check);
    }

    @Override
    public Results run(RunRequest request) {
        long number = runs.incrementAndGet();
        long start = System.nanoTime();
        Log.debug(() -> "Run " + number + " starts on up to " + request.threads() + " threads.");
        try {
            Results results = serving(request, run -> Fingerprints.added(Runs.execute(run), run));
            Log.debug(() -> "Run " + number + " ended after " + (System.nanoTime() - start) / 1_000_000 + " ms with "
                    + results.warnings().size() + " warnings. It used "
                    + results.provenance().bundles() + ".");
            return results;
        } catch (RuntimeException failure) {
            Log.debug(() -> "Run " + number + " failed.", failure);
            throw failure;
        } finally {
            request.monitor().finish();
        }
    }

    @Override
    public void work(List<WorkUnit> units, Consumer<DrawBlock> done) {
        leasing(lease -> {
            Runs.serve(lease, new Order(units, done));
            return units;
        });
    }

    @Override
    public List<Path> export(Results results, Path folder) {
        return leasing(lease -> Export.write(lease, results, folder));
    }

    @Override
    public Results load(Path folder) {
        return leasing(lease -> ResultsFile.read(folder));
    }

    @Override
    public List<Path> exportAgain(Path stored, List<Step> moreExports, Path folder) {
        return exportAgain(stored, Map.of(), moreExports, folder);
    }

    @Override
    public List<Path> exportAgain(Path stored, Map<String, Object> settings, List<Step> moreExports, Path folder) {
        return leasing(lease -> Export.again(lease, stored, settings, moreExports, folder));
    }

    @Override
    public String json(Results results) {
        StringWriter text = new StringWriter();
        try {
            json(results, text);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    @Override
    public void json(Results results, Writer out) throws IOException {
        ResultsJson.write(results, out);
    }

    @Override
    public String json(Throwable failure) {
        return Failures.json(failure);
    }

    @Override
    public Results parseResults(String json) {
        return ResultsFile.parse(json);
    }

    @Override
    public Results present(Results results, Map<String, Object> settings, List<Path> folders, Optional<Root> root) {
        return leasing(lease ->
                Export.presented(lease, results, settings, new FileFinder(folders, root, Map.of(), warning -> {})));
    }

    @Override
    public String schema() {
        return leasing(Schema::of);
    }

    @Override
    public List<MethodInfo> methods() {
        return leasing(lease -> Help.methods(lease, offer -> true));
    }

    @Override
    public List<MethodInfo> commonMethods() {
        return leasing(lease -> Help.methods(lease, Offer::isCommon));
    }

    @Override
    public String describe(String method) {
        return leasing(lease -> Help.describe(lease, method));
    }

    @Override
    public String summarise(Results results) {
        return Summary.of(results);
    }

    @Override
    public String tabulate(LabelledArray array) {
        return Summary.table(array);
    }

    @Override
    public StepCache newCache() {
        Steps cache = new Steps();
        caches.add(cache);
        return cache;
    }

    private <T> T serving(RunRequest request, Function<Run, T> work) {
        return Deadline.within(request.timeout(), () -> leasing(lease -> Runs.within(lease, request, work)));
    }

    private <T> T leasing(Function<Lease, T> work) {
        try (Lease lease = registry.lease()) {
            return Located.unwrapping(() -> work.apply(lease));
        } catch (OutOfMemoryError exhausted) {
            throw new InputException(
                    "memory",
                    "the analysis needs more than the " + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MiB that Java has. Use fewer draws, lags or series, or give it more, as with JAVA_OPTS=-Xmx8g.");
        }
    }
}
