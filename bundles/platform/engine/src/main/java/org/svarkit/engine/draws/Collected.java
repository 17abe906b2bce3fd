package org.svarkit.engine.draws;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Search;
import org.svarkit.engine.work.StoredBlock;

/** The blocks of a stage as they arrive. Of a block without draws only the counts stay, so a long search takes no memory. */
final class Collected {
    private final Map<Integer, StoredBlock> blocks = new TreeMap<>();
    private Search search = Search.NONE;
    private int kept;
    private int failed;

    synchronized void add(StoredBlock block) {
        DrawBlock head = block.head();
        kept += head.streams().length;
        failed += head.failures().size();
        search = search.plus(head.search());
        if (head.streams().length > 0 || !head.failures().isEmpty()) {
            blocks.put(head.first(), block);
        }
    }

    synchronized int kept() {
        return kept;
    }

    synchronized int failed() {
        return failed;
    }

    synchronized String firstFailure() {
        return blocks.values().stream()
                .flatMap(block -> new TreeMap<>(block.head().failures()).values().stream())
                .findFirst()
                .orElse("");
    }

    synchronized Search search() {
        return search;
    }

    /** In the order of their streams. */
    synchronized List<StoredBlock> blocks() {
        return List.copyOf(blocks.values());
    }
}
