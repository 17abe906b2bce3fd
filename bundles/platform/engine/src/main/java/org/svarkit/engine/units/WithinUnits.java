package org.svarkit.engine.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.Search;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Unit;
import org.svarkit.common.units.OwnErrors;

/** Applies a scheme to the own errors of each of some units of a stacked model. The options of a call are those of the parts. */
public final class WithinUnits implements Identification<Record> {
    /** The batches of candidates that a unit gets for one member of a joint set. */
    private static final int MOST_BATCHES = 1000;

    private static final double LEVEL = 0.01;

    private final List<Part> parts;
    private final boolean qualifies;
    private final Map<String, String> skipped;

    /** @param data with plain names for the unit's series */
    public record Part(Unit unit, Identification<Record> scheme, Record options, Dataset data) {}

    /** What each unit's scheme makes once. */
    private record Shared(List<Map<Class<?>, Object>> byPart) {}

    /**
     * @param qualifies whether shocks and details are put under their unit's name
     * @param skipped why the options do not fit the other units, by their names
     */
    public WithinUnits(List<Part> parts, boolean qualifies, Map<String, String> skipped) {
        this.parts = List.copyOf(parts);
        this.qualifies = qualifies;
        this.skipped = skipped;
    }

    public List<Part> parts() {
        return parts;
    }

    /** A unit's part of the shocks of the stacked model, on its own errors. */
    public StructuralModel ownShocks(StructuralModel joint, Part part) {
        int index = parts.indexOf(part);
        return JointShocks.ofUnit(joint, index)
                .orElseThrow(() -> new NoSolutionException(
                        "In one of the units no model meets the restrictions at the estimate. Relax them."));
    }

    @Override
    public Identified identify(LinearModel model, Record options, RunContext context) {
        OwnErrors errors = OwnErrors.of(model).orElseThrow();
        List<LinearModel> views =
                parts.stream().map(part -> errors.view(part.unit())).toList();
        JointShocks joint =
                new JointShocks(model, errors, parts.stream().map(Part::unit).toList(), views, qualifies);
        if (!context.isDraw()) {
            warn(errors, model.regression().observations(), context);
        }
        if (needs(options).contains(Feature.IDENTIFIED_SET)) {
            return search(views, joint, context);
        }
        return joint.of(IntStream.range(0, parts.size())
                .mapToObj(index -> (StructuralModel) identify(index, views.get(index), 0, context))
                .toList());
    }

    private Identified identify(int index, LinearModel view, int attempt, RunContext context) {
        Part part = parts.get(index);
        Shared shared = context.once(
                Shared.class,
                () -> new Shared(Stream.<Map<Class<?>, Object>>generate(HashMap::new)
                        .limit(parts.size())
                        .toList()));
        UnitContext own = new UnitContext(
                context,
                part,
                shared.byPart().get(index),
                context.warmStart().flatMap(estimate -> JointShocks.ofUnit(estimate, index)),
                attempt);
        try {
            return part.scheme().identify(view, part.options(), own);
        } catch (NoSolutionException failure) {
            throw new NoSolutionException("In " + part.unit().name() + ": " + failure.getMessage());
        }
    }

    /**
     * The joint set is the product of the units' sets, so each unit searches until it has a member. That would distort a
     * posterior, but the reduced form of a stacked model stays at its estimate.
     */
    private IdentifiedSet search(List<LinearModel> views, JointShocks joint, RunContext context) {
        List<List<IdentifiedSet.Member>> found = new ArrayList<>();
        Search count = Search.NONE;
        for (int index = 0; index < parts.size(); index++) {
            IdentifiedSet batch;
            int attempt = 0;
            do {
                batch = (IdentifiedSet) identify(index, views.get(index), attempt++, context);
                count = count.plus(new Search(batch.tried(), 0, batch.rejections()));
            } while (batch.members().isEmpty() && context.isDraw() && parts.size() > 1 && attempt < MOST_BATCHES);
            if (batch.members().isEmpty()) {
                return new IdentifiedSet(
                        List.of(),
                        count.tried(),
                        count.rejections(),
                        "In " + parts.get(index).unit().name() + ": " + batch.verdict());
            }
            found.add(batch.members());
        }
        List<IdentifiedSet.Member> members = IntStream.range(
                        0, found.stream().mapToInt(List::size).min().orElseThrow())
                .mapToObj(place -> new IdentifiedSet.Member(
                        joint.of(found.stream()
                                .map(own -> own.get(place).model())
                                .toList()),
                        found.stream()
                                .mapToDouble(own -> own.get(place).logWeight())
                                .sum()))
                .toList();
        return new IdentifiedSet(members, count.tried(), count.rejections(), "");
    }

    private void warn(OwnErrors errors, int observations, RunContext context) {
        if (!skipped.isEmpty()) {
            context.warn(
                    "units-left-out",
                    "No shocks are identified in " + Names.list(List.copyOf(skipped.keySet()))
                            + ", which the options do not fit: "
                            + skipped.values().iterator().next()
                            + " To identify in one unit alone, name its series in full.");
        }
        Matrix covariance = errors.covariance();
        double[] correlations = parts.stream()
                .flatMapToDouble(part -> {
                    int[] own = errors.places(part.unit());
                    return IntStream.range(0, covariance.rows())
                            .filter(other -> Arrays.stream(own).noneMatch(place -> place == other))
                            .boxed()
                            .flatMapToDouble(j -> Arrays.stream(own)
                                    .mapToDouble(i -> Math.abs(covariance.get(i, j))
                                            / Math.sqrt(covariance.get(i, i) * covariance.get(j, j))));
                })
                .toArray();
        double largest = Arrays.stream(correlations).max().orElse(0);
        // The chance that one of so many sample correlations is this large, bounded by Bonferroni and Chernoff.
        if (correlations.length * Math.exp(-observations * largest * largest / 2) < LEVEL) {
            context.warn(
                    "correlated-units",
                    String.format(
                            Locale.ROOT,
                            "The errors of different units have correlations of up to %.2f. A shock is traced with the other units' errors held at 0, and variance shares leave their co-movement out."
                                    + " Add what the units have in common as an exogenous or global series, or use 'pesaran-shin' for responses with it.",
                            largest));
        }
    }

    private <T> T ofFirst(BiFunction<Identification<Record>, Record, T> question) {
        return question.apply(parts.get(0).scheme(), parts.get(0).options());
    }

    @Override
    public Description<Record> description() {
        return parts.get(0).scheme().description();
    }

    @Override
    public Optional<List<String>> shocks(Record options) {
        List<String> all = new ArrayList<>();
        for (Part part : parts) {
            Optional<List<String>> own = part.scheme().shocks(part.options());
            if (own.isEmpty()) {
                return Optional.empty();
            }
            own.get().forEach(shock -> all.add(qualifies ? JointShocks.qualified(part.unit(), shock) : shock));
        }
        return Optional.of(all);
    }

    @Override
    public String assumptions(Record options) {
        return "Shocks are identified within "
                + (parts.size() == 1 ? parts.get(0).unit().name() : "each unit")
                + ", from the errors of its own equations, and leave those of other units at 0. "
                + ofFirst(Identification::assumptions);
    }

    /** The shocks of different units are as correlated as their errors. */
    @Override
    public Set<Guarantee> guarantees(Record options) {
        return ofFirst(Identification::guarantees).stream()
                .filter(guarantee -> guarantee != Guarantee.FITS_COVARIANCE)
                .collect(Collectors.toSet());
    }

    @Override
    public long budget(Record options) {
        return ofFirst(Identification::budget);
    }

    @Override
    public Set<Feature> needs(Record options) {
        return ofFirst(Identification::needs);
    }
}
