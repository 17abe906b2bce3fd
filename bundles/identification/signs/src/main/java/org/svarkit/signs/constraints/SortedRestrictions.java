package org.svarkit.signs.constraints;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.Restriction.Kind;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.restriction.Restrictions;

/** Parsed restrictions, sorted by the way a search treats them. They are named by their places in the parsed list. */
public final class SortedRestrictions {
    private final Restrictions restrictions;
    private final List<Restriction> list;
    private final List<String> shocks;
    private final int[][] zeros;
    private final int[][] own;
    private final int[] joint;
    private final int[] narrative;
    private final int[] order;
    private final boolean comparesAllShocks;

    public SortedRestrictions(
            RestrictionLanguage language, List<String> lines, List<String> shocks, Sample sample, Dataset data) {
        Names.requireDistinct("shocks", shocks);
        int size = sample.variables().size();
        if (shocks.isEmpty() || shocks.size() > size) {
            throw new InputException("shocks", "name from 1 to " + size + " shocks.");
        }
        this.shocks = shocks;
        restrictions = language.parse(lines, shocks, sample, data);
        list = restrictions.list();
        for (Restriction restriction : list) {
            if (restriction.isEquality() && (!isOwn(restriction) || restriction.isNarrative())) {
                throw restriction.refusal(
                        "random rotations can meet an equality only if it sets a response, a long-run effect or a coefficient of one shock to 0, or a weighted sum of these. Write two inequalities around the value.");
            }
        }
        zeros = byShock(true);
        own = byShock(false);
        joint = where(restriction -> !isOwn(restriction));
        narrative = where(Restriction::isNarrative);
        comparesAllShocks = where(restriction ->
                                !Collections.disjoint(restriction.kinds(), Set.of(Kind.DOMINANT, Kind.OVERWHELMING)))
                        .length
                > 0;
        // Shock j of this order has room for K − j zeros (Arias, Rubio-Ramírez and Waggoner 2018).
        order = IntStream.range(0, shocks.size())
                .boxed()
                .sorted(Comparator.comparingInt(shock -> -zeros[shock].length))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static boolean isOwn(Restriction restriction) {
        return restriction.isLinear() && restriction.shocks().size() == 1;
    }

    private int[][] byShock(boolean equalities) {
        return IntStream.range(0, shocks.size())
                .mapToObj(shock -> where(restriction -> isOwn(restriction)
                        && restriction.isEquality() == equalities
                        && restriction.shocks().contains(shock)))
                .toArray(int[][]::new);
    }

    /** Those on the history of the shocks come last, since they need the residuals. */
    private int[] where(Predicate<Restriction> test) {
        return IntStream.range(0, list.size())
                .filter(place -> test.test(list.get(place)))
                .boxed()
                .sorted(Comparator.comparing(place -> list.get(place).isNarrative()))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    public List<Condition> on(LinearModel model) {
        return restrictions.on(model);
    }

    public List<Restriction> list() {
        return list;
    }

    public List<String> shocks() {
        return shocks;
    }

    public int[] zeros(int shock) {
        return zeros[shock];
    }

    public boolean hasZeros() {
        return zeros[order[0]].length > 0;
    }

    /** The inequalities that are linear in this shock's column and name no other. */
    public int[] own(int shock) {
        return own[shock];
    }

    /** The inequalities that are not linear, or that name several shocks. */
    public int[] joint() {
        return joint;
    }

    public int[] narrative() {
        return narrative;
    }

    /** The shocks, those with most zeros first. */
    public int[] order() {
        return order;
    }

    public boolean comparesAllShocks() {
        return comparesAllShocks;
    }
}
