package org.svarkit.api.service;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.Root;
import org.svarkit.api.run.RunRequest;

/** The calls behind every front end, as {@code docs/service.md} describes them. A transport only carries them. */
@ProviderType
public interface Service {
    /** The version of the protocol. New calls, parameters and keys do not raise it. */
    int PROTOCOL = 1;

    /** A desk with its own queue and stored results. */
    Desk open(Settings settings);

    /**
     * What a desk allows.
     *
     * @param folder where relative paths start
     * @param root the folder that confines all files, if any
     * @param runs how many runs go side by side
     * @param queue how many more may wait; others are refused
     * @param storedResults how many results are kept for later calls
     * @param limits sets the limits of each run, such as {@link RunRequest#withTimeout}. A request can only lower them
     */
    record Settings(
            Path folder,
            Optional<Root> root,
            int runs,
            int queue,
            int storedResults,
            UnaryOperator<RunRequest> limits) {
        /** Confined to a folder, with the limits that {@code svar serve} has by default. */
        public static Settings confinedTo(Path folder) {
            Root root = new Root(folder, true);
            return new Settings(
                    root.folder(),
                    Optional.of(root),
                    Math.max(4, Runtime.getRuntime().availableProcessors()),
                    32,
                    64,
                    UnaryOperator.identity());
        }
    }

    /**
     * The answer to a request.
     *
     * @param code 0, or the code of the error
     * @param json the result, or the error with its {@code code}, {@code message} and {@code data}
     */
    record Reply(int code, String json) {}

    /** Answers requests, from any number of threads. */
    @ProviderType
    interface Desk extends AutoCloseable {
        /** The calls as they stand now. */
        List<Call> calls();

        /** Answers on the calling thread. Every failure is a reply. */
        Reply answer(String call, String paramsJson, Monitor monitor);

        /**
         * Speaks JSON-RPC 2.0, one message to a line, until the input ends.
         *
         * @param finishes whether requests that are still open then get their answers, or are cancelled
         */
        void converse(InputStream input, OutputStream output, boolean finishes);

        /** Cancels all runs. */
        @Override
        void close();
    }
}
