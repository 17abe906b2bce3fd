package org.svarkit.api.syntax;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.svarkit.api.data.Period;

/** A parsed formula or restriction. Each node knows where it starts in the text, so that an error can point at it. */
public sealed interface Expression {

    /** Characters before this node in its line. */
    int position();

    record Literal(double value, int position) implements Expression {}

    /** A series, a shock or a word, without its quotes. */
    record Name(String name, int position) implements Expression {}

    /** A date other than a bare year, which is a {@link Literal}. */
    record Date(Period date, int position) implements Expression {}

    /** {@code first..last}, of horizons or dates. */
    record Span(Expression first, Expression last, int position) implements Expression {}

    /** {@code function(a, b, key = c)}. */
    record Call(String function, List<Expression> arguments, Map<String, Expression> named, int position)
            implements Expression {
        public Call {
            arguments = List.copyOf(arguments);
            named = Collections.unmodifiableMap(new LinkedHashMap<>(named));
        }
    }

    /** @param operator one of {@code + - * / ^}; a negated expression is 0 minus it */
    record Arithmetic(char operator, Expression left, Expression right, int position) implements Expression {}

    /** @param relation one of {@code = < > <= >=} */
    record Comparison(String relation, Expression left, Expression right, int position) implements Expression {}
}
