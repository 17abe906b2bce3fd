package org.svarkit.http;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.svarkit.api.service.HttpTransport;

/** Admits only requests that name this server, come from no foreign page, and show the token. */
final class Guard {
    private static final String BEARER = "Bearer ";

    private final String authority;
    private final Set<String> hosts = new HashSet<>();
    private final String token;

    /** Browsers share cookies among the ports of a host. */
    private final String cookie;

    Guard(HttpTransport.Options options, int port, String token) {
        this.token = token;
        this.cookie = "svarkit-" + port;
        String host = options.host().contains(":") ? "[" + options.host() + "]" : options.host();
        this.authority = (Set.of("0.0.0.0", "[::]").contains(host) ? "127.0.0.1" : host) + ":" + port;
        Stream.concat(Stream.of(host, "127.0.0.1", "localhost", "[::1]"), options.names().stream())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .forEach(name -> hosts.add(name + ":" + port));
        options.names().forEach(name -> hosts.add(name.toLowerCase(Locale.ROOT)));
        if (port == 80) {
            hosts.add(host);
        }
    }

    String authority() {
        return authority;
    }

    /** A page opened with the token in its address leaves it in a cookie, for its scripts and calls. */
    void admit(Request request, Response response) {
        String host = header(request, HttpHeader.HOST).orElse("").toLowerCase(Locale.ROOT);
        if (!hosts.contains(host)) {
            throw new HttpRefusal(
                    403,
                    "forbidden",
                    "The header Host does not name this service. Use " + authority + ", or start it with --name.");
        }
        Optional<String> origin = header(request, HttpHeader.ORIGIN);
        if (origin.filter(page -> !page.equalsIgnoreCase("http://" + host) && !page.equalsIgnoreCase("https://" + host))
                .isPresent()) {
            throw new HttpRefusal(403, "forbidden", "The header Origin names a page that this service did not send.");
        }
        boolean isGet = request.getMethod().equals("GET");
        if (header(request, HttpHeader.AUTHORIZATION)
                .filter(given -> given.regionMatches(true, 0, BEARER, 0, BEARER.length())
                        && isToken(given.substring(BEARER.length())))
                .isPresent()) {
            return;
        }
        if (isGet
                && Stream.of(Objects.requireNonNullElse(request.getHttpURI().getQuery(), "")
                                .split("&"))
                        .anyMatch(pair -> pair.startsWith("token=") && isToken(pair.substring("token=".length())))) {
            response.getHeaders()
                    .add(HttpHeader.SET_COOKIE, cookie + "=" + token + "; Path=/; HttpOnly; SameSite=Strict");
            return;
        }
        // A browser names the page behind every POST, so a cookie never vouches for one of unknown origin.
        if (!((isGet || origin.isPresent())
                && Request.getCookies(request).stream()
                        .anyMatch(given -> given.getName().equals(cookie) && isToken(given.getValue())))) {
            response.getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
            throw new HttpRefusal(
                    401,
                    "unauthorised",
                    "The token is missing or wrong. Send the header 'Authorization: Bearer TOKEN', or open the address that the service printed.");
        }
    }

    private boolean isToken(String given) {
        return MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), token.getBytes(StandardCharsets.UTF_8));
    }

    static Optional<String> header(Request request, HttpHeader name) {
        return Optional.ofNullable(request.getHeaders().get(name));
    }
}
