package org.svarkit.itests.combinations;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Places;
import org.svarkit.testkit.oracles.Catalogue;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Each installed method with each of every other kind, but models and schemes with only a seeded slice of the outputs. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PairsIT {
    private static final int SEED = Integer.getInteger("pairs.seed", 1);
    private static final int ONE_IN = 6;

    private final Pairs pairs = new Pairs();
    private final Catalogue catalogue = pairs.catalogue();
    private final List<Table> tables = pairs.run(output -> output.name().equals("historical-decomposition")
            || new SplittableRandom(31L * output.name().hashCode() + SEED).nextInt(ONE_IN) == 0);

    private List<Table.Cell> cells(Outcome.Kind kind) {
        return tables.stream().flatMap(table -> table.cells(kind)).toList();
    }

    private List<String> methods() {
        return Stream.of("model", "identification", "inference", "output")
                .flatMap(role -> catalogue.all(role).stream())
                .map(Entry::name)
                .toList();
    }

    @Test
    void eachPairGivesSoundResultsOrAReason() {
        assertEquals(List.of(), cells(Outcome.Kind.FAULT));
    }

    @Test
    void nearlyAllAdmittedPairsHaveASolutionInTheSmallData() {
        // The usual series are stationary, so a method for roots near 1 has no solution in them by design.
        List<Table.Cell> unsolved = cells(Outcome.Kind.UNSOLVED).stream()
                .filter(cell -> !cell.toString().contains("has no root near 1"))
                .toList();
        assertTrue(unsolved.size() < 0.005 * cells(Outcome.Kind.WORKS).size(), unsolved::toString);
    }

    /** Otherwise its refusals might be due to its settings, and hide a fault. */
    @Test
    void eachMethodWorksInSomePair() {
        Set<String> idle = new HashSet<>(methods());
        for (Table.Cell cell : cells(Outcome.Kind.WORKS)) {
            idle.removeAll(List.of(cell.row().name(), cell.column().name()));
        }
        assertEquals(Set.of(), idle);
    }

    @Test
    void checkRefusesWhatNoNonlinearModelHasAndNamesWhatToUse() {
        Entry threshold = catalogue.get("threshold-var");
        Table outputs = tables.get(2);
        List<Entry> onlyLinear = outputs.columns().stream()
                .filter(output -> outputs.rows().stream()
                        .filter(Entry::isNonlinear)
                        .noneMatch(model -> outputs.get(model, output).isAdmitted()))
                .toList();

        assertTrue(onlyLinear.contains(catalogue.get("historical-decomposition")));
        for (Entry output : onlyLinear) {
            Analysis analysis = pairs.modelWithOutput(threshold, output);
            String reason = assertThrows(InputException.class, () -> Trial.check(analysis), output.name())
                    .problem();
            assertTrue(Stream.of(reason.split("[^\\w-]+")).anyMatch(methods()::contains), reason);
        }
    }

    @Test
    void thePageIsCurrent() {
        String page = Places.read(Page.file());
        for (int whole : new int[] {0, 1, 3, 5}) {
            assertTrue(page.contains(Page.section(tables.get(whole))), "Run itests/combinations --page.");
        }
        assertTrue(page.contains(catalogue.all("model").size() + " models | "
                + catalogue.all("output").size() + " outputs"));
    }

    @Test
    void oneSliceOfTheWholeProductIsSound() {
        Tally tally = new Quadruples(catalogue, catalogue.get("vecm")).run(List.of(catalogue.get("zeros")));

        assertEquals(List.of(), tally.faults());
        assertEquals(
                2L * catalogue.all("inference").size() * catalogue.all("output").size(),
                Stream.of(Outcome.Kind.values()).mapToLong(tally::count).sum());
    }
}
