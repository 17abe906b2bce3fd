package org.svarkit.itests.service;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;

/** The command, and the protocol as a client in any language meets it. The packages' tests cover the rest. */
class StdioServiceIT {

    @Test
    void badLinesGetTheirErrorsAndHarmNoOtherRequest() {
        Path requests = Places.write(Places.scratch().resolve("requests"), Served.json("""
                {'jsonrpc': '2.0', 'id': 'endless', 'method': 'run', 'params': {'file': 'monetary.json', 'set': {'inference.draws': 300000}}}
                not JSON
                [{'jsonrpc': '2.0', 'id': 1, 'method': 'version'}]
                {'id': 2, 'method': 'version'}
                {'jsonrpc': '2.0', 'id': 1.5, 'method': 'version'}
                {'jsonrpc': '2.0', 'id': 3, 'method': 'verison'}
                {'jsonrpc': '2.0', 'id': 4, 'method': 'describe', 'params': ['var']}
                {'jsonrpc': '2.0', 'id': 5, 'method': 'check', 'params': {'file': 'monetary.json', 'set': {'model.lags': null}}}
                {'jsonrpc': '2.0', 'id': 6, 'method': 'run', 'params': {'file': 'monetary.json', 'set': {'identification': '/bin/true'}}}
                {'jsonrpc': '2.0', 'id': 'stray', 'result': {}}

                {'jsonrpc': '2.0', 'method': '$/cancelRequest', 'params': {'id': 'endless'}}
                {'jsonrpc': '2.0', 'id': 7, 'method': 'run', 'params': {'file': 'monetary.json', 'set': {'inference': 'delta', 'title': 'Ünï'}}}
                """));
        Launch launch = Launch.of(Launch.launcher("serve", "--stdio")
                        .directory(Served.folder().toFile())
                        .redirectInput(requests.toFile()))
                .assertDone();
        assertEquals("", launch.err());
        List<String> answers = launch.out()
                .lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .filter(message -> !message.has("method"))
                .map(message -> message.get("id") + " "
                        + StoredResults.at(
                                        message,
                                        message.has("error") ? "error/data/kind" : "result/results/analysis/title")
                                .getAsString())
                .sorted()
                .toList();
        assertEquals(
                List.of(
                        "\"endless\" cancelled",
                        "1.5 bad-request",
                        "2 bad-request",
                        "3 unknown-call",
                        "4 bad-parameters",
                        "5 input",
                        "6 input",
                        "7 Ünï",
                        "null bad-request",
                        "null not-json"),
                answers);
    }

    @Test
    void wrongFlagsAndATakenPortAreRefused() throws IOException {
        Launch.svar("serve", "--stdio", "--port", "1").assertRefused("--port", "for HTTP");
        Launch.svar("serve", "--runs", "0").assertRefused("--runs", "from 1");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            Launch.svar("serve", "--port", taken.getLocalPort()).assertRefused("cannot listen", "another port");
        }
    }

    /** A slice of {@code itests/soak}. */
    @Test
    void underLoadNoAnswerIsWrongOrLost() throws Exception {
        Soak.run(80, 1, "-XX:TieredStopAtLevel=1");
    }
}
