package org.svarkit.api.service;

import java.nio.file.Path;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.Root;

/** Whom a call serves. */
@ProviderType
public interface Caller {
    /** Carries progress to the client, and tells whether it has cancelled or gone. */
    Monitor monitor();

    /** The folder in which relative paths start. */
    Path folder();

    /** The folder that holds every file which the client may name. Over HTTP there always is one. */
    Optional<Root> root();

    /**
     * The absolute path of a file or folder that the client named, which need not exist.
     *
     * @throws org.svarkit.api.InputException under this key if it is outside the root
     */
    Path resolve(String key, String name);

    /**
     * The results that a run of this service left under an id.
     *
     * @throws org.svarkit.api.InputException if they have been dropped
     */
    Results results(String id);
}
