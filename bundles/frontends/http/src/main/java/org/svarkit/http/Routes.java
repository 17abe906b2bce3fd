package org.svarkit.http;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.svarkit.api.service.Service;
import org.svarkit.api.service.ServiceExtension;

/** Sends each request that the guard admits to a call, the OpenAPI description or a page. */
final class Routes extends Handler.Abstract {
    static final String CALLS = "/v" + Service.PROTOCOL + "/";
    static final String JSON = "application/json";

    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options", "nosniff",
            "Referrer-Policy", "same-origin",
            "Cross-Origin-Resource-Policy", "same-origin",
            "Cache-Control", "no-store");

    private final Service.Desk desk;
    private final Guard guard;
    private final List<ServiceExtension> extensions;
    private final int largestRequest;

    Routes(Service.Desk desk, Guard guard, List<ServiceExtension> extensions, int largestRequest) {
        this.desk = desk;
        this.guard = guard;
        this.extensions = extensions;
        this.largestRequest = largestRequest;
    }

    @Override
    public boolean handle(Request request, Response response, Callback done) {
        HEADERS.forEach(response.getHeaders()::put);
        try {
            guard.admit(request, response);
            String path = request.getHttpURI().getDecodedPath();
            if (path.startsWith(CALLS)) {
                requireMethod(request, response, "POST");
                call(path.substring(CALLS.length()), request, response, done);
            } else {
                requireMethod(request, response, "GET");
                ServiceExtension.Page page = page(path);
                page.headers().forEach(response.getHeaders()::put);
                send(response, 200, page.mediaType(), page.content(), done);
            }
        } catch (HttpRefusal refusal) {
            // Its body may be unread.
            response.getHeaders().put(HttpHeader.CONNECTION, "close");
            send(response, refusal.status(), JSON, bytes("{\"error\":" + refusal.json() + "}"), done);
        } catch (IOException clientGone) {
            done.failed(clientGone);
        }
        return true;
    }

    private static void requireMethod(Request request, Response response, String method) {
        if (!request.getMethod().equals(method)) {
            response.getHeaders().put(HttpHeader.ALLOW, method);
            throw new HttpRefusal(
                    405,
                    "bad-request",
                    "A call is a POST to " + CALLS + "NAME, and all else is a GET. See /openapi.json.");
        }
    }

    private ServiceExtension.Page page(String path) {
        if (path.equals("/openapi.json")) {
            return new ServiceExtension.Page(JSON, bytes(OpenApi.of(desk.calls())), Map.of());
        }
        return extensions.stream()
                .flatMap(extension -> extension.page(path).stream())
                .findFirst()
                .orElseThrow(() -> new HttpRefusal(
                        404, "not-found", "There is no such page. The calls are described in /openapi.json."));
    }

    private void call(String name, Request request, Response response, Callback done) throws IOException {
        String params = body(request);
        // A run may be silent for longer than an idle connection is kept.
        request.addIdleTimeoutListener(timeout -> false);
        Exchange exchange = new Exchange(request, response);
        Service.Reply reply = desk.answer(name, params, exchange);
        exchange.end(reply, done);
    }

    private String body(Request request) throws IOException {
        byte[] bytes = request.getLength() > largestRequest
                ? null
                : Request.asInputStream(request).readNBytes(largestRequest + 1);
        if (bytes == null || bytes.length > largestRequest) {
            throw new HttpRefusal(
                    413,
                    "too-large",
                    "The request is larger than " + (largestRequest >> 20)
                            + " MiB. Send less, or put the data into a file in the service's folder.");
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notText) {
            throw new HttpRefusal(400, "bad-request", "The request is not text in UTF-8.");
        }
    }

    static void send(Response response, int status, String mediaType, byte[] content, Callback done) {
        response.setStatus(status);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, mediaType);
        response.write(true, ByteBuffer.wrap(content), done);
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
