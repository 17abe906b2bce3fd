package org.svarkit.engine.plugins;

import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.resource.Namespace;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/** Says in plain words why a bundle does not work. */
final class Diagnosis {
    private static final Pattern NAME = Pattern.compile("\\(osgi\\.[\\w.]+=([^)]+)\\)");
    private static final Pattern LEAST_VERSION = Pattern.compile("(?<!!)\\(version>?=([^)]+)\\)");

    private Diagnosis() {}

    static String ofFailedStart(BundleContext context, Bundle bundle, BundleException failure) {
        if (failure.getType() == BundleException.ACTIVATOR_ERROR) {
            return "it threw on activation: " + failure.getCause() + ".";
        }
        FrameworkWiring wiring =
                context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).adapt(FrameworkWiring.class);
        return bundle.adapt(BundleRevision.class).getDeclaredRequirements(null).stream()
                .filter(need -> !need.getDirectives().containsKey(Namespace.REQUIREMENT_RESOLUTION_DIRECTIVE)
                        && !need.getDirectives().containsKey(Namespace.REQUIREMENT_EFFECTIVE_DIRECTIVE))
                .filter(need -> wiring.findProviders(need).isEmpty())
                .findFirst()
                .map(Diagnosis::unmet)
                .orElse("it does not resolve: " + failure.getMessage());
    }

    private static String unmet(BundleRequirement need) {
        String filter = need.getDirectives().getOrDefault(Namespace.REQUIREMENT_FILTER_DIRECTIVE, "");
        String name = NAME.matcher(filter)
                .results()
                .map(found -> found.group(1))
                .findFirst()
                .orElse(filter);
        String version = LEAST_VERSION
                .matcher(filter)
                .results()
                .map(found -> " in version " + found.group(1))
                .findFirst()
                .orElse("");
        if (need.getNamespace().equals("osgi.ee")) {
            return "it needs Java" + version + ", and this is Java "
                    + Runtime.version().feature() + ".";
        }
        return name.startsWith("org.svarkit.")
                ? "it needs the API " + name + version
                        + ", which this SvarKit does not offer. Use a newer SvarKit, or build the plugin against this one."
                : "it needs " + name + version
                        + ", which nothing installed offers. Put that library into the plugin, or install its bundle first.";
    }

    /** Why one of the bundle's components is not running, if any is not. */
    static Optional<String> ofComponents(BundleContext context, Bundle bundle) {
        ServiceReference<ServiceComponentRuntime> reference =
                context.getServiceReference(ServiceComponentRuntime.class);
        ServiceComponentRuntime components = context.getService(reference);
        try {
            Collection<ComponentDescriptionDTO> descriptions = components.getComponentDescriptionDTOs(bundle);
            if (descriptions.isEmpty() && bundle.getHeaders().get("Service-Component") != null) {
                return Optional.of("its component descriptions are missing or malformed. Build it again.");
            }
            return descriptions.stream()
                    .flatMap(description -> components.getComponentConfigurationDTOs(description).stream())
                    .flatMap(component -> fault(bundle, component).stream())
                    .findFirst();
        } finally {
            context.ungetService(reference);
        }
    }

    private static Optional<String> fault(Bundle bundle, ComponentConfigurationDTO component) {
        try {
            bundle.loadClass(component.description.implementationClass);
        } catch (ClassNotFoundException | LinkageError unloadable) {
            return Optional.of("its class " + component.description.implementationClass + " cannot be loaded: "
                    + unloadable + ".");
        }
        if (component.failure != null) {
            // The failure is a stack trace, whose last cause is the plugin's own exception.
            String cause = component
                    .failure
                    .lines()
                    .filter(line -> !line.startsWith("\t"))
                    .reduce((outer, inner) -> inner)
                    .orElse("");
            return Optional.of("it threw on activation: " + cause.replaceFirst("^Caused by: ", "") + ".");
        }
        return Arrays.stream(component.unsatisfiedReferences)
                .findFirst()
                .flatMap(unmet -> Arrays.stream(component.description.references)
                        .filter(declared -> declared.name.equals(unmet.name))
                        .findFirst())
                .map(declared ->
                        "it needs the service " + declared.interfaceName + ", which nothing installed offers.");
    }
}
