/**
 * The fifth stage: estimates are compared by free runs on stretches that they were not fitted to.
 * The entry point is {@code Judge}. Not part of the public API.
 */
@NullMarked
package org.clmd.core.internal.judge;

import org.jspecify.annotations.NullMarked;
