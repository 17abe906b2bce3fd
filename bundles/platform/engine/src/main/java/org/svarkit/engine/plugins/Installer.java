package org.svarkit.engine.plugins;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.svarkit.api.InputException;
import org.svarkit.api.MethodException;
import org.svarkit.api.Names;
import org.svarkit.api.SvarException;
import org.svarkit.api.method.Method;
import org.svarkit.api.run.Plugins;
import org.svarkit.engine.registry.Checksums;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Log;
import org.svarkit.engine.registry.Registry;
import org.svarkit.engine.text.Help;

/**
 * Installs a new version beside the old, checks it while runs cannot see it, and only then switches. Updating in
 * place would stop the old version first, under running analyses and with no way back.
 */
final class Installer {

    private final BundleContext context;
    private final Registry registry;
    private final Map<String, Plugins.Plugin> installed = new TreeMap<>();
    private long serial;

    Installer(BundleContext context, Registry registry) {
        this.context = context;
        this.registry = registry;
    }

    Plugins.Plugin install(Path jar) {
        // All checks are made on a copy, which no one else can change in between.
        Path copy = context.getDataFile("plugin.jar").toPath();
        try {
            if (!Files.isRegularFile(jar)) {
                throw new InputException("there is no such file.");
            }
            Files.copy(jar, copy, StandardCopyOption.REPLACE_EXISTING);
            String checksum = Checksums.sha256(copy);
            String name = PluginJar.of(copy).symbolicName();
            requireAllowed(name, checksum);
            Optional<Plugins.Plugin> old = find(name);
            Plugins.Plugin active =
                    old.isPresent() && old.get().sha256().equals(checksum) ? old.get() : replace(copy, checksum, old);
            Plugins.Plugin plugin = new Plugins.Plugin(
                    name, active.version(), active.methods(), jar.toAbsolutePath(), checksum, active.bundleId());
            installed.put(name, plugin);
            Log.debug(() -> "Installed the plugin " + plugin + " from " + jar + ", SHA-256 " + checksum + ".");
            return plugin;
        } catch (IOException unreadable) {
            throw new InputException("The plugin " + jar + " is refused: it cannot be read (" + unreadable + ").");
        } catch (SvarException refusal) {
            Log.debug(() -> "Refused the plugin " + jar + ".", refusal);
            throw new InputException("The plugin " + jar + " is refused: " + refusal.getMessage());
        }
    }

    void remove(String name) {
        Plugins.Plugin plugin =
                find(name).orElseThrow(() -> new InputException(Names.unknown("plugin", name, installed.keySet())));
        installed.remove(name);
        Log.debug(() -> "Removed the plugin " + plugin + ".");
        registry.swap("", List.of(context.getBundle(plugin.bundleId())));
    }

    List<Plugins.Plugin> list() {
        // The framework's own commands can uninstall a plugin too.
        installed.values().removeIf(plugin -> context.getBundle(plugin.bundleId()) == null);
        return List.copyOf(installed.values());
    }

    Optional<Plugins.Plugin> find(String name) {
        return list().stream()
                .filter(plugin -> plugin.symbolicName().equals(name))
                .findFirst();
    }

    private void requireAllowed(String name, String checksum) {
        String allowed = context.getProperty(Plugins.ALLOWED);
        if (allowed != null
                && Arrays.stream(allowed.split(",")).map(String::strip).noneMatch(checksum::equalsIgnoreCase)) {
            throw new InputException("its SHA-256, " + checksum
                    + ", is not on the list of allowed plugins. Ask whoever manages this installation.");
        }
        if (name.startsWith("org.svarkit.")) {
            throw new InputException("symbolic names under org.svarkit are the product's own. Give it another.");
        }
    }

    private Plugins.Plugin replace(Path jar, String checksum, Optional<Plugins.Plugin> old) throws IOException {
        String location = Registry.location(
                checksum, context.getBundle().getBundleId() + "-" + System.nanoTime() + "-" + ++serial);
        registry.hide(location);
        Bundle bundle = null;
        List<String> methods = null;
        try (InputStream bytes = Files.newInputStream(jar)) {
            bundle = context.installBundle(location, bytes);
            start(bundle);
            methods = checkedMethods(bundle);
            return new Plugins.Plugin(
                    bundle.getSymbolicName(), bundle.getVersion().toString(), methods, jar, "", bundle.getBundleId());
        } catch (BundleException malformed) {
            throw new InputException("the framework does not accept it: " + malformed.getMessage());
        } finally {
            Optional<Bundle> retiring = methods == null
                    ? Optional.ofNullable(bundle)
                    : old.map(plugin -> context.getBundle(plugin.bundleId()));
            registry.swap(location, retiring.stream().toList());
        }
    }

    private void start(Bundle bundle) {
        ServiceRegistration<?> hook = context.registerService(
                ResolverHookFactory.class, (ResolverHookFactory) triggers -> new OwnPackagesFirst(), null);
        try {
            bundle.start(Bundle.START_TRANSIENT);
        } catch (BundleException failure) {
            throw new InputException(Diagnosis.ofFailedStart(context, bundle, failure));
        } finally {
            hook.unregister();
        }
    }

    /** Makes each of the bundle's methods and reads its description, as a run would. */
    private List<String> checkedMethods(Bundle bundle) {
        try (Lease lease = registry.inspect(bundle)) {
            List<String> methods = lease.offers().stream()
                    .map(offer -> Help.info(lease, offer).method())
                    .toList();
            requireRunning(bundle);
            ServiceReference<?>[] services = bundle.getRegisteredServices();
            if (services != null
                    && Arrays.stream(services)
                                    .filter(service -> service.getProperty(Method.NAME) != null)
                                    .count()
                            > methods.size()) {
                throw new InputException("it holds its own copy of the SvarKit API. Import the API instead.");
            }
            return methods;
        } catch (MethodException failure) {
            requireRunning(bundle);
            throw failure;
        }
    }

    private void requireRunning(Bundle bundle) {
        Diagnosis.ofComponents(context, bundle).ifPresent(cause -> {
            throw new InputException(cause);
        });
    }
}
