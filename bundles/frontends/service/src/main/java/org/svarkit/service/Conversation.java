package org.svarkit.service;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.lsp4j.jsonrpc.Endpoint;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.json.JsonRpcMethod;
import org.eclipse.lsp4j.jsonrpc.json.MessageJsonHandler;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.svarkit.api.run.Monitor;

/** JSON-RPC 2.0 with one client, in both directions, one message to a line. Each request is answered on a thread of its own. */
final class Conversation implements Endpoint, AutoCloseable {
    /** The library would log each bad request, which its sender is told of anyway. Held, or its level is forgotten. */
    private static final Logger LIBRARY = Logger.getLogger("org.eclipse.lsp4j");

    private final CallDesk desk;
    private final OutputStream output;
    private final MessageJsonHandler json;
    private final RemoteEndpoint client;
    private final ClientSchemes schemes;
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "svarkit-request");
        thread.setDaemon(true);
        return thread;
    });
    private volatile boolean isOver;

    /** The request being read: the library does not hand on its id, and would drop the nulls of its parameters. Only the listening thread uses it. */
    private Incoming current = new Incoming("", null);

    private record Incoming(Object id, @Nullable JsonElement params) {}

    /** JSON that is written already. */
    private record Written(String json) {}

    private record Progress(Object id, String task, long done, long total) {}

    Conversation(CallDesk desk, BundleContext context, OutputStream output) {
        LIBRARY.setLevel(Level.OFF);
        this.desk = desk;
        this.output = output;
        this.json = new MessageJsonHandler(
                Map.of(
                        ClientSchemes.IDENTIFY,
                        JsonRpcMethod.request(ClientSchemes.IDENTIFY, JsonElement.class, JsonElement.class)),
                gson -> gson.registerTypeAdapter(Written.class, new Verbatim()));
        this.client = new RemoteEndpoint(
                this::send,
                this,
                failure -> error(CallError.of(
                        failure instanceof CompletionException && failure.getCause() != null
                                ? failure.getCause()
                                : failure)));
        json.setMethodProvider(client);
        this.schemes = new ClientSchemes(context, (method, params) -> client.request(method, written(params)));
    }

    void listen(InputStream input, boolean finishes) {
        BufferedReader lines = new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8), 1 << 16);
        try {
            for (String line = lines.readLine(); line != null && !isOver; line = lines.readLine()) {
                if (!line.isBlank()) {
                    receive(line);
                }
            }
            threads.shutdown();
            schemes.hangUp();
            if (finishes) {
                threads.awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
            }
        } catch (IOException clientGone) {
            isOver = true;
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
    }

    private void receive(String line) {
        JsonElement id = null;
        try {
            JsonElement parsed = RequestTrees.parse(line);
            id = parsed instanceof JsonObject keys
                            && keys.get("id") instanceof JsonPrimitive given
                            && !given.isBoolean()
                    ? given
                    : null;
            JsonElement params = id != null ? parsed.getAsJsonObject().remove("params") : null;
            Message message = message(parsed);
            if (message instanceof RequestMessage request) {
                current = new Incoming(request.getRawId().get(), params);
            }
            client.consume(message);
        } catch (CallFailure failure) {
            write("{\"jsonrpc\":\"2.0\",\"id\":" + id + ",\"error\":" + ReplyWriter.text(failure.error(), false) + "}");
        }
    }

    private Message message(JsonElement parsed) {
        if (parsed instanceof JsonObject keys && new JsonPrimitive("2.0").equals(keys.get("jsonrpc"))) {
            try {
                Message message = json.getGson().fromJson(keys, Message.class);
                boolean isIdKept = !(message instanceof RequestMessage request)
                        || keys.get("id").getAsString().equals(request.getId());
                if (isIdKept && (!(message instanceof ResponseMessage) || keys.has("result") || keys.has("error"))) {
                    return message;
                }
            } catch (RuntimeException malformed) {
                // Refused below.
            }
        }
        throw new CallFailure(
                ErrorKind.BAD_REQUEST,
                "",
                "A request is one object on one line: {\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": …, \"params\": {…}}. Its id is text or a whole number below 2^31.");
    }

    @Override
    public CompletableFuture<?> request(String method, @Nullable Object withheld) {
        Incoming request = current;
        CompletableFuture<Written> answer = new CompletableFuture<>();
        Monitor monitor = new Monitor() {
            @Override
            public void progress(String task, long done, long total) {
                client.notify("progress", written(new Progress(request.id(), task, done, total)));
            }

            @Override
            public boolean isCancelled() {
                return isOver || answer.isCancelled();
            }
        };
        threads.execute(() -> {
            try {
                answer.complete(new Written(desk.answer(schemes.calls(), method, request.params(), monitor)));
            } catch (RuntimeException | Error failure) {
                answer.completeExceptionally(new CallFailure(CallError.of(failure)));
            }
        });
        return answer;
    }

    /** The library itself acts on {@code $/cancelRequest}, the only notification that a client has. */
    @Override
    public void notify(String method, @Nullable Object params) {}

    private static Written written(Object tree) {
        return new Written(ReplyWriter.text(tree, true));
    }

    private static ResponseError error(CallError error) {
        return new ResponseError(error.code(), error.message(), written(error.data()));
    }

    private void send(Message message) {
        if (message instanceof ResponseMessage response
                && response.getError() != null
                && response.getError().getCode() == ErrorKind.CANCELLED.code()) {
            response.setError(error(CallError.of(new CancellationException())));
        }
        write(json.serialize(message));
    }

    private void write(String line) {
        byte[] bytes = (line + "\n").getBytes(StandardCharsets.UTF_8);
        synchronized (output) {
            try {
                output.write(bytes);
                output.flush();
            } catch (IOException clientGone) {
                isOver = true;
            }
        }
    }

    @Override
    public void close() {
        isOver = true;
        threads.shutdown();
        schemes.close();
    }

    private static final class Verbatim extends TypeAdapter<Written> {
        @Override
        public void write(JsonWriter out, Written value) throws IOException {
            out.jsonValue(value.json());
        }

        @Override
        public Written read(JsonReader in) {
            throw new UnsupportedOperationException("it is only written");
        }
    }
}
