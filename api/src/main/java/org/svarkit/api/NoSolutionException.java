package org.svarkit.api;

/**
 * The input is well formed but these numbers have no answer: a singular matrix, no convergence. In a draw it counts
 * the draw as failed; for the estimate itself it ends the run.
 */
public final class NoSolutionException extends SvarException {
    private static final long serialVersionUID = 1;

    /** The message says what has no answer, and what to try. */
    public NoSolutionException(String message) {
        super(message, null);
    }
}
