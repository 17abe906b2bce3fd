package org.svarkit.api.run;

import java.nio.file.Path;
import java.time.Duration;

/**
 * Where a long run saves its work as it goes. The same analysis, data and bundles later go on from there.
 *
 * @param folder made when it is first needed
 * @param after how long a stage runs before it starts to save
 */
public record Checkpoints(Path folder, Duration after) {}
