package org.svarkit.itests.combinations;

import java.util.List;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.Catalogue;

/** The command {@code itests/combinations}: writes the page, or runs the whole product for all models or the named ones. */
public final class Combinations {
    private Combinations() {}

    public static void main(String[] arguments) {
        boolean sound;
        try {
            sound = List.of(arguments).equals(List.of("--page")) ? writePage() : runAll(List.of(arguments));
        } finally {
            Product.stop();
        }
        System.exit(sound ? 0 : 1);
    }

    private static boolean writePage() {
        List<Table> tables = new Pairs().run(output -> true);
        List<Table.Cell> faults = tables.stream()
                .flatMap(table -> table.cells(Outcome.Kind.FAULT))
                .toList();
        faults.forEach(System.out::println);
        Places.write(Page.file(), Page.of(tables));
        return faults.isEmpty();
    }

    private static boolean runAll(List<String> names) {
        Catalogue catalogue = new Catalogue(Product.runner());
        List<Catalogue.Entry> models = names.isEmpty()
                ? catalogue.all("model")
                : names.stream().map(catalogue::get).toList();
        Tally all = new Tally();
        models.parallelStream().forEach(model -> {
            Tally own = new Quadruples(catalogue, model).run(catalogue.all("identification"));
            own.faults().forEach(System.out::println);
            System.out.println(model.name() + ": " + own);
            all.add(own);
        });
        System.out.println("In all: " + all);
        return all.faults().isEmpty();
    }
}
