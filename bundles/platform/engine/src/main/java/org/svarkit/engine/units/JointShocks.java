package org.svarkit.engine.units;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.ShockCovariance;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Unit;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Findings;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;

/**
 * Puts the shocks of units together as those of the stacked model, whose impact is G0⁻¹ · blockdiag(B_i).
 *
 * @param views what the scheme was given for each unit
 */
record JointShocks(LinearModel model, OwnErrors errors, List<Unit> units, List<LinearModel> views, boolean qualifies) {
    /** The facet by which a draw finds each unit's estimate. */
    private record Parts(List<StructuralModel> structures) {}

    static Optional<StructuralModel> ofUnit(StructuralModel joint, int index) {
        return joint.model().facet(Parts.class).map(parts -> parts.structures().get(index));
    }

    /** A shock that bears the name of a variable takes that of its series. */
    static String qualified(Unit unit, String shock) {
        int place = unit.variables().indexOf(shock);
        return place < 0 ? unit.name() + "." + shock : unit.series().get(place);
    }

    StructuralModel of(List<StructuralModel> structures) {
        List<String> shocks = new ArrayList<>();
        Matrix[] impacts = new Matrix[units.size()];
        Findings details = Findings.EMPTY;
        for (int index = 0; index < impacts.length; index++) {
            Unit unit = units.get(index);
            StructuralModel own = structures.get(index);
            own.shocks().forEach(shock -> shocks.add(qualifies ? qualified(unit, shock) : shock));
            impacts[index] = errors.spread(unit, own.impact());
            if (!own.details().isEmpty()) {
                details = qualifies ? details.with("units/" + unit.name(), own.details()) : own.details();
            }
        }
        LinearModel handedOn = handedOn(structures)
                .with(Parts.class, new Parts(structures))
                .deriving(ShockCovariance.class, JointShocks::withoutCorrelation);
        if (structures.stream()
                .allMatch(own -> own.model().facet(Volatility.class).isPresent())) {
            handedOn = handedOn.with(Volatility.class, random -> volatileErrors(structures, random));
        }
        return new StructuralModel(handedOn, shocks, Stacks.beside(impacts), details);
    }

    /** With the covariances that the scheme estimated anew, and its coefficients too where each unit stands alone. */
    private LinearModel handedOn(List<StructuralModel> structures) {
        if (IntStream.range(0, units.size())
                .allMatch(index -> isSame(structures.get(index).model(), views.get(index)))) {
            return model;
        }
        double[][] coefficients = Dense.rows(Coefficients.of(model));
        double[][] rescaling = Dense.rows(Matrix.identity(model.size()));
        for (int index = 0; index < units.size(); index++) {
            LinearModel own = structures.get(index).model();
            int[] places = errors.places(units.get(index));
            place(
                    Algebra.times(
                            Cholesky.ofResiduals(own.covariance()).lower(),
                            Cholesky.ofResiduals(views.get(index).covariance()).whiten(Matrix.identity(own.size()))),
                    rescaling,
                    places,
                    places);
            if (errors.equations().areSeparate()) {
                place(Coefficients.of(own), coefficients, places, errors.columns(units.get(index)));
            }
        }
        return Coefficients.replace(
                model,
                Matrix.ofRows(coefficients),
                sandwich(Algebra.times(errors.inverse(), Matrix.ofRows(rescaling)), errors.covariance()));
    }

    private static boolean isSame(LinearModel first, LinearModel second) {
        return first.covariance().equals(second.covariance())
                && Coefficients.of(first).equals(Coefficients.of(second));
    }

    /** Units without a scheme draw from their residuals. */
    private Matrix volatileErrors(List<StructuralModel> structures, RandomGenerator random) {
        int dates = model.sample().fittedRows();
        double[][] own = Dense.rows(
                errors.residuals().selectRows(random.ints(dates, 0, dates).toArray()));
        for (int index = 0; index < units.size(); index++) {
            LinearModel unit = structures.get(index).model();
            int first = unit.sample()
                    .fittedDates()
                    .indexOf(model.sample().fittedDates().first());
            place(
                    unit.facet(Volatility.class).orElseThrow().errors(random).block(first, 0, dates, unit.size()),
                    own,
                    IntStream.range(0, dates).toArray(),
                    errors.places(units.get(index)));
        }
        return Algebra.times(Matrix.ofRows(own), errors.inverse().transpose());
    }

    private static ShockCovariance withoutCorrelation(LinearModel model) {
        OwnErrors errors = OwnErrors.of(model).orElseThrow();
        double[][] blocks = new double[model.size()][model.size()];
        for (Unit unit : errors.equations().units()) {
            int[] places = errors.places(unit);
            place(Stacks.columns(errors.covariance().selectRows(places), places), blocks, places, places);
        }
        return new ShockCovariance(sandwich(errors.inverse(), Matrix.ofRows(blocks)));
    }

    private static Matrix sandwich(Matrix outer, Matrix inner) {
        return Algebra.times(Algebra.times(outer, inner), outer.transpose());
    }

    private static void place(Matrix block, double[][] target, int[] rows, int[] columns) {
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                target[rows[i]][columns[j]] = block.get(i, j);
            }
        }
    }
}
