package org.svarkit.testkit;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;

/**
 * An OSGi framework without bundles, whose registry holds the components on the class path. As in the product, a
 * component is made at its first use, and is absent if a service that it refers to is.
 */
final class ClassPathServices {
    static final String DEFERRED = "org.osgi.service.component.ComponentServiceObjects";

    private final BundleContext context = startFramework();

    ClassPathServices() {
        List<DeclaredComponent> waiting = new ArrayList<>(DeclaredComponent.onClassPath());
        Set<String> offered = new HashSet<>(Set.of(BundleContext.class.getName()));
        List<DeclaredComponent> ready;
        do {
            ready = waiting.stream()
                    .filter(component ->
                            component.arguments().stream().allMatch(argument -> offered.contains(argument.service())))
                    .toList();
            for (DeclaredComponent component : ready) {
                offer(component);
                offered.addAll(component.services());
            }
        } while (waiting.removeAll(ready));
    }

    <S> S get(Class<S> type) {
        ServiceReference<S> reference = context.getServiceReference(type);
        S service = reference == null ? null : context.getService(reference);
        if (service == null) {
            throw new IllegalStateException("No component on the class path offers " + type.getSimpleName()
                    + ". Add its bundle, and the libraries of that, to the test dependencies.");
        }
        return service;
    }

    <S> Runnable register(Class<S> type, S service, Map<String, String> properties) {
        return context.registerService(type, service, FrameworkUtil.asDictionary(properties))::unregister;
    }

    private void offer(DeclaredComponent component) {
        if (component.services().isEmpty()) {
            return;
        }
        ServiceFactory<Object> factory = new ServiceFactory<>() {
            private @Nullable Object made;

            @Override
            public synchronized Object getService(Bundle user, ServiceRegistration<Object> registration) {
                if (made == null) {
                    made = make(component);
                }
                return made;
            }

            @Override
            public void ungetService(Bundle user, ServiceRegistration<Object> registration, Object service) {}
        };
        context.registerService(
                component.services().toArray(String[]::new),
                factory,
                FrameworkUtil.asDictionary(component.properties()));
    }

    private Object make(DeclaredComponent component) {
        try {
            List<Class<?>> types = new ArrayList<>();
            List<Object> values = new ArrayList<>();
            for (DeclaredComponent.Argument argument : component.arguments()) {
                Class<?> service = Class.forName(argument.service());
                types.add(argument.deferred() ? Class.forName(DEFERRED) : service);
                values.add(
                        argument.deferred()
                                ? deferred(service)
                                : service == BundleContext.class ? context : get(service));
            }
            return Class.forName(component.type())
                    .getConstructor(types.toArray(Class<?>[]::new))
                    .newInstance(values.toArray());
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(component.type() + " cannot be made", failure);
        }
    }

    /** A proxy, so that only those who use this interface need its library. */
    private Object deferred(Class<?> service) throws ClassNotFoundException {
        return Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Class.forName(DEFERRED)},
                (proxy, method, arguments) -> method.getName().equals("getService") ? get(service) : null);
    }

    private static BundleContext startFramework() {
        try {
            File storage = Files.createTempDirectory("svarkit-workbench").toFile();
            Framework framework = ServiceLoader.load(FrameworkFactory.class)
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException("Add Apache Felix to the test dependencies."))
                    .newFramework(Map.of(
                            Constants.FRAMEWORK_STORAGE,
                            storage.toString(),
                            // No bundle is resolved, so the JDK's packages need not be listed.
                            Constants.FRAMEWORK_SYSTEMPACKAGES,
                            "org.osgi.framework",
                            "felix.service.urlhandlers",
                            "false",
                            "felix.cache.locking",
                            "false"));
            framework.start();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(storage)));
            return framework.getBundleContext();
        } catch (BundleException | IOException failure) {
            throw new IllegalStateException("the OSGi framework does not start", failure);
        }
    }

    private static void delete(File file) {
        for (File inner : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
            delete(inner);
        }
        file.delete();
    }
}
