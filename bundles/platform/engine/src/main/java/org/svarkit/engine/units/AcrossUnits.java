package org.svarkit.engine.units;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Unit;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.linear.Algebra;

/**
 * A scheme whose options name the series of several units, and which so sees them all at once.
 *
 * @param usesOwnErrors whether it only factors a covariance, and so can be given that of the units' own errors
 */
public record AcrossUnits(Identification<Record> scheme, boolean usesOwnErrors) implements Identification<Record> {
    /** In standard deviations of an error. */
    private static final double ROUNDING = 1e-8;

    @Override
    public Identified identify(LinearModel model, Record options, RunContext context) {
        OwnErrors errors = OwnErrors.of(model).orElseThrow();
        Identified found;
        if (usesOwnErrors && !errors.equations().current().equals(Matrix.identity(model.size()))) {
            Unit all = new Unit("", model.variables(), model.variables());
            StructuralModel own = (StructuralModel) scheme.identify(errors.observing(all), options, context);
            found = new StructuralModel(model, own.shocks(), errors.spread(all, own.impact()), own.details());
        } else {
            found = scheme.identify(model, options, context);
        }
        if (!context.isDraw() && mixesUnits(found, errors)) {
            context.warn(
                    "units-mixed",
                    "The options span several units, so a shock moves the own errors of more than one. To identify within each unit, name the variables without their units; for one unit, name only its series.");
        }
        return found;
    }

    private static boolean mixesUnits(Identified found, OwnErrors errors) {
        List<Unit> units = errors.equations().units();
        if (units.stream().allMatch(unit -> unit.series().size() == 1)) {
            return false;
        }
        if (!(found instanceof StructuralModel structure)) {
            return true;
        }
        Matrix own = Algebra.times(errors.equations().current(), structure.impact());
        return IntStream.range(0, own.columns())
                .anyMatch(shock -> units.stream()
                                .filter(unit -> Arrays.stream(errors.places(unit))
                                        .anyMatch(i -> Math.abs(own.get(i, shock))
                                                > ROUNDING
                                                        * Math.sqrt(errors.covariance()
                                                                .get(i, i))))
                                .count()
                        > 1);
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
        return scheme.assumptions(options);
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
