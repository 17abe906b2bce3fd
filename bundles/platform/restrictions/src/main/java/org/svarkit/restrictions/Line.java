package org.svarkit.restrictions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.Restriction.Kind;
import org.svarkit.api.syntax.Expression;
import org.svarkit.expressions.Source;

/** Resolves the names in one line, and expands its spans. */
final class Line {
    private static final int LONGEST_HORIZON = 10_000;
    private static final Map<String, String> FORMS = forms();

    private final Source source;
    private final List<String> shocks;
    private final Sample sample;
    private final Dataset data;
    /** How many restrictions the line stands for; known after the first has been read. */
    private int spanLength = 1;

    /** @param greater for an equality, its left side */
    record Parsed(Restriction restriction, Operand greater, Operand lesser) {}

    Line(String text, List<String> shocks, Sample sample, Dataset data) {
        this.source = new Source(text);
        this.shocks = shocks;
        this.sample = sample;
        this.data = data;
    }

    private static Map<String, String> forms() {
        Map<String, String> forms = new LinkedHashMap<>();
        forms.put("response", "variable, shock, horizon");
        forms.put("cumulated", "variable, shock, horizon");
        forms.put("long_run", "variable, shock");
        forms.put("structural", "shock, variable");
        forms.put("share", "variable, shock, step");
        forms.put("shock", "shock, date");
        forms.put("contribution", "variable, shock, dates");
        forms.put("dominant", "variable, shock, dates");
        forms.put("overwhelming", "variable, shock, dates");
        forms.put("correlation", "shock, series");
        return forms;
    }

    List<Parsed> parse(int number) {
        Expression line = source.parse();
        List<Parsed> parsed = new ArrayList<>();
        for (int place = 0; place < spanLength; place++) {
            if (line instanceof Expression.Comparison comparison) {
                Operand left = term(comparison.left(), place);
                Operand right = term(comparison.right(), place);
                String relation = comparison.relation();
                parsed.add(
                        relation.startsWith("<")
                                ? parsed(number, relation, right, left)
                                : parsed(number, relation, left, right));
            } else if (line instanceof Expression.Call call && isStatement(kind(call))) {
                parsed.add(parsed(number, ">", quantity(call, place), new Operand.Constant(0)));
            } else {
                term(line, place);
                throw source.fault(source.text().length(), "compare this with something, by =, < or >.");
            }
        }
        return parsed;
    }

    private Parsed parsed(int number, String relation, Operand greater, Operand lesser) {
        Operand margin = new Operand.Operation('-', greater, lesser);
        List<Operand.Quantity> quantities = margin.quantities().toList();
        if (quantities.isEmpty()) {
            throw source.fault(
                    0, "this says nothing about a shock. Name a quantity such as response(variable, shock, 0).");
        }
        return new Parsed(
                new Restriction(
                        source.text(),
                        number,
                        relation.equals("="),
                        !relation.endsWith("="),
                        quantities.stream()
                                .map(Operand.Quantity::shock)
                                .distinct()
                                .sorted()
                                .toList(),
                        quantities.stream()
                                .filter(quantity ->
                                        quantity.kind() != Kind.SHOCK && quantity.kind() != Kind.CORRELATION)
                                .flatMap(quantity -> quantity.parts().stream())
                                .map(part -> sample.observed().get(part.variable()))
                                .distinct()
                                .toList(),
                        quantities.stream().map(Operand.Quantity::kind).collect(Collectors.toSet()),
                        Operand.isLinear(margin),
                        quantities.stream()
                                .mapToInt(Operand.Quantity::horizon)
                                .max()
                                .orElseThrow()),
                greater,
                lesser);
    }

    private Operand term(Expression expression, int place) {
        if (expression instanceof Expression.Literal number) {
            return constant(number.value(), expression);
        }
        if (expression instanceof Expression.Arithmetic operation) {
            Operand left = term(operation.left(), place);
            Operand right = term(operation.right(), place);
            if (operation.operator() == '/' && right instanceof Operand.Constant divisor && divisor.value() == 0) {
                throw source.fault(operation.position(), "this divides by zero.");
            }
            return left instanceof Operand.Constant first && right instanceof Operand.Constant second
                    ? constant(Operand.apply(operation.operator(), first.value(), second.value()), expression)
                    : new Operand.Operation(operation.operator(), left, right);
        }
        if (expression instanceof Expression.Call call) {
            if (isStatement(kind(call))) {
                throw source.fault(
                        call.position(), call.function() + "() is a whole restriction. Write it alone on its line.");
            }
            return quantity(call, place);
        }
        throw source.fault(
                expression.position(), "expected a number, or a quantity such as response(variable, shock, 0).");
    }

    private Operand constant(double value, Expression expression) {
        if (!Double.isFinite(value)) {
            throw source.fault(expression.position(), "this is not a finite number.");
        }
        return new Operand.Constant(value);
    }

    private static boolean isStatement(Kind kind) {
        return kind == Kind.DOMINANT || kind == Kind.OVERWHELMING;
    }

    private Kind kind(Expression.Call call) {
        if (!FORMS.containsKey(call.function())) {
            throw source.fault(call.position(), Names.unknown("quantity", call.function(), FORMS.keySet()));
        }
        return Kind.valueOf(call.function().toUpperCase(Locale.ROOT));
    }

    private Operand.Quantity quantity(Expression.Call call, int place) {
        List<Expression> arguments = source.arguments(call, FORMS.getOrDefault(call.function(), ""));
        List<String> roles = List.of(FORMS.getOrDefault(call.function(), "").split(", "));
        List<Operand.Part> parts = List.of(new Operand.Part(0, 0, 1));
        int shock = 0;
        int horizon = 0;
        List<Period> dates = List.of();
        Optional<Series> series = Optional.empty();
        for (int i = 0; i < roles.size(); i++) {
            Expression argument = arguments.get(i);
            switch (roles.get(i)) {
                case "variable" ->
                    parts = kind(call) == Kind.STRUCTURAL
                            ? List.of(new Operand.Part(source.name(argument, "variable", sample.variables()), 0, 1))
                            : parts(argument);
                case "shock" -> shock = source.name(argument, "shock", shocks);
                case "series" -> series = Optional.of(data.series().get(source.name(argument, "series", data.names())));
                case "horizon" ->
                    horizon = within(argument, place, end -> source.whole(end, "horizon", 0, LONGEST_HORIZON));
                case "step" -> horizon = within(argument, place, end -> source.whole(end, "step", 1, LONGEST_HORIZON));
                case "date" -> dates = List.of(sample.dates().get(within(argument, place, this::row)));
                default -> {
                    int[] ends = ends(argument, this::row);
                    dates = List.of(sample.dates().get(ends[0]), sample.dates().get(ends[1]));
                    horizon = ends[1] - ends[0];
                }
            }
        }
        return new Operand.Quantity(kind(call), parts, shock, horizon, dates, series);
    }

    private List<Operand.Part> parts(Expression argument) {
        List<String> observed = sample.observed();
        List<DerivedSeries> derived = data.derived().stream()
                .filter(series -> observed.containsAll(series.inputs()))
                .toList();
        int place = source.name(
                argument,
                "variable",
                Stream.concat(observed.stream(), derived.stream().map(DerivedSeries::name))
                        .toList());
        if (place < observed.size()) {
            return List.of(new Operand.Part(place, 0, 1));
        }
        return derived
                .get(place - observed.size())
                .weights()
                .orElseThrow(
                        () -> source.fault(
                                argument.position(),
                                "this derived series is not linear in the model's, so a shock has no one effect on it. Restrict a linear one, such as a difference of logs."))
                .stream()
                .map(term -> new Operand.Part(observed.indexOf(term.series()), term.lag(), term.weight()))
                .toList();
    }

    /** A single value, or the given place in a span. */
    private int within(Expression argument, int place, Function<Expression, Integer> read) {
        int[] ends = ends(argument, read);
        int length = ends[1] - ends[0] + 1;
        if (length > 1 && spanLength > 1 && length != spanLength) {
            throw source.fault(
                    argument.position(), "the spans of one line run together, so give them the same length.");
        }
        spanLength = Math.max(spanLength, length);
        return length > 1 ? ends[0] + place : ends[0];
    }

    private int[] ends(Expression argument, Function<Expression, Integer> read) {
        int[] ends = argument instanceof Expression.Span span
                ? new int[] {read.apply(span.first()), read.apply(span.last())}
                : new int[] {read.apply(argument), read.apply(argument)};
        if (ends[1] < ends[0]) {
            throw source.fault(argument.position(), "this span ends before it starts.");
        }
        return ends;
    }

    private int row(Expression argument) {
        Period date = argument instanceof Expression.Date given
                ? given.date()
                : Period.year(source.whole(argument, "date", 0, Integer.MAX_VALUE));
        try {
            int row = sample.fittedDates().require("", date);
            if (Arrays.binarySearch(sample.includedRows(), row) < 0) {
                throw new InputException("the model excludes " + date
                        + ", so it has no shocks there. Choose another date, or include this one.");
            }
            return sample.initialRows() + row;
        } catch (InputException refusal) {
            throw source.fault(argument.position(), refusal.problem());
        }
    }
}
