package org.svarkit.shell;

import static org.svarkit.shell.GogoCommand.printing;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.api.Names;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** The commands that run an analysis and look at its results. */
final class ResultCommands {
    private static final int MOST_PLOTS = 9;

    private ResultCommands() {}

    static List<GogoCommand> all() {
        return List.of(
                new GogoCommand(
                        "run",
                        "Runs the analysis from the first changed step on. Keep the results with: a = run.",
                        (space, words) -> () -> {
                            Results results = space.run();
                            System.out.print(space.runner().summarise(results));
                            if (!space.reused().isEmpty()) {
                                System.out.println("\nNot computed again: " + Names.list(space.reused()) + ".");
                            }
                            return results;
                        }),
                new GogoCommand(
                        "results", "Gives the results of the last run, as in: a = (results).", (space, words) -> {
                            Results results = space.results(words);
                            return () -> results;
                        }),
                new GogoCommand(
                        "show [RESULTS] [ARRAY [LABEL…]]",
                        "Shows an array as a table, or lists the arrays.",
                        (space, words) -> {
                            Results results = space.results(words);
                            List<String> rest = words.rest();
                            return printing(() -> rest.isEmpty()
                                    ? String.join(
                                            "\n", results.findings().arrays().keySet())
                                    : space.runner()
                                            .tabulate(
                                                    Selection.of(results, rest).table()));
                        }),
                new GogoCommand(
                        "plot [RESULTS] ARRAY [LABEL…]",
                        "Draws an array, as in: plot responses growth monetary.",
                        (space, words) -> {
                            LabelledArray array = Selection.of(space.results(words), selector(words))
                                    .array();
                            return printing(() -> TextChart.of(array, MOST_PLOTS));
                        }),
                new GogoCommand(
                        "value [RESULTS] PATH [LABEL…]",
                        "Gives one number, as in: value responses growth monetary 4.",
                        (space, words) -> {
                            Results results = space.results(words);
                            List<String> rest = selector(words);
                            return () -> results.findings()
                                    .find(rest.get(0))
                                    .filter(found -> !(found instanceof LabelledArray || found instanceof Findings))
                                    .orElseGet(() -> results.array(Selection.path(results, rest.get(0)))
                                            .get(rest.subList(1, rest.size()).toArray()));
                        }),
                new GogoCommand(
                        "compare RESULTS RESULTS [ARRAY [LABEL…]]",
                        "Compares two runs: all their arrays, or one cell by cell.",
                        (space, words) -> {
                            RunComparison comparison =
                                    new RunComparison(words.next(Results.class), words.next(Results.class));
                            List<String> rest = words.rest();
                            return printing(() -> rest.isEmpty()
                                    ? comparison.overview()
                                    : space.runner().tabulate(comparison.sideBySide(rest)));
                        }),
                new GogoCommand("export [RESULTS] DIR", "Writes the results and the report.", (space, words) -> {
                    Results results = space.results(words);
                    Path folder = space.path(words.text());
                    return printing(() ->
                            "Wrote " + space.runner().export(results, folder).size() + " files to " + folder + ".");
                }));
    }

    private static List<String> selector(Words words) {
        return Stream.concat(Stream.of(words.text()), words.rest().stream()).toList();
    }
}
