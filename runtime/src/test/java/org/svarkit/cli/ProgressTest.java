package org.svarkit.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final AtomicLong nanos = new AtomicLong();

    @Test
    void aTerminalShowsTheTimeLeftAtThePaceSoFar() {
        var bar = new Progress(new PrintStream(bytes), true, nanos::get);
        bar.progress("bootstrap", 0, 300);
        nanos.set(TimeUnit.SECONDS.toNanos(40));
        bar.progress("bootstrap", 100, 300);
        assertTrue(
                bytes.toString().endsWith("\rbootstrap [##########--------------------] 100/300, 1 min 20 s left"),
                bytes.toString());
    }

    @Test
    void aLogGetsItsFirstLineAfterTwoSecondsAndFewInAnHour() {
        var log = new Progress(new PrintStream(bytes), false, nanos::get);
        log.step("model");
        for (int second = 1; second <= 3600; second++) {
            nanos.set(TimeUnit.SECONDS.toNanos(second));
            if (second > 2) {
                log.progress("bootstrap", second - 3, 3600);
            }
            log.tick();
        }
        List<String> lines = bytes.toString().lines().toList();
        assertEquals(
                List.of("Progress: model, 2 s so far", "Progress: bootstrap 1/3600, 59 min 59 s left"),
                lines.subList(0, 2));
        assertTrue(lines.size() < 40, lines.toString());
    }
}
