/**
 * The automatic estimator. Not part of the public API.
 *
 * <p>{@code Tuner} turns a sample into a {@code Basis}. An {@code Accumulator} folds {@code
 * Window}s into triangular factors in that basis, and {@code Automatic} is the model solved from
 * them.
 */
@NullMarked
package org.clmd.core.internal.auto;

import org.jspecify.annotations.NullMarked;
