package org.svarkit.service;

import com.google.gson.JsonElement;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.Root;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;
import org.svarkit.api.service.Service;
import org.svarkit.api.service.ServiceExtension;

/** Finds the call of a request, checks its parameters, and words the answer or the failure. */
final class CallDesk implements Service.Desk {
    private final BundleContext context;
    private final List<ServiceExtension> extensions;
    private final Service.Settings settings;
    private final ResultStore store;
    private final RunQueue queue;
    private final List<Call> builtIn;

    CallDesk(
            BundleContext context,
            AnalysisRunner runner,
            List<ServiceExtension> extensions,
            Service.Settings settings) {
        this.context = context;
        this.extensions = extensions;
        this.settings = settings;
        this.store =
                new ResultStore(settings.storedResults(), Runtime.getRuntime().maxMemory() / 8);
        this.queue = new RunQueue(settings.runs(), settings.queue());
        Call version = new Call(
                "version",
                "The versions of the protocol and the product, and the names of the calls.",
                List.of(),
                (params, caller) -> version());
        this.builtIn = Stream.of(
                        List.of(version),
                        RegistryCalls.of(runner),
                        new AnalysisCalls(runner, settings, queue, store).calls(),
                        new ResultCalls(runner, store).calls(),
                        new ExportCalls(runner, queue).calls())
                .flatMap(List::stream)
                .toList();
    }

    private record Versions(int protocol, String version, List<String> calls) {}

    private Versions version() {
        return new Versions(
                Service.PROTOCOL,
                context.getBundle().getVersion().toString(),
                calls().stream().map(Call::name).toList());
    }

    @Override
    public List<Call> calls() {
        Map<String, Call> calls = new LinkedHashMap<>();
        builtIn.forEach(call -> calls.put(call.name(), call));
        extensions.forEach(extension -> extension.calls().forEach(call -> calls.putIfAbsent(call.name(), call)));
        return List.copyOf(calls.values());
    }

    @Override
    public Service.Reply answer(String call, String paramsJson, Monitor monitor) {
        try {
            return new Service.Reply(0, answer(List.of(), call, RequestTrees.parse(paramsJson), monitor));
        } catch (RuntimeException | LinkageError | StackOverflowError | OutOfMemoryError failure) {
            CallError error = CallError.of(failure);
            return new Service.Reply(error.code(), ReplyWriter.text(error, false));
        }
    }

    /** @param own the calls that only this transport has */
    String answer(List<Call> own, String name, @Nullable JsonElement json, Monitor monitor) {
        List<Call> calls = Stream.concat(own.stream(), calls().stream()).toList();
        Call call = calls.stream()
                .filter(known -> known.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new CallFailure(
                        ErrorKind.UNKNOWN_CALL,
                        "",
                        Names.unknown(
                                "call", name, calls.stream().map(Call::name).toList())));
        Params params = RequestTrees.params(call, json);
        Object result = call.answer().apply(params, new Client(new PacedMonitor(monitor)));
        return ReplyWriter.text(result, params.find(ReplyWriter.BINARY.name()).equals(Optional.of(true)));
    }

    @Override
    public void converse(InputStream input, OutputStream output, boolean finishes) {
        try (Conversation conversation = new Conversation(this, context, output)) {
            conversation.listen(input, finishes);
        }
    }

    @Override
    public void close() {
        queue.close();
    }

    private final class Client implements Caller {
        private final Monitor monitor;

        Client(Monitor monitor) {
            this.monitor = monitor;
        }

        @Override
        public Monitor monitor() {
            return monitor;
        }

        @Override
        public Path folder() {
            return settings.folder();
        }

        @Override
        public Optional<Root> root() {
            return settings.root();
        }

        @Override
        public Path resolve(String key, String name) {
            try {
                Path path = folder().resolve(name).toAbsolutePath().normalize();
                return root().map(root -> root.require(key, path)).orElse(path);
            } catch (InvalidPathException invalid) {
                throw new InputException(key, "this cannot name a file (" + invalid.getReason() + ").");
            }
        }

        @Override
        public Results results(String id) {
            return store.get(id);
        }
    }
}
