package org.svarkit.runtime;

import java.util.Collection;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/**
 * Holds the list of allowed plugins against the framework's own ways to install and update. Only what the runtime installed, or the
 * engine after checking it, can resolve, and so run.
 */
final class CheckedBundlesOnly implements SynchronousBundleListener, ResolverHook {
    private final Set<BundleRevision> checked =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    private final Set<Long> installers = ConcurrentHashMap.newKeySet();

    void enforce(BundleContext system) {
        system.addBundleListener(this);
        system.registerService(ResolverHookFactory.class, (ResolverHookFactory) triggers -> this, null);
    }

    /** For the product's bundles. Their origin would not tell, since Felix's commands install as the system bundle too. */
    Bundle trusting(Bundle bundle) {
        checked.add(bundle.adapt(BundleRevision.class));
        if ("org.svarkit.engine".equals(bundle.getSymbolicName())) {
            installers.add(bundle.getBundleId());
        }
        return bundle;
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        if (event.getType() == BundleEvent.INSTALLED
                && installers.contains(event.getOrigin().getBundleId())) {
            checked.add(event.getBundle().adapt(BundleRevision.class));
        }
    }

    @Override
    public void filterResolvable(Collection<BundleRevision> candidates) {
        candidates.removeIf(revision -> revision.getBundle().getBundleId() != 0 && !checked.contains(revision));
    }

    @Override
    public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {}

    @Override
    public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {}

    @Override
    public void end() {}
}
