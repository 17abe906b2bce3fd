package org.svarkit.api.draws;

import org.svarkit.api.Plumbing;

/** A range of streams to draw, or of tasks to run. It is data, not a closure, so {@link Wire} can send it to another machine. */
@Plumbing
public record WorkUnit(Job job, Stage stage, int first, int count) {}
