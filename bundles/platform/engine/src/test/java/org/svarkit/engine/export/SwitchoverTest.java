package org.svarkit.engine.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stops the switch before each of its steps, as a kill would, and looks at what the folder then shows. */
class SwitchoverTest {
    private static final Map<String, String> OLD = Map.of("a", "old a", "sub/b", "old b", "stale", "old c");
    private static final Map<String, String> NEW = Map.of("a", "new a", "sub/b", "new b", "fresh", "new d");

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKillAtAnyStepLeavesOneWholeSet(boolean links, @TempDir Path scratch) throws IOException {
        Set<Map<String, String>> seen = new HashSet<>();
        boolean killed = true;
        for (int steps = 0; killed; steps++) {
            Path folder = Files.createDirectory(scratch.toRealPath().resolve("run" + steps));
            Path work = folder.resolve(".svarkit/work");
            write(folder, OLD);
            Files.writeString(folder.resolve("mine"), "the user's");
            AtomicInteger left = new AtomicInteger(steps);
            Switchover switchover = new Switchover(folder, work, () -> {
                if (left.getAndDecrement() == 0) {
                    throw new CancellationException();
                }
            });
            write(switchover.incoming(), NEW);
            try {
                switchover.run(new LinkedHashSet<>(List.of("a", "sub/b", "stale", "fresh", Manifest.NAME)), links);
                killed = false;
            } catch (CancellationException kill) {
                killed = true;
            }

            Map<String, String> atTheKill = visible(folder);
            new Switchover(folder, work, () -> {}).settle();

            assertTrue(Set.of(OLD, NEW).contains(visible(folder)), steps + ": " + visible(folder));
            if (links) {
                assertEquals(atTheKill, visible(folder));
            }
            assertEquals(visible(folder).keySet(), Manifest.read(folder).names());
            assertEquals("the user's", Files.readString(folder.resolve("mine")));
            assertFalse(Files.exists(work));
            try (Stream<Path> files = Files.walk(folder)) {
                assertTrue(files.noneMatch(Files::isSymbolicLink));
            }
            seen.add(visible(folder));
        }
        assertEquals(Set.of(OLD, NEW), seen);
    }

    private static void write(Path folder, Map<String, String> files) throws IOException {
        Files.createDirectories(folder.resolve("sub"));
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue());
        }
        Manifest.of(folder).write(folder);
    }

    private static Map<String, String> visible(Path folder) throws IOException {
        Map<String, String> files = new HashMap<>();
        for (String name : List.of("a", "sub/b", "stale", "fresh")) {
            if (Files.exists(folder.resolve(name))) {
                files.put(name, Files.readString(folder.resolve(name)));
            }
        }
        return files;
    }
}
