package org.svarkit.service;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceRegistration;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Params;

/** The schemes that one client has registered. Only its own act makes one: an analysis can name it, and no more. */
final class ClientSchemes implements AutoCloseable {
    static final String IDENTIFY = "identify";

    private static final Map<String, Feature> NEEDS = new TreeMap<>(Map.of(
            "covariance",
            Feature.COVARIANCE,
            "higher-moments",
            Feature.HIGHER_MOMENTS,
            "volatility-clusters",
            Feature.VOLATILITY_CLUSTERS));
    private static final Call.Parameter NAME = required("name", Call.Type.STRING, "The method's name in an analysis.");
    private static final long LOOK_MILLISECONDS = 50;

    private final BundleContext context;
    private final BiFunction<String, Object, CompletableFuture<Object>> client;
    private final Map<String, ServiceRegistration<?>> registered = new HashMap<>();
    private volatile boolean isListening = true;

    private final List<Call> calls = List.of(
            new Call(
                    "register",
                    "Makes a function of the client's an identification method, in place of any that it gave this name.",
                    List.of(
                            NAME,
                            optional("summary", Call.Type.STRING, "Its assumptions, for help and the report."),
                            optional("shocks", Call.Type.ARRAY, "The default names of its shocks."),
                            optional(
                                    "needs",
                                    Call.Type.STRING,
                                    "What it identifies from: " + Names.list(NEEDS.keySet()) + "."),
                            optional(
                                    "fits_covariance",
                                    Call.Type.BOOLEAN,
                                    "Whether its shocks are uncorrelated and of unit variance under the model's covariance.")),
                    (params, caller) -> register(params)),
            new Call(
                    "unregister",
                    "Withdraws a scheme.",
                    List.of(NAME),
                    (params, caller) -> Map.of("unregistered", unregister(params.text("name")))));

    /** @param client sends it a request */
    ClientSchemes(BundleContext context, BiFunction<String, Object, CompletableFuture<Object>> client) {
        // As the host's own, a scheme is refused on a cluster, and its faults are not laid at this bundle's door.
        this.context = context.getBundle(Constants.SYSTEM_BUNDLE_ID).getBundleContext();
        this.client = client;
    }

    List<Call> calls() {
        return calls;
    }

    private synchronized Object register(Params params) {
        String name = params.text("name");
        if (!name.matches("[A-Za-z][\\w-]{0,99}")) {
            throw new InputException("name", "use letters, digits, hyphens and underscores, as in my-scheme.");
        }
        if (!registered.containsKey(name) && isTaken(name)) {
            throw new InputException("name", "there is a scheme '" + name + "' already. Choose another name.");
        }
        String needs = params.findText("needs").orElse("covariance");
        Names.indexOf("needs", "feature", needs, List.copyOf(NEEDS.keySet()));
        ClientScheme scheme = new ClientScheme(
                name,
                params.findText("summary").orElse("The shocks are identified by the user's function '" + name + "'."),
                RequestTrees.words("shocks", params.list("shocks")),
                Objects.requireNonNull(NEEDS.get(needs)),
                params.truth("fits_covariance", true),
                this::ask);
        unregister(name);
        registered.put(
                name,
                context.registerService(
                        Identification.class, scheme, FrameworkUtil.asDictionary(Map.of(Method.NAME, name))));
        return Map.of("method", name);
    }

    private boolean isTaken(String name) {
        try {
            return context.getAllServiceReferences(Identification.class.getName(), "(" + Method.NAME + "=" + name + ")")
                    != null;
        } catch (InvalidSyntaxException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private synchronized boolean unregister(String name) {
        Optional<ServiceRegistration<?>> registration = Optional.ofNullable(registered.remove(name));
        registration.ifPresent(ServiceRegistration::unregister);
        return registration.isPresent();
    }

    private Object ask(Object request, RunContext run) throws ExecutionException {
        CompletableFuture<Object> answer = client.apply(IDENTIFY, request);
        try {
            while (isListening || answer.isDone()) {
                try {
                    return answer.get(LOOK_MILLISECONDS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException notYet) {
                    run.checkCancelled();
                }
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
        throw new CancellationException();
    }

    /** No more answers will come. */
    void hangUp() {
        isListening = false;
    }

    @Override
    public synchronized void close() {
        hangUp();
        List.copyOf(registered.keySet()).forEach(this::unregister);
    }
}
