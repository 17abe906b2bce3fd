package org.svarkit.http;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.service.Service;

/** One call over HTTP. It streams progress to a client that asks for it, and cancels the call when the client has gone. */
final class Exchange implements Monitor {
    static final String LINES = "application/x-ndjson";

    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(50);

    private final Request request;
    private final Response response;
    private final boolean streams;
    private final ReentrantLock connection = new ReentrantLock();
    private volatile long lastLook = System.nanoTime();
    private volatile boolean isGone;
    private boolean isEnded;
    private boolean hasLostBytes;

    Exchange(Request request, Response response) {
        this.request = request;
        this.response = response;
        this.streams = Guard.header(request, HttpHeader.ACCEPT).orElse("").contains(LINES);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, streams ? LINES : Routes.JSON);
    }

    @Override
    public void progress(String task, long done, long total) {
        if (!streams || isGone || !connection.tryLock()) {
            return;
        }
        try {
            JsonObject progress = new JsonObject();
            progress.addProperty("task", task);
            progress.addProperty("done", done);
            progress.addProperty("total", total);
            if (!isEnded) {
                Content.Sink.write(response, false, ByteBuffer.wrap(Routes.bytes("{\"progress\":" + progress + "}\n")));
            }
        } catch (IOException clientGone) {
            isGone = true;
        } finally {
            connection.unlock();
        }
    }

    /** Jetty does not read from a connection while its request is handled, so only a read of our own finds it closed. */
    @Override
    public boolean isCancelled() {
        if (!isGone && System.nanoTime() - lastLook > PAUSE && connection.tryLock()) {
            try {
                lastLook = System.nanoTime();
                int read = isEnded
                        ? 0
                        : request.getConnectionMetaData()
                                .getConnection()
                                .getEndPoint()
                                .fill(BufferUtil.allocate(1));
                hasLostBytes |= read > 0;
                isGone |= read < 0;
            } catch (IOException clientGone) {
                isGone = true;
            } finally {
                connection.unlock();
            }
        }
        return isGone;
    }

    void end(Service.Reply reply, Callback done) {
        connection.lock();
        isEnded = true;
        connection.unlock();
        String json = reply.code() != 0
                ? "{\"error\":" + reply.json() + "}"
                : streams ? "{\"result\":" + reply.json() + "}" : reply.json();
        if (!response.isCommitted()) {
            response.setStatus(streams ? 200 : status(reply.code()));
        }
        // A request that was pipelined behind this one has lost its start; closing tells the client to send it again.
        Callback last = hasLostBytes
                ? Callback.from(
                        done,
                        () -> request.getConnectionMetaData()
                                .getConnection()
                                .getEndPoint()
                                .close())
                : done;
        response.write(true, ByteBuffer.wrap(Routes.bytes(json + "\n")), last);
    }

    /** By the codes of docs/service.md. */
    private static int status(int code) {
        return switch (code) {
            case 0 -> 200;
            case -32700, -32600, -32602 -> 400;
            case -32601 -> 404;
            case -32800 -> 409;
            case 5 -> 410;
            case 1, 2 -> 422;
            case 4 -> 503;
            default -> 500;
        };
    }
}
