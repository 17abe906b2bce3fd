package org.svarkit.api.service;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** Offers a desk's calls, and the pages of every {@link ServiceExtension}, over HTTP. */
@ProviderType
public interface HttpTransport {
    /**
     * Starts a server.
     *
     * @throws org.svarkit.api.InputException if the address cannot be listened on
     */
    Listener listen(Service.Desk desk, Options options);

    /**
     * Where to listen, and whom to answer.
     *
     * @param host the address to bind to
     * @param port 0 for any free one
     * @param token what every request must show; empty for a random one
     * @param names further values of the header {@code Host} to accept, such as a proxy's
     * @param largestRequest in bytes
     */
    record Options(String host, int port, Optional<String> token, List<String> names, int largestRequest) {
        /** On 127.0.0.1, with a random token and requests of up to 64 MiB. */
        public static Options local(int port) {
            return new Options("127.0.0.1", port, Optional.empty(), List.of(), 64 << 20);
        }
    }

    /** A running server. */
    @ProviderType
    interface Listener extends AutoCloseable {
        /** Its address with the token, such as {@code http://127.0.0.1:8080/?token=…}. */
        URI address();

        /** Waits until it is closed, or the thread is interrupted. */
        void await();

        /** Stops listening. */
        @Override
        void close();
    }
}
