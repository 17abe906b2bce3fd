package org.svarkit.engine.registry;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.svarkit.api.method.Method;

/**
 * The methods in the OSGi service registry, as runs see them. A bundle can be hidden while it is checked, and a retired
 * one is uninstalled only when the last lease on it has ended.
 */
public final class Registry {
    private static final String PLUGIN = "svarkit-plugin:";

    private final BundleContext context;
    private final Set<String> hiddenLocations = new HashSet<>();
    private final Set<Bundle> retired = new HashSet<>();
    private final Set<Lease> leases = new HashSet<>();

    /** The last lease's offers, and the services that they were made from: making them again would be a sixth of a small run. */
    private List<Offer> shown = List.of();

    private @Nullable List<ServiceReference<?>> known;

    public Registry(BundleContext context) {
        this.context = context;
    }

    /** A new location for a plugin, which holds its jar's checksum for as long as any run uses it. */
    public static String location(String checksum, String unique) {
        return PLUGIN + checksum + "/" + unique;
    }

    /** Empty for a bundle that is no plugin. */
    static String checksumIn(String location) {
        return location.startsWith(PLUGIN) ? location.substring(PLUGIN.length()).replaceFirst("/.*", "") : "";
    }

    /** The methods as they stand now. They stay usable until the lease is closed. */
    public synchronized Lease lease() {
        List<ServiceReference<?>> references = references();
        if (!references.equals(known)) {
            shown = offers(references, this::isShown).toList();
            known = references;
        }
        Lease lease = new Lease(this, context, shown);
        leases.add(lease);
        return lease;
    }

    synchronized boolean isShown(Bundle bundle) {
        return !retired.contains(bundle) && !hiddenLocations.contains(bundle.getLocation());
    }

    /** The methods of one bundle, hidden or not. */
    public Lease inspect(Bundle bundle) {
        return new Lease(this, context, offers(references(), bundle::equals).toList());
    }

    /** Keeps the bundle that will be installed at this location from new leases. */
    public synchronized void hide(String location) {
        hiddenLocations.add(location);
        forgetOffers();
    }

    /** In one step, shows the bundle at a location and retires others; a lease sees the state before or after. */
    public void swap(String shownLocation, Collection<Bundle> retiring) {
        synchronized (this) {
            hiddenLocations.remove(shownLocation);
            retired.addAll(retiring);
            forgetOffers();
        }
        uninstallUnused();
    }

    void release(Lease lease) {
        synchronized (this) {
            leases.remove(lease);
        }
        uninstallUnused();
    }

    private void uninstallUnused() {
        List<Bundle> unused;
        synchronized (this) {
            unused = retired.stream()
                    .filter(bundle -> leases.stream().noneMatch(lease -> lease.holds(bundle)))
                    .toList();
        }
        // Outside the lock: uninstalling runs the bundle's own code.
        for (Bundle bundle : unused) {
            if (uninstall(bundle)) {
                synchronized (this) {
                    retired.remove(bundle);
                }
            }
        }
    }

    private static boolean uninstall(Bundle bundle) {
        try {
            bundle.uninstall();
            return true;
        } catch (BundleException | IllegalStateException busyOrGone) {
            // Another thread got there first, or the next release tries again.
            return bundle.getState() == Bundle.UNINSTALLED;
        }
    }

    private void forgetOffers() {
        shown = List.of();
        known = null;
    }

    private List<ServiceReference<?>> references() {
        try {
            ServiceReference<?>[] references = context.getAllServiceReferences(null, "(" + Method.NAME + "=*)");
            return references == null ? List.of() : List.of(references);
        } catch (InvalidSyntaxException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Class spaces are compared only for the bundles wanted, since Felix fails at that for one that is being uninstalled. */
    private Stream<Offer> offers(List<ServiceReference<?>> references, Predicate<Bundle> wanted) {
        return references.stream()
                .flatMap(reference -> Offer.of(reference).stream())
                .filter(offer -> wanted.test(offer.bundle())
                        && offer.reference().isAssignableTo(context.getBundle(), offer.kind()))
                .sorted(Comparator.comparing(Offer::method).thenComparing(Offer::provider));
    }
}
