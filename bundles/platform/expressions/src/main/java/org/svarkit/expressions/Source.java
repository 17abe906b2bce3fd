package org.svarkit.expressions;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.syntax.Expression;

/**
 * One line of the expression language, for parsing and for pointing at a place in it.
 *
 * @param text the line
 */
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

    /**
     * The position among the known names of the one that an argument gives.
     *
     * @param what the kind of name, for the refusal
     */
    public int name(Expression argument, String what, List<String> known) {
        if (!(argument instanceof Expression.Name name)) {
            throw fault(
                    argument.position(),
                    "expected the name of a " + what + " here. A name with spaces or signs goes in single quotes.");
        }
        if (!known.contains(name.name())) {
            throw fault(name.position(), Names.unknown(what, name.name(), known));
        }
        return known.indexOf(name.name());
    }

    /** The whole number that an argument gives, which must be in a range. */
    public int whole(Expression argument, String what, int least, int most) {
        if (argument instanceof Expression.Literal number
                && number.value() == Math.rint(number.value())
                && number.value() >= least
                && number.value() <= most) {
            return (int) number.value();
        }
        throw fault(
                argument.position(),
                "expected a " + what + (most == Integer.MAX_VALUE ? "" : " from " + least + " to " + most) + " here.");
    }

    /** The arguments of a call, which must be as many as its form lists, such as {@code variable, shock}. */
    public List<Expression> arguments(Expression.Call call, String form) {
        if (call.arguments().size() != form.split(",").length || !call.named().isEmpty()) {
            throw fault(call.position(), "write this as " + call.function() + "(" + form + ").");
        }
        return call.arguments();
    }

    /** A refusal that quotes the line and marks a position in it. */
    public InputException fault(int position, String problem) {
        int from = Math.max(0, position - 60);
        String shown = text.substring(from, Math.min(text.length(), position + 60));
        return new InputException(problem + "\n  " + shown + "\n  " + " ".repeat(position - from) + "^");
    }
}
