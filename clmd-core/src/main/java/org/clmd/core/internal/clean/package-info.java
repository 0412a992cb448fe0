/**
 * The first stage of a fit: finds wraps, sentinels, spikes, and stuck and clipped stretches, before
 * anything is scaled. {@link org.clmd.core.internal.clean.Cleaner} is the entry point.
 */
@NullMarked
package org.clmd.core.internal.clean;

import org.jspecify.annotations.NullMarked;
