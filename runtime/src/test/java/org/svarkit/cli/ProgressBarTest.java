package org.svarkit.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressBarTest {

    @Test
    void showsTheTimeLeftAtThePaceSoFar() {
        var bytes = new ByteArrayOutputStream();
        var nanos = new AtomicLong();
        var bar = new ProgressBar(new PrintStream(bytes), nanos::get);
        bar.progress("bootstrap", 0, 300);
        nanos.set(TimeUnit.SECONDS.toNanos(40));
        bar.progress("bootstrap", 100, 300);

        assertTrue(
                bytes.toString().endsWith("\rbootstrap [##########--------------------] 100/300, 1 min 20 s left"),
                bytes.toString());
    }
}
