package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** All numbers of some results, flat: by path, and for a band by path, end and level. */
public record ResultNumbers(Map<String, Quantity> byKey) {

    public static ResultNumbers of(Results results) {
        List<Quantity> all = new ArrayList<>();
        leaves(results.findings()).forEach((path, leaf) -> {
            if (leaf instanceof LabelledArray array) {
                all.addAll(of(path, array).all());
            } else if (leaf instanceof Number number) {
                all.add(Quantity.of(path, number.doubleValue()));
            }
        });
        return of(all.stream());
    }

    static ResultNumbers of(String path, LabelledArray array) {
        List<Quantity> all = new ArrayList<>();
        double[] widths =
                array.bands().isEmpty() ? new double[0] : widths(array.bands().get(0));
        all.add(new Quantity(path, "", array.axes(), array.toArray(), widths));
        for (Band band : array.bands()) {
            all.add(new Quantity(path, "lower " + band.level(), array.axes(), cells(band, band::lower), widths));
            all.add(new Quantity(path, "upper " + band.level(), array.axes(), cells(band, band::upper), widths));
            all.add(new Quantity(path, "width " + band.level(), array.axes(), widths(band), widths));
        }
        return of(all.stream());
    }

    static ResultNumbers of(Stream<Quantity> quantities) {
        Map<String, Quantity> byKey = new LinkedHashMap<>();
        quantities.forEach(quantity -> byKey.put(quantity.key(), quantity));
        return new ResultNumbers(byKey);
    }

    /** Every array, number and word by its path, but for times. */
    public static Map<String, Object> leaves(Findings findings) {
        Map<String, Object> leaves = new LinkedHashMap<>();
        findings.entries().forEach((key, value) -> {
            if (value instanceof Findings group) {
                leaves(group).forEach((path, leaf) -> leaves.put(key + "/" + path, leaf));
            } else if (!key.endsWith("seconds")) {
                leaves.put(key, value);
            }
        });
        return leaves;
    }

    public Collection<Quantity> all() {
        return byKey.values();
    }

    /** Whether the others have the very same values under this key. */
    boolean repeats(String key, ResultNumbers others) {
        Quantity again = others.byKey.get(key);
        return again != null
                && Tolerance.relative(1e-9)
                        .between(Objects.requireNonNull(byKey.get(key)), again)
                        .isEmpty();
    }

    /** The array at this path with its bands, under no path, so that it can be compared with another. */
    ResultNumbers at(String path) {
        return only(quantity -> quantity.path().equals(path)).map(quantity -> quantity.at("values"));
    }

    /** The cells of each array with this label. */
    ResultNumbers slice(String axis, Object label) {
        return map(quantity -> quantity.slice(quantity.axis(axis), label));
    }

    ResultNumbers under(String group) {
        return only(quantity -> quantity.path().startsWith(group));
    }

    ResultNumbers only(Predicate<Quantity> kept) {
        return of(all().stream().filter(kept));
    }

    ResultNumbers map(UnaryOperator<Quantity> change) {
        return of(all().stream().map(change));
    }

    ResultNumbers and(ResultNumbers more) {
        return of(Stream.concat(all().stream(), more.all().stream()));
    }

    private static double[] widths(Band band) {
        return cells(band, cell -> band.upper(cell) - band.lower(cell));
    }

    private static double[] cells(Band band, IntToDoubleFunction value) {
        return IntStream.range(0, band.size()).mapToDouble(value).toArray();
    }
}
