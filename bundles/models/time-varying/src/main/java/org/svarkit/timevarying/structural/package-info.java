/** A structural VAR that its shocks' volatilities or fat tails identify. */
package org.svarkit.timevarying.structural;
