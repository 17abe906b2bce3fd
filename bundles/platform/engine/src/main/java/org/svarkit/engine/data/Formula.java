package org.svarkit.engine.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Transform;
import org.svarkit.api.syntax.Expression;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;
import org.svarkit.expressions.Source;

/** Computes one entry of {@code data.series}. Its functions are the installed transforms. */
final class Formula {
    private static final int LONGEST_NAME = 60;

    private final Run run;
    private final Dataset data;
    private final String name;
    private final Source source;

    Formula on(Dataset other) {
        return new Formula(run, other, name, source.text());
    }

    Formula(Run run, Dataset data, String name, String text) {
        this.run = run;
        this.data = data;
        this.name = name;
        this.source = new Source(text);
    }

    Series evaluate() {
        try {
            Names.requireDistinct("", List.of(name));
            return series(source.parse()).named(name);
        } catch (InputException refusal) {
            throw refusal.under("series." + name);
        }
    }

    /** Each intermediate series is named after its expression, for the messages of transforms. */
    Series series(Expression expression) {
        Series result;
        if (expression instanceof Expression.Literal number) {
            result = Series.of(
                    BigDecimal.valueOf(Math.min(Math.abs(number.value()), Double.MAX_VALUE))
                            .stripTrailingZeros()
                            .toString(),
                    data.dates(),
                    row -> number.value());
        } else if (expression instanceof Expression.Name word) {
            if (!data.names().contains(word.name())) {
                throw source.fault(word.position(), Names.unknown("series", word.name(), data.names()));
            }
            return data.get(word.name());
        } else if (expression instanceof Expression.Arithmetic operation) {
            result = arithmetic(operation);
        } else if (expression instanceof Expression.Call call) {
            result = call(call);
        } else {
            throw source.fault(expression.position(), "expected a series or a number here.");
        }
        return finite(result, expression.position());
    }

    private Series arithmetic(Expression.Arithmetic operation) {
        Series left = series(operation.left());
        Series right = series(operation.right());
        return Series.of(
                shortened(left.name() + " " + operation.operator() + " " + right.name()), data.dates(), row -> {
                    double a = left.get(row);
                    double b = right.get(row);
                    double value = PathFormula.arithmetic(operation.operator(), a, b);
                    // A missing input gives a missing value; 0/0 is a fault like 1/0.
                    return Double.isNaN(a) || Double.isNaN(b)
                            ? Double.NaN
                            : Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
                });
    }

    /** Outside a chosen sample, a value that cannot be computed is merely missing. */
    private Series finite(Series series, int position) {
        Timeline used = data.sample().orElse(data.dates());
        return Series.of(series.name(), data.dates(), row -> {
            if (Double.isInfinite(series.get(row)) && used.indexOf(data.dates().get(row)) >= 0) {
                throw source.fault(
                        position,
                        "this has no finite value in " + data.dates().get(row)
                                + ", as after a division by zero. Change the formula, or set data.sample to leave that date out.");
            }
            return Double.isInfinite(series.get(row)) ? Double.NaN : series.get(row);
        });
    }

    /** A transform with its arguments, as they stand in the formula. */
    record Function(Offer offer, RecordType options, Map<String, Expression> arguments) {}

    Function function(Expression.Call call) {
        Map<String, Offer> transforms = new TreeMap<>();
        run.lease()
                .offers(Transform.class)
                .forEach(offer -> transforms.put(offer.method().replace('-', '_'), offer));
        if (!transforms.containsKey(call.function())) {
            throw source.fault(call.position(), Names.unknown("function", call.function(), transforms.keySet()));
        }
        Offer offer = run.lease()
                .find(List.of(Transform.class), transforms.get(call.function()).method(), Optional.empty());
        RecordType type = BoundStep.guarded(
                offer,
                () -> new RecordType(run.lease().service(offer).description().options()));
        return new Function(offer, type, arguments(call, type));
    }

    /** The arguments as values for the transform's options. */
    Map<String, Object> values(Function function) {
        Map<String, Object> values = new LinkedHashMap<>();
        function.arguments()
                .forEach((key, argument) ->
                        values.put(key, function.options().takesSeries(key) ? series(argument) : constant(argument)));
        return values;
    }

    BoundStep<Transform<Record>> bind(Offer offer, Map<String, Object> arguments) {
        return new Binder(
                        run.lease(),
                        run.files(),
                        new Outline(data, Optional.empty(), Optional.empty()),
                        run.dataMethods())
                .bind("", Transform.class, offer, arguments);
    }

    private Series call(Expression.Call call) {
        Function function = function(call);
        Offer offer = function.offer();
        Map<String, Object> arguments = values(function);
        double[] values;
        try {
            BoundStep<Transform<Record>> step = bind(offer, arguments);
            values = BoundStep.guarded(offer, () -> step.service().apply(step.options(), run.context(step, data)));
        } catch (InputException refusal) {
            throw source.fault(call.position(), refusal.getMessage());
        }
        if (values.length != data.dates().size()) {
            throw offer.fault(
                    "it returned " + values.length + " values for "
                            + data.dates().size() + " dates.",
                    null);
        }
        String inner = arguments.values().stream()
                .map(argument -> argument instanceof Series series ? series.name() : argument.toString())
                .collect(Collectors.joining(", "));
        return new Series(shortened(call.function() + "(" + inner + ")"), data.dates(), values);
    }

    private Map<String, Expression> arguments(Expression.Call call, RecordType type) {
        List<String> keys = type.keys();
        if (call.arguments().size() > keys.size()) {
            throw source.fault(
                    call.arguments().get(keys.size()).position(),
                    call.function() + " takes only: " + Names.list(keys) + ".");
        }
        Map<String, Expression> given = new LinkedHashMap<>();
        for (Expression argument : call.arguments()) {
            given.put(keys.get(given.size()), argument);
        }
        call.named().forEach((key, argument) -> {
            if (given.put(key, argument) != null) {
                throw source.fault(argument.position(), "'" + key + "' is given twice.");
            }
        });
        return given;
    }

    /** An argument that is not a series, as JSON. A span is a list of its two ends. */
    Object constant(Expression argument) {
        if (argument instanceof Expression.Name word) {
            return word.name().equals("true") || word.name().equals("false")
                    ? Boolean.valueOf(word.name())
                    : word.name();
        } else if (argument instanceof Expression.Date date) {
            return date.date().toString();
        } else if (argument instanceof Expression.Span span) {
            return List.of(constant(span.first()), constant(span.last()));
        }
        double[] values = Arrays.stream(series(argument).toArray()).distinct().toArray();
        if (values.length != 1) {
            throw source.fault(argument.position(), "expected one number here, not a series.");
        }
        return values[0] == (long) values[0] ? (Object) (long) values[0] : (Object) values[0];
    }

    private static String shortened(String text) {
        return text.length() > LONGEST_NAME ? text.substring(0, LONGEST_NAME) + "…" : text;
    }
}
