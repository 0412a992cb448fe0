/**
 * What sampled signals say about themselves: gaps, noise and derivatives. Not part of the public
 * API.
 */
@NullMarked
package org.clmd.core.internal.signal;

import org.jspecify.annotations.NullMarked;
