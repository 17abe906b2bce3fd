package org.svarkit.api.draws;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.svarkit.api.Plumbing;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;

/** Work and its results as bytes, exactly. Both ends must run the same version: this is no format for storage. */
@Plumbing
public final class Wire {
    private Wire() {}

    /**
     * Units of work as bytes, for {@link #units}.
     *
     * @param units of one job and stage; the contents of the job's files go with them
     */
    public static byte[] of(List<WorkUnit> units) throws IOException {
        return WireWriter.bytes(parts(units));
    }

    /** Writes the same bytes, which may then be more than an array holds. */
    public static void write(List<WorkUnit> units, OutputStream target) throws IOException {
        new WireWriter(target).write(parts(units));
    }

    private static List<Object> parts(List<WorkUnit> units) throws IOException {
        Job job = units.get(0).job();
        Stage stage = units.get(0).stage();
        Map<String, Object> files = new TreeMap<>();
        for (Map.Entry<String, Path> file : job.files().entrySet()) {
            files.put(
                    file.getKey(),
                    List.of(String.valueOf(file.getValue().getFileName()), Files.readAllBytes(file.getValue())));
        }
        return List.of(
                job.analysis().keys(),
                job.data().stream().toList(),
                files,
                job.bundles(),
                job.outputs(),
                job.step(),
                stage.name(),
                stage.parameters(),
                units.stream()
                        .flatMapToInt(unit -> IntStream.of(unit.first(), unit.count()))
                        .toArray());
    }

    /**
     * Reads units of work, and writes the files that came with them.
     *
     * @param folder an empty one, for the job's files
     */
    public static List<WorkUnit> units(byte[] bytes, Path folder) throws IOException {
        Iterator<Object> parts = WireReader.<List<Object>>value(bytes).iterator();
        Analysis analysis = new Analysis(next(parts));
        Optional<Dataset> data = Wire.<List<Dataset>>next(parts).stream().findFirst();
        Map<String, Path> files = new HashMap<>();
        for (Map.Entry<String, List<Object>> file :
                Wire.<Map<String, List<Object>>>next(parts).entrySet()) {
            // Readers go by a file's name, so each keeps it in a folder of its own.
            Path own = Files.createDirectory(folder.resolve(Integer.toString(files.size())));
            files.put(
                    file.getKey(),
                    Files.write(
                            own.resolve(Path.of((String) file.getValue().get(0)).getFileName()),
                            (byte[]) file.getValue().get(1)));
        }
        Job job = new Job(analysis, data, files, next(parts), next(parts), next(parts));
        Stage stage = new Stage(next(parts), next(parts));
        int[] ranges = next(parts);
        return IntStream.range(0, ranges.length / 2)
                .mapToObj(i -> new WorkUnit(job, stage, ranges[2 * i], ranges[2 * i + 1]))
                .toList();
    }

    /** A block as bytes, for {@link #block}. */
    public static byte[] of(DrawBlock block) {
        Search search = block.search();
        return WireWriter.bytes(List.of(
                block.first(),
                block.streams(),
                block.logWeights(),
                block.width(),
                block.values(),
                block.failures(),
                block.explosive(),
                search.tried(),
                search.admissible(),
                search.rejections(),
                block.tasks()));
    }

    /** Reads a block. */
    public static DrawBlock block(byte[] bytes) {
        Iterator<Object> parts = WireReader.<List<Object>>value(bytes).iterator();
        return new DrawBlock(
                Wire.<Integer>next(parts),
                next(parts),
                next(parts),
                Wire.<Integer>next(parts),
                next(parts),
                next(parts),
                next(parts),
                new Search(Wire.<Long>next(parts), Wire.<Long>next(parts), next(parts)),
                next(parts));
    }

    /** The parts come in the order and with the types in which they were written. */
    @SuppressWarnings("unchecked")
    static <T> T next(Iterator<?> parts) {
        return (T) parts.next();
    }
}
