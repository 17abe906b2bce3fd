package org.svarkit.expressions;

import org.svarkit.api.InputException;
import org.svarkit.api.syntax.Expression;

/** One line of the expression language, for parsing and for pointing at a place in it. */
public record Source(String text) {

    /**
     * Arithmetic with {@code + - * / ^}, calls, names (in single quotes if they have spaces or signs), and at most one
     * comparison. An argument may also be a date, a span {@code a..b} or {@code key = value}.
     *
     * @throws InputException pointing at the fault
     */
    public Expression parse() {
        return new Parser(this).line();
    }

    /** A refusal that quotes the line and marks a position in it. */
    public InputException fault(int position, String problem) {
        int from = Math.max(0, position - 60);
        String shown = text.substring(from, Math.min(text.length(), position + 60));
        return new InputException(problem + "\n  " + shown + "\n  " + " ".repeat(position - from) + "^");
    }
}
