package org.svarkit.engine.registry;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Version;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Method;

/** The methods of the registry at one moment. A run finds all its services here, so it never mixes two versions. */
public final class Lease implements AutoCloseable {
    private final Registry registry;
    private final BundleContext context;
    private final List<Offer> offers;
    private final Map<Offer, Method<?>> services = new HashMap<>();

    Lease(Registry registry, BundleContext context, List<Offer> offers) {
        this.registry = registry;
        this.context = context;
        this.offers = offers;
    }

    public List<Offer> offers() {
        return offers;
    }

    public List<Offer> offers(Class<?> kind) {
        return offers.stream().filter(offer -> offer.is(kind)).toList();
    }

    /** The method of this kind that serves when none is named. */
    public Offer usual(Class<?> kind) {
        return offers(kind).stream().filter(Offer::isDefault).findFirst().orElseThrow();
    }

    /** The version of the product. */
    public String version() {
        return OfferingBundle.versionOnClassPath(context, "org.svarkit.engine")
                .orElseGet(() -> context.getBundle().getVersion().toString());
    }

    /** @throws InputException if no method, or more than one, answers to this name */
    public Offer find(List<Class<?>> kinds, String method, Optional<String> provider) {
        List<Offer> ofKind = offers.stream()
                .filter(offer -> kinds.stream().anyMatch(offer::is))
                .toList();
        List<Offer> named =
                ofKind.stream().filter(offer -> offer.method().equals(method)).toList();
        if (named.isEmpty()) {
            String kind = Offer.kindName(kinds.get(0).getName());
            String elsewhere = offers.stream()
                    .filter(offer -> offer.method().equals(method))
                    .findFirst()
                    .map(offer -> " '" + method + "' is of the kind '" + offer.kindName()
                            + "', and belongs under another key.")
                    .orElse("");
            List<String> needing = offers.stream()
                    .filter(offer -> offer.needs().contains(method))
                    .map(Offer::method)
                    .distinct()
                    .toList();
            throw new InputException(
                    "method",
                    needing.isEmpty() || !elsewhere.isEmpty()
                            ? Offer.unknown(kind, method, ofKind) + elsewhere
                            : "there is no " + kind + " '" + method + "' in this installation. It is needed by "
                                    + Names.list(needing) + ": put back the bundle that offers it.");
        }
        List<String> providers = named.stream().map(Offer::provider).toList();
        if (provider.isPresent()) {
            return named.stream()
                    .filter(offer -> !providers.contains(provider.get())
                            && offer.providers().contains(provider.get()))
                    .findFirst()
                    .orElseGet(() -> named.get(Names.indexOf("provider", "provider", provider.get(), providers)));
        }
        if (named.size() > 1) {
            throw new InputException(
                    "method",
                    "'" + method + "' is offered by " + Names.list(providers)
                            + ". Choose one with the key \"provider\".");
        }
        return named.get(0);
    }

    /** @throws MethodException if the service cannot be made */
    public synchronized Method<?> service(Offer offer) {
        return services.computeIfAbsent(offer, absent -> {
            if (context.getService(offer.reference()) instanceof Method<?> method) {
                return method;
            }
            throw offer.fault("it could not be activated.", null);
        });
    }

    /** A checksum of everything in the installed bundles. It takes a moment. */
    public byte[] checksum() {
        try {
            return Checksums.sha256(
                            String.join("", OfferingBundle.checksums(context)).getBytes(StandardCharsets.UTF_8))
                    .getBytes(StandardCharsets.UTF_8);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    /** The version of a bundle, which may be a library without methods. */
    public Optional<Version> versionOf(String symbolicName) {
        return Stream.concat(offers.stream().map(Offer::bundle), Arrays.stream(context.getBundles()))
                .filter(bundle -> symbolicName.equals(bundle.getSymbolicName()))
                .filter(bundle -> holds(bundle) || registry.isShown(bundle))
                .findFirst()
                .map(Bundle::getVersion)
                .or(() ->
                        OfferingBundle.versionOnClassPath(context, symbolicName).map(Version::parseVersion));
    }

    /** The checksums of the plugins among these providers, and of the plugins that they import from. */
    public Map<String, String> pluginChecksums(Set<String> providers) {
        Map<String, String> checksums = new TreeMap<>();
        offers.stream()
                .filter(offer -> providers.contains(offer.provider()))
                .forEach(offer -> addChecksums(offer.bundle(), checksums));
        return checksums;
    }

    private void addChecksums(Bundle bundle, Map<String, String> checksums) {
        String checksum = Registry.checksumIn(bundle.getLocation());
        if (!checksum.isEmpty() && checksums.putIfAbsent(bundle.getSymbolicName(), checksum) == null) {
            BundleWiring wiring = bundle.adapt(BundleWiring.class);
            List<BundleWire> wires = wiring == null ? null : wiring.getRequiredWires(null);
            Objects.requireNonNullElse(wires, List.<BundleWire>of())
                    .forEach(wire -> addChecksums(wire.getProvider().getBundle(), checksums));
        }
    }

    boolean holds(Bundle bundle) {
        return offers.stream().anyMatch(offer -> offer.bundle().equals(bundle));
    }

    @Override
    public void close() {
        try {
            services.keySet().forEach(offer -> context.ungetService(offer.reference()));
        } finally {
            registry.release(this);
        }
    }
}
