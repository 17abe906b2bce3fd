package org.svarkit.expressions;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.Period;
import org.svarkit.api.syntax.Expression;

/** Recursive descent over one line. */
final class Parser {
    /** Together these bound the depth of the tree, and so the stack that its evaluators need. */
    private static final int DEEPEST = 100;

    private static final int MOST_OPERATORS = 1000;

    private static final String QUOTES = "A name with spaces or signs goes in single quotes.";

    /** A point that starts ".." ends the number: 0..5 is a span. */
    private static final Pattern NUMBER = Pattern.compile("(\\d+(\\.(?!\\.)\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

    private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+(?:\\.[\\p{L}\\p{N}_]++){0,20}");
    private static final Pattern KEY = Pattern.compile("([a-z_]++)\\s*+=");
    private static final Pattern RELATION = Pattern.compile("<=|>=|<|>|=");

    /** 1979-10 is a date only as a whole argument or an end of a span; elsewhere it is a difference. */
    private static final Pattern DATE = Pattern.compile("\\d{4}([Qq]\\d+|-\\d\\d(-\\d\\d)?)(?=\\s*(,|\\)|\\.\\.))");

    private final Source source;
    private final String text;
    private int position;
    private int depth;
    private int operators;

    Parser(Source source) {
        this.source = source;
        this.text = source.text();
    }

    Expression line() {
        Expression left = sum();
        int at = skipSpaces();
        Matcher relation = take(RELATION);
        Expression line = relation == null ? left : new Expression.Comparison(relation.group(), left, sum(), at);
        if (skipSpaces() < text.length()) {
            throw source.fault(position, "expected an operator or the end here. " + QUOTES);
        }
        return line;
    }

    private Expression sum() {
        return chain("+-", this::product);
    }

    private Expression product() {
        return chain("*/", this::signed);
    }

    private Expression chain(String symbols, Supplier<Expression> operand) {
        Expression left = operand.get();
        while (skipSpaces() < text.length() && symbols.indexOf(text.charAt(position)) >= 0) {
            int at = position++;
            if (++operators > MOST_OPERATORS) {
                throw source.fault(at, "there are more than " + MOST_OPERATORS + " operators. Split the formula.");
            }
            left = new Expression.Arithmetic(text.charAt(at), left, operand.get(), at);
        }
        return left;
    }

    private Expression signed() {
        int at = skipSpaces();
        if (++depth > DEEPEST) {
            throw source.fault(at, "this is nested more than " + DEEPEST + " deep. Split the formula.");
        }
        Expression result;
        if (take("-")) {
            Expression operand = signed();
            result = operand instanceof Expression.Literal number
                    ? new Expression.Literal(-number.value(), at)
                    : new Expression.Arithmetic('-', new Expression.Literal(0, at), operand, at);
        } else if (take("+")) {
            result = signed();
        } else {
            Expression base = atom();
            int power = skipSpaces();
            result = take("^") ? new Expression.Arithmetic('^', base, signed(), power) : base;
        }
        depth--;
        return result;
    }

    private Expression atom() {
        int at = skipSpaces();
        if (take("(")) {
            Expression inner = sum();
            expectClosing();
            return inner;
        }
        if (take("'")) {
            int end = text.indexOf('\'', position);
            if (end < 0) {
                throw source.fault(at, "this quote is never closed.");
            }
            position = end + 1;
            return new Expression.Name(text.substring(at + 1, end), at);
        }
        Matcher number = take(NUMBER);
        if (number != null) {
            return new Expression.Literal(Double.parseDouble(number.group()), at);
        }
        Matcher name = take(NAME);
        if (name == null) {
            throw source.fault(at, "expected a number, a name or '(' here.");
        }
        return take("(") ? call(name.group(), at) : new Expression.Name(name.group(), at);
    }

    private Expression call(String function, int at) {
        List<Expression> arguments = new ArrayList<>();
        Map<String, Expression> named = new LinkedHashMap<>();
        if (!take(")")) {
            do {
                int start = skipSpaces();
                Matcher key = take(KEY);
                if (key == null) {
                    arguments.add(argument());
                } else if (named.put(key.group(1), argument()) != null) {
                    throw source.fault(start, "'" + key.group(1) + "' is given twice.");
                }
            } while (take(","));
            expectClosing();
        }
        return new Expression.Call(function, arguments, named, at);
    }

    private Expression argument() {
        int at = skipSpaces();
        Expression first = dateOrSum();
        return take("..") ? new Expression.Span(first, dateOrSum(), at) : first;
    }

    private Expression dateOrSum() {
        int at = skipSpaces();
        Matcher date = take(DATE);
        if (date == null) {
            return sum();
        }
        return new Expression.Date(
                Period.parse(date.group())
                        .orElseThrow(() -> source.fault(at, "there is no date " + date.group() + ".")),
                at);
    }

    private void expectClosing() {
        if (!take(")")) {
            String advice = text.startsWith(":", position)
                    ? " Write a span as 0..3."
                    : position < text.length() ? " " + QUOTES : "";
            throw source.fault(position, "expected ')' here." + advice);
        }
    }

    private boolean take(String symbol) {
        boolean found = text.startsWith(symbol, skipSpaces());
        position += found ? symbol.length() : 0;
        return found;
    }

    private @Nullable Matcher take(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(skipSpaces(), text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        position = matcher.end();
        return matcher;
    }

    private int skipSpaces() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
        return position;
    }
}
