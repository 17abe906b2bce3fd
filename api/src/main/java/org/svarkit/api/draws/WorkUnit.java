package org.svarkit.api.draws;

import org.svarkit.api.Plumbing;

/**
 * A range of streams to draw, or of tasks to run. It is data, not a closure, so {@link Wire} can send it to another machine.
 *
 * @param job the run that it is part of
 * @param stage the round of draws or tasks
 * @param first the number of its first stream or task
 * @param count how many it has
 */
@Plumbing
public record WorkUnit(Job job, Stage stage, int first, int count) {}
