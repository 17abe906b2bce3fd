package org.svarkit.engine.plugins;

import java.util.Collection;
import java.util.Objects;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/** Keeps a new version of a plugin from importing a package from its old version, whose code it would then run. */
final class OwnPackagesFirst implements ResolverHook {

    @Override
    public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
        BundleRevision own = requirement.getRevision();
        candidates.removeIf(candidate -> !candidate.getRevision().equals(own)
                && Objects.equals(candidate.getRevision().getSymbolicName(), own.getSymbolicName()));
    }

    @Override
    public void filterResolvable(Collection<BundleRevision> candidates) {}

    /** Two versions of a singleton have to stand side by side for a moment too. */
    @Override
    public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {
        collisions.clear();
    }

    @Override
    public void end() {}
}
