package org.svarkit.itests.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;

/**
 * A finished process: the real launcher, or any other command.
 *
 * @param err without the lines of progress, which depend on the machine's speed
 */
public record Launch(int status, String out, String err) {

    public static ProcessBuilder launcher(Object... arguments) {
        return command(Stream.concat(Stream.of(Places.installation().resolve("bin/svar")), Arrays.stream(arguments))
                .toArray());
    }

    public static ProcessBuilder command(Object... words) {
        return new ProcessBuilder(Arrays.stream(words).map(Object::toString).toList());
    }

    public static Launch svar(Object... arguments) {
        return of(launcher(arguments));
    }

    public static Launch of(ProcessBuilder command) {
        Path folder = Places.scratch();
        try {
            Process process = command.redirectOutput(folder.resolve("out").toFile())
                    .redirectError(folder.resolve("err").toFile())
                    .start();
            process.getOutputStream().close();
            if (!process.waitFor(10, TimeUnit.MINUTES)) {
                process.destroyForcibly();
                throw new AssertionError("no end to " + command.command());
            }
            return new Launch(
                    process.exitValue(),
                    Places.read(folder.resolve("out")),
                    Places.read(folder.resolve("err")).replaceAll("(?m)^Progress: .*\\R", ""));
        } catch (IOException | InterruptedException failure) {
            throw new AssertionError(failure);
        }
    }

    public Launch assertDone() {
        assertEquals(0, status, out + err);
        return this;
    }

    /** Status 2, and one message with these phrases and no stack trace. */
    public Launch assertRefused(String... phrases) {
        assertEquals(2, status, out + err);
        assertTrue(err.startsWith("svar: ") && !err.contains("\tat "), err);
        Arrays.stream(phrases)
                .forEach(phrase -> assertTrue(err.contains(phrase), "'" + phrase + "' is not in: " + err));
        return this;
    }
}
