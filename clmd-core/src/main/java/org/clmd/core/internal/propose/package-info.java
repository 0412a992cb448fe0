/**
 * The third stage: structures, simplest first, each with a starting estimate. The entry points are
 * {@code Ladder} for measured states and {@code HiddenStates} for hidden ones. Not part of the
 * public API.
 */
@NullMarked
package org.clmd.core.internal.propose;

import org.jspecify.annotations.NullMarked;
