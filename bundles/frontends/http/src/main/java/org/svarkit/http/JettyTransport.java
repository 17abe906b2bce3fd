package org.svarkit.http;

import java.io.IOException;
import java.net.URI;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.FieldOption;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.svarkit.api.InputException;
import org.svarkit.api.service.HttpTransport;
import org.svarkit.api.service.Service;
import org.svarkit.api.service.ServiceExtension;

/** Runs a Jetty server of its own. On the whiteboard, any bundle's servlet would stand beside the guards. */
@Component(service = HttpTransport.class)
public final class JettyTransport implements HttpTransport {
    private static final int MOST_THREADS = 256;

    @Reference(policy = ReferencePolicy.DYNAMIC, fieldOption = FieldOption.UPDATE)
    private final List<ServiceExtension> extensions = new CopyOnWriteArrayList<>();

    @Override
    public Listener listen(Service.Desk desk, Options options) {
        String token = options.token().orElseGet(JettyTransport::randomToken);
        if (!token.matches("[\\w.~-]{16,}")) {
            throw new InputException(
                    "token", "it needs at least 16 characters, of letters, digits, '-', '_', '.' and '~'.");
        }
        QueuedThreadPool threads = new QueuedThreadPool(MOST_THREADS, 4, 10_000);
        threads.setName("svarkit-http");
        threads.setDaemon(true);
        threads.setStopTimeout(1000);
        Server server = new Server(threads);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        ServerConnector connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
        connector.setHost(options.host());
        connector.setPort(options.port());
        server.addConnector(connector);
        try {
            connector.open();
            Guard guard = new Guard(options, connector.getLocalPort(), token);
            server.setHandler(new Routes(desk, guard, extensions, options.largestRequest()));
            server.start();
            return new Running(server, URI.create("http://" + guard.authority() + "/?token=" + token));
        } catch (IOException | IllegalArgumentException refused) {
            connector.close();
            throw new InputException(
                    "The service cannot listen on " + options.host() + ", port " + options.port() + " ("
                            + Objects.requireNonNullElse(refused.getCause(), refused)
                                    .getMessage() + "). Choose another port, or 0 for any free one.");
        } catch (Exception failure) {
            connector.close();
            throw new IllegalStateException(failure);
        }
    }

    private static String randomToken() {
        byte[] bytes = new byte[24];
        new SecureRandom().nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    private record Running(Server server, URI address) implements Listener {
        @Override
        public void await() {
            try {
                server.join();
            } catch (InterruptedException stop) {
                Thread.currentThread().interrupt();
            }
        }

        @Override
        public void close() {
            try {
                server.stop();
            } catch (Exception failure) {
                throw new IllegalStateException(failure);
            }
        }
    }
}
