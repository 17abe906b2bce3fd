package org.svarkit.resolver;

import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Downloads;

/** The {@link Downloads} service, on Apache Maven Resolver. */
@Component(service = Downloads.class)
public final class MavenDownloads implements Downloads {

    /** A server can stall at any point without ever timing out a read, so the limit is kept from another thread. */
    @Override
    public String fetch(String source, Settings settings, Path file) {
        if (!Downloads.isUrl(source) && !Downloads.isCoordinates(source)) {
            throw new InputException(
                    "'" + source + "' is neither a URL nor Maven coordinates such as org.example:my-scheme:1.0.0.");
        }
        BoundedTransport.Meter meter = new BoundedTransport.Meter(settings.mostBytes());
        FutureTask<String> task = new FutureTask<>(() -> new Fetch(settings, meter).to(file, source));
        Thread thread = new Thread(task, "svarkit-download");
        thread.setDaemon(true);
        thread.setContextClassLoader(MavenDownloads.class.getClassLoader());
        thread.start();
        try {
            return task.get(settings.longest().toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException slow) {
            throw refusal(
                    source,
                    "it took longer than the limit of " + settings.longest().toSeconds() + " seconds.");
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The download was stopped.");
        } catch (ExecutionException failed) {
            Throwable cause = Objects.requireNonNull(failed.getCause());
            if (cause instanceof Error error) {
                throw error;
            }
            throw refusal(
                    source,
                    meter.isExceeded()
                            ? "it is larger than the limit of " + (settings.mostBytes() >> 20) + " MiB."
                            : cause instanceof FileSystemException || cause.getMessage() == null
                                    ? cause.toString()
                                    : cause.getMessage());
        } finally {
            meter.abandon();
        }
    }

    private static InputException refusal(String source, String reason) {
        return new InputException(source + " cannot be downloaded: " + reason);
    }
}
