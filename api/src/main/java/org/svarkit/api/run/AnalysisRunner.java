package org.svarkit.api.run;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/**
 * The one door to the platform, for the command line, the shell and hosts. Safe for concurrent use. Its methods throw
 * {@link org.svarkit.api.SvarException} for what the user should be told, and {@link java.util.concurrent.CancellationException} when stopped.
 */
@ProviderType
public interface AnalysisRunner {

    /** Reads the text of an analysis file. */
    Analysis parse(String json);

    /** Reads one value as a user types it: JSON if it is that, else a plain word. */
    Object parseValue(String text);

    /** Reads an analysis file. Give its folder to {@link RunRequest#withFolders}, so that its data are found. */
    Analysis read(Path file);

    /** The text of an analysis file. */
    String format(Analysis analysis);

    /**
     * Writes out the shorthand that a program may use and a file may not: a single value for a list of one, and no {@code variables}
     * where a step needs them.
     *
     * @param series what missing {@code variables} stand for, less those that are named as exogenous or as instruments; may be empty
     */
    Analysis expand(Analysis analysis, List<String> series);

    /** The data as an analysis sees them: files joined, formulas computed, sample set. */
    Dataset data(RunRequest request);

    /** As {@link #data}, with the readers used and their warnings. */
    Reading inspect(RunRequest request);

    /** Finds every fault that can be found without estimating, and returns the analysis with its defaults filled in. */
    Analysis check(RunRequest request);

    /** Runs an analysis to its end. It writes no results; see {@link #export} and {@link #json(Results)}. */
    Results run(RunRequest request);

    /**
     * Runs units of work that another runtime's executor has sent, on the calling thread.
     *
     * @param units of one job and stage
     */
    void work(List<WorkUnit> units, Consumer<DrawBlock> done);

    /**
     * Writes results into a folder with the exporters that their analysis names, or else the default ones. Earlier
     * results there are replaced only once the new ones are complete, and other files are left alone.
     *
     * @return the files written
     */
    List<Path> export(Results results, Path folder);

    /** The results that {@link #export} wrote to a folder. */
    Results load(Path folder);

    /** Exports stored results again, with more exporters if any are given. Their {@code results.json} stays as it is. */
    List<Path> exportAgain(Path stored, List<Step> moreExports, Path folder);

    /**
     * As {@link #exportAgain(Path, List, Path)}, with other figures, tables, theme, units, labels, title or exports.
     *
     * @param settings values by their path in the analysis, applied in the map's order
     */
    List<Path> exportAgain(Path stored, Map<String, Object> settings, List<Step> moreExports, Path folder);

    /** Results as the text of {@code results.json}, without a folder. */
    String json(Results results);

    /** As {@link #json(Results)}, for results too large to hold as text. The writer is flushed and left open. */
    void json(Results results, Writer out) throws IOException;

    /**
     * A failure of any call as <code>{"error": {"kind": …, "key": …, "message": …}}</code>. The kind is {@code input}, {@code no-solution},
     * {@code method} (which adds {@code provider}), {@code cancelled} or {@code internal}. The key is the path of the option at fault, or
     * {@code timeout} or {@code memory} for a limit, or empty.
     */
    String json(Throwable failure);

    /** Reads what {@link #json(Results)} wrote. */
    Results parseResults(String json);
    /**
     * The same numbers with other figures, tables, theme, units, labels, title or exports, ready for {@link #export}.
     *
     * @param settings values by their path in the analysis, applied in the map's order
     * @param folders where to look for the files that these keys name
     * @param root confines those files
     */
    Results present(Results results, Map<String, Object> settings, List<Path> folders, Optional<Root> root);

    /** The JSON Schema of an analysis file, for the installed methods. */
    String schema();

    /** The installed methods, by kind and name. */
    List<MethodInfo> methods();

    /** Those of the {@link #methods} that most analyses use, which lists show first. */
    default List<MethodInfo> commonMethods() {
        return List.of();
    }

    /** Help on a method, as text. */
    String describe(String method);

    /** A short account of results, as text. */
    String summarise(Results results);

    /** An array as a table of text, with a column for each label of its last axis. */
    String tabulate(LabelledArray array);

    /** An empty cache, for {@link RunRequest#withCache}. */
    StepCache newCache();
}
