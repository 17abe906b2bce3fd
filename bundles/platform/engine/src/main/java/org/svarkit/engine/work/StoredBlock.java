package org.svarkit.engine.work;

import org.svarkit.api.draws.DrawBlock;

/** @param head the block without its values */
public record StoredBlock(DrawBlock head, BlockValues rows) {}
