package org.svarkit.api.method;

import java.util.List;
import java.util.function.Supplier;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.result.Findings;

/** Where one long task, such as a chain, saves its progress, so that a run that was killed goes on from there. */
@ProviderType
public interface Savepoint {
    /** For a run without checkpoints. */
    Savepoint NONE = new Savepoint() {
        @Override
        public List<Findings> saved() {
            return List.of();
        }

        @Override
        public void offer(Supplier<Findings> part) {}
    };

    /** The parts that earlier runs of this task saved, in order. */
    List<Findings> saved();

    /** Saves one more part if it is time to, and only then asks for it. It is cheap enough to call at every step. */
    void offer(Supplier<Findings> part);
}
