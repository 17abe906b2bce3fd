/** The calls behind every front end, and JSON-RPC on a pair of streams. It holds no statistics and names no model. */
@NullMarked
package org.svarkit.service;

import org.jspecify.annotations.NullMarked;
