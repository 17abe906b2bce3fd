package org.svarkit.cli;

import java.io.PrintStream;
import java.util.function.LongSupplier;
import org.svarkit.api.run.Monitor;

/**
 * Shows how far a run is. A terminal gets one line that is redrawn. A log gets a line after two seconds, and further ones ever more rarely.
 * A step that cannot count its work shows its name and the time so far.
 */
final class Progress implements Monitor, AutoCloseable {
    private static final int WIDTH = 30;
    private static final long SECOND = 1_000_000_000;
    private static final long REDRAW = SECOND / 10;
    private static final long PATIENCE = 2 * SECOND;

    private final PrintStream out;
    private final boolean isTerminal;
    private final LongSupplier clock;
    private final long begun;
    private final Thread ticker = new Thread(this::keepTicking, "svarkit-progress");
    private String step = "data";
    private String task = "";
    private long done;
    private long total;
    private long taskBegun;
    private long shown;
    private int length;

    Progress(PrintStream out, boolean isTerminal, LongSupplier clock) {
        this.out = out;
        this.isTerminal = isTerminal;
        this.clock = clock;
        begun = clock.getAsLong();
        shown = begun;
    }

    /** With a thread that shows the time until it is closed. */
    static Progress start(PrintStream out, boolean isTerminal) {
        Progress progress = new Progress(out, isTerminal, System::nanoTime);
        progress.ticker.setDaemon(true);
        progress.ticker.start();
        return progress;
    }

    @Override
    public synchronized void step(String name) {
        step = name;
    }

    @Override
    public synchronized void progress(String name, long count, long of) {
        long now = clock.getAsLong();
        boolean isNew = !name.equals(task) || count == 0;
        taskBegun = isNew ? now : taskBegun;
        task = name;
        done = count;
        total = of;
        if (isTerminal && (isNew || now - shown >= REDRAW)) {
            show(now);
        }
    }

    @Override
    public synchronized void note(String sentence) {
        erase();
        out.println(sentence);
    }

    @Override
    public synchronized void finish() {
        done = total;
        step = "writing results";
        erase();
    }

    @Override
    public synchronized void close() {
        ticker.interrupt();
        erase();
    }

    synchronized void tick() {
        long now = clock.getAsLong();
        if (now - begun >= PATIENCE
                && now - shown >= (isTerminal ? SECOND : Math.max(PATIENCE, (shown - begun) / 4))
                && !ticker.isInterrupted()) {
            show(now);
        }
    }

    private void keepTicking() {
        try {
            while (true) {
                Thread.sleep(200);
                tick();
            }
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void show(long now) {
        shown = now;
        String line = done < total ? counted(now) : step + ", " + duration(Math.floor((now - begun) / 1e9)) + " so far";
        if (isTerminal) {
            draw(line);
        } else {
            out.println("Progress: " + line);
        }
    }

    private String counted(long now) {
        int filled = (int) (WIDTH * done / total);
        String bar = isTerminal ? " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " : " ";
        String left = now == taskBegun || done == 0
                ? ""
                : ", " + duration((now - taskBegun) / 1e9 * (total - done) / done) + " left";
        return task + bar + done + "/" + total + left;
    }

    private void erase() {
        if (length > 0) {
            draw("");
            out.print('\r');
        }
    }

    private void draw(String line) {
        out.print('\r' + line + " ".repeat(Math.max(0, length - line.length())));
        out.flush();
        length = line.length();
    }

    private static String duration(double exactSeconds) {
        long seconds = (long) Math.ceil(exactSeconds);
        return seconds < 60
                ? seconds + " s"
                : seconds < 3600
                        ? seconds / 60 + " min " + seconds % 60 + " s"
                        : seconds / 3600 + " h " + seconds % 3600 / 60 + " min";
    }
}
