package org.svarkit.engine.plugins;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.osgi.framework.BundleContext;
import org.svarkit.api.run.Plugins;
import org.svarkit.engine.registry.Registry;

/** The {@link Plugins} service. Changes are made one at a time; runs never wait for them. */
public final class PluginManager implements Plugins, AutoCloseable {
    private static final long LOOK_EVERY_MILLISECONDS = 200;

    private final Installer installer;
    private final List<PluginFolder> watched = new ArrayList<>();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread watcher = new Thread(this::follow, "svarkit-plugin-watcher");

    public PluginManager(BundleContext context, Registry registry) {
        installer = new Installer(context, registry);
        watcher.setDaemon(true);
    }

    @Override
    public synchronized Plugin install(Path jar) {
        return installer.install(jar);
    }

    @Override
    public synchronized void remove(String symbolicName) {
        installer.remove(symbolicName);
    }

    @Override
    public synchronized List<Plugin> list() {
        return installer.list();
    }

    @Override
    public synchronized List<String> load(Path folder) {
        return new PluginFolder(folder, installer, news -> {}).installChanges(false);
    }

    @Override
    public synchronized void watch(Path folder, Consumer<String> news) {
        PluginFolder added = new PluginFolder(folder, installer, news);
        added.installChanges(false);
        watched.add(added);
        if (watched.size() == 1) {
            watcher.start();
        }
    }

    @Override
    public void refresh() {
        update(false);
    }

    private synchronized void update(boolean settledOnly) {
        watched.forEach(folder -> folder.installChanges(settledOnly));
        for (PluginFolder folder : watched) {
            for (Plugin orphan : folder.orphans()) {
                // Another jar of the same plugin takes over if there is one.
                watched.forEach(other -> other.forget(orphan.symbolicName()));
                watched.forEach(other -> other.installChanges(settledOnly));
                if (installer.list().contains(orphan)) {
                    installer.remove(orphan.symbolicName());
                    folder.tell("Removed " + orphan + ".");
                }
            }
        }
    }

    private void follow() {
        try {
            while (!closed.await(LOOK_EVERY_MILLISECONDS, TimeUnit.MILLISECONDS)) {
                update(true);
            }
        } catch (InterruptedException | IllegalStateException frameworkStopping) {
            closed.countDown();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            watcher.join(TimeUnit.SECONDS.toMillis(10));
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
    }
}
