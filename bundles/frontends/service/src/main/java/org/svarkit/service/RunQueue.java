package org.svarkit.service;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.svarkit.api.run.Monitor;

/** Lets some runs go side by side and some more wait in turn, and stops one by its ticket. */
final class RunQueue {
    private static final long LOOK_MILLISECONDS = 50;

    private final int places;
    private final int longest;
    private final Deque<Turn> waiting = new ArrayDeque<>();
    private final Set<Turn> turns = ConcurrentHashMap.newKeySet();
    private int running;
    private volatile boolean isClosed;

    private final class Turn implements Monitor {
        final Optional<String> ticket;
        final Monitor client;
        volatile boolean isStopped;

        Turn(Optional<String> ticket, Monitor client) {
            this.ticket = ticket;
            this.client = client;
        }

        @Override
        public void progress(String task, long done, long total) {
            client.progress(task, done, total);
        }

        @Override
        public boolean isCancelled() {
            return isStopped || isClosed || client.isCancelled();
        }
    }

    RunQueue(int places, int longest) {
        this.places = places;
        this.longest = longest;
    }

    /** Does the work on the calling thread when its turn has come. */
    <T> T inTurn(Optional<String> ticket, Monitor client, Function<Monitor, T> work) {
        Turn turn = new Turn(ticket, client);
        turns.add(turn);
        try {
            enter(turn);
            try {
                return work.apply(turn);
            } finally {
                leave();
            }
        } finally {
            turns.remove(turn);
        }
    }

    private synchronized void enter(Turn turn) {
        if (waiting.size() + running - places >= longest) {
            throw new CallFailure(
                    ErrorKind.BUSY,
                    "",
                    "The service is busy, and its queue of " + longest + " is full. Try again later.");
        }
        waiting.add(turn);
        try {
            while (!turn.isCancelled()) {
                if (running < places && turn.equals(waiting.peek())) {
                    running++;
                    return;
                }
                wait(LOOK_MILLISECONDS);
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        } finally {
            waiting.remove(turn);
            notifyAll();
        }
        throw new CancellationException();
    }

    private synchronized void leave() {
        running--;
        notifyAll();
    }

    /** Returns whether a run had this ticket. */
    boolean cancel(String ticket) {
        List<Turn> found = turns.stream()
                .filter(turn -> turn.ticket.equals(Optional.of(ticket)))
                .toList();
        found.forEach(turn -> turn.isStopped = true);
        return !found.isEmpty();
    }

    synchronized Load load() {
        return new Load(running, waiting.size());
    }

    record Load(int running, int waiting) {}

    void close() {
        isClosed = true;
    }
}
