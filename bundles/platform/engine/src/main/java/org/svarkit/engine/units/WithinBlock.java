package org.svarkit.engine.units;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Unit;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.common.paths.ExogenousBlocks;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Holds a scheme to a model's exogenous blocks on impact. Most keep them by their order or their restrictions. One that
 * does not, and finds the shocks of one block, is given that block's own errors; any other is refused.
 */
public record WithinBlock(Identification<Record> scheme) implements Identification<Record> {

    /** Empty if the scheme keeps the blocks by itself. */
    private record Route(OptionalInt block) {}

    @Override
    public Identified identify(LinearModel model, Record options, RunContext context) {
        OptionalInt block =
                context.once(Route.class, () -> route(model, options, context)).block();
        return block.isEmpty()
                ? scheme.identify(model, options, context)
                : within(block.getAsInt(), model, options, context);
    }

    private Route route(LinearModel model, Record options, RunContext context) {
        StructuralModel free = first(
                        scheme.identify(model, options, new NestedContext(context, context.random(Integer.MIN_VALUE))))
                .orElse(null);
        ExogenousBlocks blocks = ExogenousBlocks.leading(model.sample().exogenousBlocks());
        if (free == null || blocks.check(free).isEmpty()) {
            return new Route(OptionalInt.empty());
        }
        int[] bounds = ExogenousBlocks.bounds(model.sample());
        Matrix whitened = Cholesky.ofResiduals(model.covariance()).whiten(free.impact());
        return IntStream.range(0, bounds.length - 1)
                .filter(block -> bounds[block + 1] - bounds[block] >= whitened.columns())
                .boxed()
                .sorted(Comparator.comparingDouble(block -> -Subspaces.length(
                        whitened.block(bounds[block], 0, bounds[block + 1] - bounds[block], whitened.columns())
                                .toArray())))
                .filter(block -> fits(block, model, options, context))
                .findFirst()
                .map(block -> new Route(OptionalInt.of(block)))
                .orElseThrow(
                        () -> new InputException(
                                "this scheme lets a shock of the other variables move an exogenous block on impact. Put that block first in its order, state the zeros, or use 'zeros' or 'signs', which add them."));
    }

    private boolean fits(int block, LinearModel model, Record options, RunContext context) {
        try {
            within(block, model, options, new NestedContext(context, context.random(Integer.MIN_VALUE)));
            return true;
        } catch (InputException | NoSolutionException unfit) {
            return false;
        }
    }

    private static Optional<StructuralModel> first(Identified found) {
        return found instanceof IdentifiedSet set
                ? set.members().stream().findFirst().map(IdentifiedSet.Member::model)
                : Optional.of((StructuralModel) found);
    }

    /** With Σ = LL', the blocks' own errors are blockdiag(L)·L⁻¹·u. */
    private Identified within(int block, LinearModel model, Record options, RunContext context) {
        int[] bounds = ExogenousBlocks.bounds(model.sample());
        Cholesky factor = Cholesky.ofResiduals(model.covariance());
        Matrix diagonal = Matrix.of(
                model.size(),
                model.size(),
                (i, j) -> ExogenousBlocks.blockOf(i, bounds) == ExogenousBlocks.blockOf(j, bounds)
                        ? factor.lower().get(i, j)
                        : 0);
        List<String> names = model.variables().subList(bounds[block], bounds[block + 1]);
        Unit unit = new Unit("block", names, names);
        OwnErrors errors = OwnErrors.of(model.with(
                        UnitEquations.class,
                        new UnitEquations(
                                List.of(unit),
                                Algebra.times(diagonal, factor.whiten(Matrix.identity(model.size()))),
                                false)))
                .orElseThrow();
        UnaryOperator<StructuralModel> whole = own -> {
            Matrix impact = errors.spread(unit, own.impact());
            return new StructuralModel(
                    model,
                    own.shocks(),
                    Matrix.of(model.size(), impact.columns(), (i, j) -> i < bounds[block] ? 0 : impact.get(i, j)),
                    own.details());
        };
        Identified found = scheme.identify(errors.observing(unit), options, context);
        return found instanceof IdentifiedSet set
                ? new IdentifiedSet(
                        set.members().stream()
                                .map(member ->
                                        new IdentifiedSet.Member(whole.apply(member.model()), member.logWeight()))
                                .toList(),
                        set.tried(),
                        set.rejections(),
                        set.verdict())
                : whole.apply((StructuralModel) found);
    }

    @Override
    public Optional<Extremes> extremes(
            LinearModel model, Record options, Extremes.Request request, RunContext context) {
        return context.once(Route.class, () -> route(model, options, context))
                        .block()
                        .isPresent()
                ? Optional.empty()
                : scheme.extremes(model, options, request, context);
    }

    @Override
    public Description<Record> description() {
        return scheme.description();
    }

    @Override
    public Optional<List<String>> shocks(Record options) {
        return scheme.shocks(options);
    }

    @Override
    public String assumptions(Record options) {
        return scheme.assumptions(options) + " No shock moves an earlier exogenous block, on impact or later.";
    }

    @Override
    public Set<Guarantee> guarantees(Record options) {
        return scheme.guarantees(options);
    }

    @Override
    public long budget(Record options) {
        return scheme.budget(options);
    }

    @Override
    public Set<Feature> needs(Record options) {
        return scheme.needs(options);
    }
}
