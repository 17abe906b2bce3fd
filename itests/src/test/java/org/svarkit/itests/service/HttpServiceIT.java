package org.svarkit.itests.service;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.svarkit.api.method.Identification;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Root;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.service.HttpTransport;
import org.svarkit.api.service.Service;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.runtime.SvarKit;

/** The calls and the guards, on a service with one place for a run, one in the queue and three stored results. */
class HttpServiceIT {
    private static final String SMALL = "'file': 'monetary.json', 'set': {'inference.draws': 100}";
    private static final String ENDLESS =
            "'file': 'monetary.json', 'threads': 1, 'set': {'inference.draws': 2000000, 'outputs': [{'method': 'responses', 'horizon': 1}]}";
    private static final String RESPONSES = "outputs/responses/estimate";

    private static Path folder;
    private static SvarKit kit;
    private static HttpTransport.Listener listener;
    private static Served service;

    @BeforeAll
    static void start() {
        folder = Served.folder();
        kit = SvarKit.start();
        Service.Desk desk = kit.service()
                .open(new Service.Settings(
                        folder, Optional.of(new Root(folder, true)), 1, 1, 3, UnaryOperator.identity()));
        listener = kit.http()
                .listen(
                        desk,
                        new HttpTransport.Options("127.0.0.1", 0, Optional.empty(), List.of("svar.example"), 1 << 20));
        service = new Served(listener.address());
    }

    @AfterAll
    static void stop() {
        listener.close();
        kit.close();
    }

    private static String run(String params) {
        return "'id': '" + service.call("run", "{" + params + "}").get("id").getAsString() + "'";
    }

    private static Results direct() {
        return kit.runner()
                .run(RunRequest.of(kit.runner()
                                .read(folder.resolve("monetary.json"))
                                .with("inference.draws", 100))
                        .withFolders(List.of(folder)));
    }

    private static double[] doubles(JsonElement base64) {
        var bytes = ByteBuffer.wrap(Base64.getDecoder().decode(base64.getAsString()))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
        return IntStream.range(0, bytes.limit()).mapToDouble(bytes::get).toArray();
    }

    private static String content(JsonObject answer) {
        return new String(
                Base64.getDecoder()
                        .decode(StoredResults.at(answer, "files/0/content").getAsString()),
                StandardCharsets.UTF_8);
    }

    @Test
    void resultsAreThoseOfTheFileAsTextAndInBinary() {
        Results expected = direct();
        JsonObject stored = JsonParser.parseString(kit.runner().json(expected)).getAsJsonObject();
        JsonObject sent = service.call("run", "{" + SMALL + "}").getAsJsonObject("results");
        Stream.of(stored, sent)
                .forEach(results -> results.getAsJsonObject("inference").remove("seconds"));
        assertEquals(stored, sent);

        JsonObject answer = service.call("run", "{'binary': true, 'arrays': ['responses'], " + SMALL + "}");
        assertArrayEquals(
                expected.array(RESPONSES).toArray(),
                doubles(StoredResults.at(answer, "results/" + RESPONSES + "/values")));
        assertFalse(StoredResults.at(answer, "results/model/covariance")
                .getAsJsonObject()
                .has("values"));
        JsonObject later =
                service.call("array", "{'binary': true, 'array': 'model/covariance', 'id': " + answer.get("id") + "}");
        assertArrayEquals(
                expected.array("model/covariance").toArray(), doubles(StoredResults.at(later, "array/values")));
    }

    @Test
    void anyDoubleComesBackAsItWentInEitherForm() {
        double[] values = new Random(1)
                .longs(500)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .toArray();
        values[0] = -0.0;
        values[1] = Double.NaN;
        values[2] = Double.MIN_VALUE;
        String asText = "{'binary': true, 'data': {'series': [{'name': 'x', 'values': "
                + Arrays.toString(values).replace("NaN", "null") + "}]}}";
        JsonElement binary = StoredResults.at(service.call("data", asText), "series/0/values");
        assertArrayEquals(values, doubles(binary));
        JsonObject text = service.call("data", "{'data': {'series': [{'name': 'x', 'values': " + binary + "}]}}");
        assertArrayEquals(values, Values.flatten(StoredResults.at(text, "series/0/values")));
    }

    @Test
    void daysAQuarterApartAreQuartersAndAGapIsKept() {
        String dated = "{'data': {'series': [{'name': 'x', 'values': [3, 1, 2]}], 'dates': [%s]}}";
        JsonObject data = service.call("data", dated.formatted("'2000-12-31', '2000-03-31', '2000-06-30'"));
        assertEquals(
                Served.json("['2000Q1','2000Q2','2000Q3','2000Q4']"),
                data.get("dates").toString());
        assertEquals(
                "[1.0,2.0,null,3.0]", StoredResults.at(data, "series/0/values").toString());
        service.refused(422, "data.dates", "data", dated.formatted("'2000Q1', '2000Q2', '2000Q1'"));
        service.refused(422, "data.dates", "data", dated.formatted("1, 2, 900000000"));
    }

    @Test
    void shorthandIsWrittenOutOnlyOnRequest() {
        String request = """
                'file': 'monetary.json', 'set': {'inference.levels': 0.5, 'outputs': {'method': 'responses', 'cumulate': 'growth', 'variables': 'rate'},
                'figures': {'name': 'one', 'array': 'responses', 'formats': 'png'},
                'sweep': {'model.deterministic': ['constant', ['constant', 'trend']], 'identification': {'one': {'method': 'recursive', 'keep': 'rate'}}}}""";
        service.refused(422, "outputs", "check", "{" + request + "}");
        JsonObject answer = service.call(
                "run",
                "{'shorthand': true, 'arrays': [], "
                        + request.replace("'inference.levels'", "'inference.draws': 40, 'inference.levels'") + "}");
        JsonElement analysis = StoredResults.at(answer, "results/analysis");
        assertEquals(
                Served.json("[{'method':'responses','cumulate':['growth'],'variables':['rate']}]"),
                StoredResults.at(analysis, "outputs").toString());
        assertEquals(
                Served.json("['rate']"),
                StoredResults.at(analysis, "sweep/identification/one/keep").toString());
        assertEquals(
                Served.json("{'model.deterministic':['constant','constant trend'],'identification':['one','one']}"),
                answer.get("sweep_keys").toString());
        service.call("check", "{'analysis': " + analysis + "}");
    }

    @Test
    void unchangedStepsAreReused() {
        run("'cache': 'mine', " + SMALL);
        String other = "'file': 'monetary.json', 'set': {'inference.draws': 50}}";
        assertEquals(
                Served.json("['model','identification']"),
                service.call("run", "{'cache': 'mine', " + other).get("reused").toString());
        assertEquals(
                "[]",
                service.call("run", "{'cache': false, " + other).get("reused").toString());
    }

    @Test
    void drawsAreThoseBehindTheBandsAndComeInPages() {
        JsonObject answer = service.call(
                "run",
                "{'draws': ['responses'], 'file': 'monetary.json', 'set': {'inference.draws': 101, 'inference.levels': [0.9]}}");
        assertFalse(
                StoredResults.at(answer, "results/analysis").getAsJsonObject().has("exports"));
        String asked = "{'array': 'responses', 'id': " + answer.get("id");
        double[] all = Values.flatten(StoredResults.at(service.call("draws", asked + "}"), "array/values"));
        int cells = all.length / 101;
        double[] first = IntStream.range(0, 101)
                .mapToDouble(draw -> all[draw * cells])
                .sorted()
                .toArray();
        assertEquals(
                first[5],
                StoredResults.at(answer, "results/" + RESPONSES + "/bands/0/lower/0/0/0")
                        .getAsDouble(),
                1e-12);
        JsonObject page = service.call("draws", asked + ", 'skip': 99, 'count': 5}");
        assertEquals("[100,101]", StoredResults.at(page, "array/axes/0/labels").toString());
        assertArrayEquals(
                Arrays.copyOfRange(all, 99 * cells, all.length),
                Values.flatten(StoredResults.at(page, "array/values")));
        service.refused(422, "array", "draws", "{'array': 'responses', " + run(SMALL) + "}");
    }

    @Test
    void figuresAndExportsComeWithOrWithoutAFolder() {
        String id = run(SMALL);
        JsonObject figure =
                service.call("figure", "{'figure': {'array': 'responses', 'title': 'Mine <b>'}, " + id + "}");
        assertEquals(1, figure.getAsJsonArray("files").size());
        assertTrue(content(figure).contains("Mine &lt;b&gt;"));
        service.refused(422, "figures.figure.array", "figure", "{'figure': {'array': 'nothing'}, " + id + "}");
        assertTrue(content(service.call(
                        "export", "{'files': ['report.html'], 'set': {'title': 'Another title'}, " + id + "}"))
                .contains("Another title"));
        service.call("export", "{'folder': 'out', " + id + "}");
        assertEquals(
                StoredResults.in(folder.resolve("out")).json(),
                service.call("load", "{'folder': 'out'}").get("results"));
    }

    @Test
    void noCallReachesAFileOutsideTheFolder() throws IOException {
        Path outside = folder.resolveSibling("outside");
        kit.runner().export(direct(), outside);
        Places.write(outside.resolve("theme.json"), "{}");
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("linked")).resolve("results.json"),
                outside.resolve("results.json"));
        String id = run(SMALL);
        service.refused(422, "file", "check", "{'file': '../outside/results.json'}");
        service.refused(422, "folder", "check", "{'folder': '..', " + SMALL + "}");
        service.refused(
                422,
                "data.file",
                "data",
                "{'analysis': {'data': {'file': '" + outside.resolve("responses.estimate.csv") + "'}}}");
        service.refused(422, "folder", "load", "{'folder': '../outside'}");
        service.refused(422, "folder", "load", "{'folder': 'linked'}");
        service.refused(422, "folder", "export", "{'folder': '../written', " + id + "}");
        service.refused(
                422, "theme", "export", "{'set': {'theme': '" + outside.resolve("theme.json") + "'}, " + id + "}");
        service.refused(
                422,
                "figures.figure.overlays.0.results",
                "figure",
                "{'figure': {'array': 'responses', 'overlays': [{'results': '" + outside + "'}]}, " + id + "}");
        assertFalse(Files.exists(folder.resolveSibling("written")));
    }

    @Test
    void badRequestsNameTheirKey() {
        service.refused(422, "model.lags", "run", "{'file': 'monetary.json', 'set': {'model.lags': -1}}");
        service.refused(422, "seed", "parse", "{'analysis': '{\\'seed\\': 1, \\'seed\\': 2} // twice'}");
        service.refused(422, "timeout", "run", "{'timeout': 0.2, " + ENDLESS + "}");
        assertTrue(service.refused(400, "binry", "run", "{'binry': true}").contains("Did you mean 'binary'"));
        service.refused(400, "threads", "run", "{'threads': 'many'}");
        service.refused(400, "id", "summary", "{}");
        service.refused(400, "", "run", "{'file': ");
        service.refused(400, "", "run", "[".repeat(5000));
        service.refused(404, "", "install", "{}");
        service.refused(404, "", "register", "{}");
    }

    @Test
    void damagedRequestsAreNeverOurFault() {
        String sound =
                "{'shorthand': true, 'analysis': {'model': {'method': 'var', 'lags': 1}, 'outputs': ['forecast']}, 'set': {'seed': 2}, 'data': {'start': '2000Q1', 'series': [{'name': 'x', 'values': [1, 3, 2, 5, 4, 7, 1]}]}}";
        List<String> words = List.of("null", "[]", "{}", "''", "-1", "1e400", "true", "[[]]", "'é'", "2147483648");
        var places = Pattern.compile("'\\w+'(?!:)|\\b\\d\\b|\\[[^\\[\\]]*]|\\{[^{}]*}")
                .matcher(sound)
                .results()
                .toList();
        for (var place : places) {
            for (String word : words) {
                var response =
                        service.post("check", sound.substring(0, place.start()) + word + sound.substring(place.end()));
                assertTrue(
                        Set.of(200, 400, 422).contains(response.statusCode()),
                        place.group() + " as " + word + ": " + response.body());
            }
        }
        service.call("run", sound);
    }

    @Test
    void onlyTheResultsUsedLastAreKept() {
        String first = run(SMALL);
        String second = run(SMALL);
        run(SMALL);
        service.call("summary", "{" + first + "}");
        run(SMALL);
        service.call("summary", "{" + first + "}");
        service.refused(410, "id", "summary", "{" + second + "}");
    }

    @Test
    void aFullQueueRefusesAndRunsEndByTicketOrWithTheirConnection() throws Exception {
        CompletableFuture<String> streamed = CompletableFuture.supplyAsync(
                () -> service.post("run", "{'ticket': 'long', " + ENDLESS + "}", "Accept", "application/x-ndjson")
                        .body());
        Served.await(() -> service.status("running") == 1);
        try (Socket waiting = service.send("POST /v1/run", "{" + ENDLESS + "}", service.host(), service.bearer())) {
            Served.await(() -> service.status("waiting") == 1);
            service.refused(503, "", "run", "{" + SMALL + "}");
            service.call("check", "{" + SMALL + "}");
            Thread.sleep(500);
            assertTrue(service.call("cancel", "{'ticket': 'long'}")
                    .get("cancelled")
                    .getAsBoolean());
            List<String> lines = streamed.get().lines().toList();
            assertTrue(lines.get(0).startsWith("{\"progress\":{\"task\":\"bootstrap\""), lines.get(0));
            assertTrue(lines.get(lines.size() - 1).contains("\"kind\":\"cancelled\""));
            Served.await(() -> service.status("waiting") == 0);
            assertEquals(0, waiting.getInputStream().available());
        }
        int stored = service.status("stored_results");
        Served.await(() -> service.status("running") == 0);
        assertEquals(stored, service.status("stored_results"));
    }

    @Test
    void theGuardsWantTokenHostAndOrigin() throws IOException {
        String call = "POST /v1/version";
        String origin = "Origin: http://" + service.address().getAuthority();
        String cookie = "Cookie: svarkit-" + service.address().getPort() + "=" + service.token();
        assertStatus(200, service.raw(call, service.host(), service.bearer(), origin));
        assertStatus(200, service.raw(call, "Host: svar.example", service.bearer()));
        assertStatus(401, service.raw(call, service.host()));
        assertStatus(401, service.raw(call, service.host(), service.bearer() + "x"));
        assertStatus(401, service.raw(call + "?token=" + service.token(), service.host()));
        assertStatus(401, service.raw("GET /openapi.json", service.host()));
        assertStatus(
                403,
                service.raw(call, "Host: other.example:" + service.address().getPort(), service.bearer()));
        assertStatus(403, service.raw(call, service.host(), service.bearer(), "Origin: http://127.0.0.1:1"));
        assertStatus(403, service.raw(call, service.host(), cookie, "Origin: null"));
        assertStatus(401, service.raw(call, service.host(), cookie));
        assertStatus(200, service.raw(call, service.host(), cookie, origin));
        assertStatus(405, service.raw("GET /v1/version", service.host(), cookie));
        assertStatus(413, service.raw(call, service.host(), service.bearer(), "Content-Length: 2000000"));
        assertTrue(service.raw("GET /openapi.json?token=" + service.token(), service.host())
                .contains("Set-" + cookie + "; Path=/; HttpOnly; SameSite=Strict"));
    }

    private static void assertStatus(int status, String response) {
        assertTrue(response.startsWith("HTTP/1.1 " + status), response);
    }

    @Test
    void anotherBundleAddsACallAndAPage() throws IOException {
        kit.plugins()
                .install(new PluginJar("com.example.pages", "1")
                        .importing("org.svarkit.api.service,org.osgi.framework")
                        .header("Bundle-Activator", "plugin.Pages")
                        .source("Pages", """
                        package plugin; import java.util.*; import org.svarkit.api.service.*; import org.osgi.framework.*;
                        public class Pages implements ServiceExtension, BundleActivator {
                          public void start(BundleContext context) { context.registerService(ServiceExtension.class, this, null); }
                          public void stop(BundleContext context) {}
                          public List<Call> calls() { return List.of(new Call("where", "Finds a file.", List.of(Call.Parameter.required("name", Call.Type.STRING, "Its name.")),
                            (params, caller) -> Map.of("path", caller.resolve("name", params.text("name"))))); }
                          public Optional<Page> page(String path) { return Optional.of(new Page("text/plain", "hello".getBytes(), Map.of())).filter(page -> path.equals("/")); }
                        }""")
                        .method(
                                Identification.class,
                                "nothing",
                                "Nothing",
                                "public Identified identify(LinearModel model, NoOptions options, RunContext context) { return null; }")
                        .build());
        assertTrue(
                service.call("where", "{'name': 'a'}").get("path").getAsString().endsWith("root/a"));
        service.refused(422, "name", "where", "{'name': '../a'}");
        String page = service.raw("GET /", service.host(), service.bearer());
        assertTrue(page.endsWith("hello") && page.contains("Content-Security-Policy: default-src 'self'"), page);
        assertStatus(401, service.raw("GET /", service.host()));

        String described = service.raw("GET /openapi.json", service.host(), service.bearer());
        JsonObject paths = JsonParser.parseString(described.substring(described.indexOf("\r\n\r\n")))
                .getAsJsonObject()
                .getAsJsonObject("paths");
        assertEquals(
                service.call("version", "").getAsJsonArray("calls").asList().stream()
                        .map(name -> "/v1/" + name.getAsString())
                        .toList(),
                List.copyOf(paths.keySet()));
        assertTrue(paths.get("/v1/where").toString().contains("\"required\":[\"name\"]"));
        kit.plugins().remove("com.example.pages");
        service.refused(404, "", "where", "{}");
    }
}
