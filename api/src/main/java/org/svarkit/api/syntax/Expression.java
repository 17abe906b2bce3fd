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

    /**
     * A number.
     *
     * @param value as written
     * @param position the characters before it in its line
     */
    record Literal(double value, int position) implements Expression {}

    /**
     * A series, a shock or a word, without its quotes.
     *
     * @param name as written
     * @param position the characters before it in its line
     */
    record Name(String name, int position) implements Expression {}

    /**
     * A date other than a bare year, which is a {@link Literal}.
     *
     * @param date as written
     * @param position the characters before it in its line
     */
    record Date(Period date, int position) implements Expression {}

    /**
     * {@code first..last}, of horizons or dates.
     *
     * @param first its start
     * @param last its end, included
     * @param position the characters before it in its line
     */
    record Span(Expression first, Expression last, int position) implements Expression {}

    /**
     * {@code function(a, b, key = c)}.
     *
     * @param function its name
     * @param arguments those given by position
     * @param named those given by key
     * @param position the characters before it in its line
     */
    record Call(String function, List<Expression> arguments, Map<String, Expression> named, int position)
            implements Expression {
        /** Copies the list and the map. */
        public Call {
            arguments = List.copyOf(arguments);
            named = Collections.unmodifiableMap(new LinkedHashMap<>(named));
        }
    }

    /**
     * An operation on two values.
     *
     * @param operator one of {@code + - * / ^}; a negated expression is 0 minus it
     * @param left the first operand
     * @param right the second operand
     * @param position the characters before it in its line
     */
    record Arithmetic(char operator, Expression left, Expression right, int position) implements Expression {}

    /**
     * An equality or inequality.
     *
     * @param relation one of {@code = < > <= >=}
     * @param left the side before the relation
     * @param right the side after it
     * @param position the characters before it in its line
     */
    record Comparison(String relation, Expression left, Expression right, int position) implements Expression {}
}
