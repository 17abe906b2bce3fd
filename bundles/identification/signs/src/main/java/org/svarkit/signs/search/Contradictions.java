package org.svarkit.signs.search;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.common.sets.Exclusions;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;
import org.svarkit.signs.rotations.Haar;

/** The {@link Exclusions} among the restrictions on a whole rotation. */
public final class Contradictions {

    private Contradictions() {}

    public static String of(RotationConstraints space, RandomGenerator random) {
        List<String> proved = IntStream.range(0, space.rules().shocks().size())
                .mapToObj(shock -> proved(space, shock))
                .flatMap(Optional::stream)
                .toList();
        return proved.isEmpty() ? observed(space, random) : String.join(" ", proved);
    }

    private static Optional<String> proved(RotationConstraints space, int shock) {
        SortedRestrictions rules = space.rules();
        int[] signs = Arrays.stream(rules.own(shock))
                .filter(place -> space.constant(place) <= 0)
                .toArray();
        return signs.length == 0
                ? Optional.empty()
                : Exclusions.proved(
                        texts(rules, signs),
                        Arrays.stream(signs).mapToObj(space::row).toList(),
                        texts(rules, rules.zeros(shock)),
                        space.room(shock, List.of()));
    }

    private static List<String> texts(SortedRestrictions rules, int[] places) {
        return Arrays.stream(places)
                .mapToObj(place -> rules.list().get(place).text())
                .toList();
    }

    private static String observed(RotationConstraints space, RandomGenerator random) {
        Haar haar = new Haar(space, random);
        double[][] columns = new double[space.size()][];
        return Exclusions.observed(
                IntStream.range(0, space.rules().list().size())
                        .mapToObj(space::condition)
                        .toList(),
                () -> {
                    haar.next();
                    IntStream.concat(
                                    Arrays.stream(space.rules().order()),
                                    IntStream.range(space.rules().shocks().size(), columns.length))
                            .forEachOrdered(shock -> columns[shock] = haar.column(shock));
                    return space.impact(columns, columns.length);
                });
    }
}
