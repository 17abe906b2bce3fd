package org.svarkit.runtime;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;

/**
 * Offers the components of an index as services of the framework itself, with their classes on the class path. As under Declarative Services,
 * a component is made at its first use, and is absent if a service that it refers to is.
 */
final class IndexedComponents {
    /** The service properties by which the engine tells the bundle that a component or a jar stands for. */
    private static final String BUNDLE = "svarkit.bundle";

    private static final String VERSION = "svarkit.bundle.version";

    private final BundleContext context;
    private final Path scratch;
    private final Map<Path, ClassLoader> loaders = new HashMap<>();

    /** @param scratch a folder for the libraries that bundles carry inside */
    IndexedComponents(BundleContext context, Path scratch) {
        this.context = context;
        this.scratch = scratch;
    }

    void offer(List<BundleIndex.Entry> bundles) {
        Set<String> offered = new HashSet<>();
        for (BundleIndex.Entry bundle : bundles) {
            for (BundleIndex.Declared component : bundle.components()) {
                offered.addAll(component.services());
            }
        }
        for (BundleIndex.Entry bundle : bundles) {
            Map<String, String> origin = Map.of(BUNDLE, bundle.symbolicName(), VERSION, bundle.version());
            context.registerService(Path.class, bundle.jar(), FrameworkUtil.asDictionary(origin));
            for (BundleIndex.Declared component : bundle.components()) {
                if (offered.containsAll(component.references())) {
                    Map<String, String> properties = new HashMap<>(component.properties());
                    properties.putAll(origin);
                    context.registerService(
                            component.services().toArray(new String[0]),
                            new Factory(bundle, component),
                            FrameworkUtil.asDictionary(properties));
                }
            }
        }
    }

    private synchronized ClassLoader loader(BundleIndex.Entry bundle) throws IOException {
        ClassLoader loader =
                bundle.libraries().isEmpty() ? IndexedComponents.class.getClassLoader() : loaders.get(bundle.jar());
        if (loader == null) {
            loader = new PackedLibraries(bundle, scratch.resolve(bundle.symbolicName()));
            loaders.put(bundle.jar(), loader);
        }
        return loader;
    }

    private Object service(String type) {
        ServiceReference<?> reference = Objects.requireNonNull(context.getServiceReference(type), type);
        return context.getService(reference);
    }

    private final class Factory implements ServiceFactory<Object> {
        private final BundleIndex.Entry bundle;
        private final BundleIndex.Declared component;
        private @Nullable Object made;

        Factory(BundleIndex.Entry bundle, BundleIndex.Declared component) {
            this.bundle = bundle;
            this.component = component;
        }

        @Override
        public synchronized Object getService(Bundle user, ServiceRegistration<Object> registration) {
            if (made == null) {
                try {
                    Constructor<?> constructor =
                            loader(bundle).loadClass(component.type()).getConstructors()[0];
                    Class<?>[] types = constructor.getParameterTypes();
                    Object[] arguments = new Object[types.length];
                    for (int i = 0; i < types.length; i++) {
                        arguments[i] = argument(types[i], i);
                    }
                    made = constructor.newInstance(arguments);
                } catch (ReflectiveOperationException | IOException failure) {
                    throw new IllegalStateException(component.type() + " cannot be made", failure);
                }
            }
            return made;
        }

        private Object argument(Class<?> type, int position) {
            if (type == BundleContext.class) {
                return context;
            }
            if (type.getName().equals("org.osgi.service.component.ComponentServiceObjects")) {
                String deferred = component.references().get(position);
                return Proxy.newProxyInstance(
                        type.getClassLoader(),
                        new Class<?>[] {type},
                        (proxy, method, arguments) -> method.getName().equals("getService") ? service(deferred) : null);
            }
            return service(type.getName());
        }

        @Override
        public void ungetService(Bundle user, ServiceRegistration<Object> registration, Object service) {}
    }
}
