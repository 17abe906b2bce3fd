package org.svarkit.engine.plan;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Outline;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Unit;
import org.svarkit.engine.units.AcrossUnits;
import org.svarkit.engine.units.WithinBlock;
import org.svarkit.engine.units.WithinUnits;
import org.svarkit.numerics.linear.Stacks;

/**
 * Decides in which units of a stacked model a scheme identifies. Options in plain names (gdp) apply to every unit, and options
 * that name the series of one unit (US.gdp) to that unit. Others apply to all series at once.
 */
final class UnitBinder {
    private final List<Unit> units;
    private final Outline outline;
    private final Function<Outline, BoundStep<Identification<Record>>> binding;

    private record InUnit(Unit unit, BoundStep<Identification<Record>> step, Dataset data) {
        WithinUnits.Part bound() {
            return new WithinUnits.Part(unit, step.service(), step.options(), data);
        }
    }

    /** @param binding binds the scheme against what a model would tell */
    UnitBinder(List<Unit> units, Outline outline, Function<Outline, BoundStep<Identification<Record>>> binding) {
        this.units = units;
        this.outline = outline;
        this.binding = binding;
    }

    BoundStep<Identification<Record>> bind(Object json) {
        if (units.isEmpty() || outline.sample().isEmpty()) {
            BoundStep<Identification<Record>> step = binding.apply(outline);
            return outline.sample()
                            .filter(sample -> !sample.exogenousBlocks().isEmpty())
                            .isPresent()
                    ? replacing(step, new WithinBlock(step.service()), step.options())
                    : step;
        }
        String words = String.join("\n", words(json).toList());
        List<Unit> named = units.stream()
                .filter(unit -> unit.series().stream().anyMatch(series -> mentions(words, series)))
                .toList();
        List<InUnit> parts = new ArrayList<>();
        Map<String, InputException> refusals = new LinkedHashMap<>();
        for (Unit unit : named.isEmpty()
                ? units
                : named.size() == 1 ? List.of(named.get(0).inFull()) : List.<Unit>of()) {
            try {
                parts.add(part(unit));
            } catch (InputException refusal) {
                refusals.put(unit.name(), refusal);
            }
        }
        // One series is its own shock, and has nothing else to tell from it.
        boolean isTrivial = units.stream().allMatch(unit -> unit.series().size() == 1)
                && !(named.isEmpty() && parts.stream().allMatch(part -> restsOnCovariance(part.step())));
        if (parts.isEmpty() || isTrivial) {
            return across(named.isEmpty() ? refusals.values().stream().findFirst() : Optional.empty());
        }
        BoundStep<Identification<Record>> first = parts.get(0).step();
        parts.forEach(part -> first.uses().addAll(part.step().uses()));
        // The analysis as run states the defaults only if they are the same in all units.
        boolean areAlike =
                parts.stream().allMatch(part -> part.step().toJson().equals(first.toJson())) && refusals.isEmpty();
        Record options = areAlike
                ? first.options()
                : binding.apply(new Outline(parts.get(0).data(), Optional.empty(), Optional.empty()))
                        .options();
        Map<String, String> skipped = new LinkedHashMap<>();
        refusals.forEach((unit, refusal) -> skipped.put(unit, refusal.problem()));
        return replacing(
                first, new WithinUnits(parts.stream().map(InUnit::bound).toList(), named.isEmpty(), skipped), options);
    }

    private InUnit part(Unit unit) {
        Outline own = outline(unit);
        return new InUnit(unit, binding.apply(own), own.data());
    }

    /** @param withinUnit why the options fit no unit, which is the more telling refusal if they name no stacked series */
    BoundStep<Identification<Record>> across(Optional<InputException> withinUnit) {
        BoundStep<Identification<Record>> step;
        try {
            step = binding.apply(outline);
        } catch (InputException refusal) {
            throw withinUnit.orElse(refusal);
        }
        return replacing(step, new AcrossUnits(step.service(), restsOnCovariance(step)), step.options());
    }

    private static boolean restsOnCovariance(BoundStep<Identification<Record>> step) {
        return step.call(Identification::needs).equals(Set.of(Feature.COVARIANCE))
                && step.call(Identification::guarantees).containsAll(EnumSet.allOf(Identification.Guarantee.class));
    }

    private static BoundStep<Identification<Record>> replacing(
            BoundStep<Identification<Record>> step, Identification<Record> service, Record options) {
        return new BoundStep<>(
                step.path(), step.offer(), service, options, step.given(), step.providerGiven(), step.uses());
    }

    /** The unit as if it were the model. Its other series, such as an instrument US.surprise, have plain names too. */
    private Outline outline(Unit unit) {
        Sample sample = unit.ownSample().or(outline::sample).orElseThrow();
        Dataset data = outline.data();
        for (Series series : outline.data().series()) {
            String name = series.name();
            if (name.startsWith(unit.name() + ".")) {
                data = data.with(series.named(name.substring(unit.name().length() + 1)));
            } else if (name.endsWith("." + unit.name())) {
                data = data.with(series.named(
                        name.substring(0, name.length() - unit.name().length() - 1)));
            }
        }
        Matrix values =
                Stacks.columns(sample.values(), Names.indicesOf("", "variable", unit.series(), sample.variables()));
        return new Outline(
                data,
                Optional.of(new Sample(unit.variables(), sample.dates(), values, sample.initialRows(), sample.terms())),
                Optional.empty());
    }

    static boolean mentions(String words, String series) {
        return Pattern.compile("(?<![\\p{L}\\p{N}_.])" + Pattern.quote(series) + "(?![\\p{L}\\p{N}_.])")
                .matcher(words)
                .find();
    }

    /** All keys and texts of a step, but the name of its method. */
    static Stream<String> words(@Nullable Object json) {
        if (json instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .filter(entry -> !"method".equals(entry.getKey()))
                    .flatMap(entry -> Stream.concat(words(entry.getKey()), words(entry.getValue())));
        }
        if (json instanceof List<?> list) {
            return list.stream().flatMap(UnitBinder::words);
        }
        return json instanceof String text ? Stream.of(text) : Stream.empty();
    }
}
