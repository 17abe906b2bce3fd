package org.svarkit.shell;

import static org.svarkit.shell.GogoCommand.printing;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
                        "open DIR",
                        "Opens stored results, as in: a = open out. The analysis stays as it is.",
                        (space, words) -> {
                            Path stored = space.path(words.text());
                            return () -> {
                                Results results = space.open(stored);
                                System.out.println("Opened " + results + ".");
                                return results;
                            };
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
                        "plot [RESULTS…] ARRAY [LABEL…]",
                        "Draws an array of any number of runs, with their bands.",
                        (space, words) -> {
                            Map<String, LabelledArray> arrays =
                                    new RunComparison(space.runs(words)).aligned(selector(words));
                            return printing(() -> TextChart.of(arrays, MOST_PLOTS));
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
                        "compare RESULTS RESULTS… [ARRAY [LABEL…]]",
                        "Compares runs: all their arrays, or one cell by cell with its bands.",
                        (space, words) -> {
                            RunComparison comparison = new RunComparison(space.runs(words));
                            if (comparison.runs().size() < 2) {
                                throw words.misuse();
                            }
                            List<String> rest = words.rest();
                            return printing(() -> rest.isEmpty()
                                    ? comparison.overview()
                                    : space.runner().tabulate(comparison.sideBySide(rest)));
                        }),
                new GogoCommand("export [RESULTS] DIR", "Writes the results and the report.", (space, words) -> {
                    Results results = space.results(words);
                    Path folder = space.path(words.text());
                    return printing(() -> {
                        int files = space.runner().export(results, folder).size();
                        return "Wrote " + files + (files == 1 ? " file" : " files") + " to " + folder + ".";
                    });
                }));
    }

    private static List<String> selector(Words words) {
        return Stream.concat(Stream.of(words.text()), words.rest().stream()).toList();
    }
}
