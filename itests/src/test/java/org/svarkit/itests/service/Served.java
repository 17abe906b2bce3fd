package org.svarkit.itests.service;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.StoredResults;

/** A client of one HTTP service on 127.0.0.1. JSON is written with single quotes. */
record Served(URI address) {
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    static String json(String text) {
        return text.replace('\'', '"');
    }

    /** A folder with the monetary example. */
    static Path folder() {
        Path folder = Places.scratch().resolve("root");
        for (String name : List.of("monetary.json", "us-macro.csv")) {
            Places.write(folder.resolve(name), Places.read(Places.example(name)));
        }
        return folder;
    }

    static void await(BooleanSupplier condition) throws InterruptedException {
        for (int looks = 0; !condition.getAsBoolean(); looks++) {
            assertTrue(looks < 3000, "it never happened");
            Thread.sleep(20);
        }
    }

    String token() {
        return address.getQuery().substring("token=".length());
    }

    HttpResponse<String> post(String call, String params, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(address.resolve("/v1/" + call))
                .header("Authorization", "Bearer " + token())
                .POST(HttpRequest.BodyPublishers.ofString(json(params)));
        try {
            return CLIENT.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(),
                    HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException failure) {
            throw new AssertionError(failure);
        }
    }

    JsonObject call(String call, String params) {
        HttpResponse<String> response = post(call, params);
        assertEquals(200, response.statusCode(), response.body());
        return JsonParser.parseString(response.body()).getAsJsonObject();
    }

    /** Returns the error's message. */
    String refused(int status, String key, String call, String params) {
        HttpResponse<String> response = post(call, params);
        assertEquals(status, response.statusCode(), response.body());
        StoredResults error =
                new StoredResults(JsonParser.parseString(response.body()).getAsJsonObject());
        assertEquals(key, error.at("error/data/key").getAsString(), response.body());
        return error.at("error/message").getAsString();
    }

    int status(String key) {
        return call("status", "").get(key).getAsInt();
    }

    /** Sends a request as it is given, with headers that the JDK's client would not allow. */
    Socket send(String line, String body, String... headers) throws IOException {
        Socket socket = new Socket(address.getHost(), address.getPort());
        byte[] bytes = json(body).getBytes(StandardCharsets.UTF_8);
        socket.getOutputStream()
                .write((line + " HTTP/1.1\r\nConnection: close\r\n"
                                + (body.isEmpty() ? "" : "Content-Length: " + bytes.length + "\r\n")
                                + String.join("\r\n", headers) + "\r\n\r\n")
                        .getBytes(StandardCharsets.UTF_8));
        socket.getOutputStream().write(bytes);
        return socket;
    }

    String raw(String line, String... headers) throws IOException {
        try (Socket socket = send(line, "", headers)) {
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    String host() {
        return "Host: " + address.getAuthority();
    }

    String bearer() {
        return "Authorization: Bearer " + token();
    }
}
