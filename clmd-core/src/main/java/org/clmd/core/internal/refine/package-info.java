/**
 * The fourth stage: an estimate is refined by the error of its own simulation. The entry point is
 * {@code Refiner}. Not part of the public API.
 */
@NullMarked
package org.clmd.core.internal.refine;

import org.jspecify.annotations.NullMarked;
