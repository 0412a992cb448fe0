/**
 * The optimiser of model predictive control. {@link org.clmd.core.internal.mpc.Planner} is the
 * entry point.
 *
 * <p>Everything counts in typical sizes, from the point of rest that was designed for. A <em>knot
 * </em> is z = [x, u]: the state at the end of a period, and the input that has just been arriving.
 * Costs depend on knots alone, so feed-through and dead times of part of a period need no special
 * case. Each object serves one run, and a step allocates next to nothing.
 */
@NullMarked
package org.clmd.core.internal.mpc;

import org.jspecify.annotations.NullMarked;
