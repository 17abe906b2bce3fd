/** The workbench: its page, and the calls of the service that only the page needs. Neither names a method. */
@NullMarked
package org.svarkit.workbench;

import org.jspecify.annotations.NullMarked;
