/**
 * The automatic estimator. Not part of the public API.
 *
 * <p>{@code Pipeline} runs the stages. For measured states it ends in a {@code Basis}; an {@code
 * Accumulator} folds any amount of data into triangular factors in that basis, and {@code
 * Automatic} is the model solved from them. For hidden states it ends in a {@code HiddenModel}.
 */
@NullMarked
package org.clmd.core.internal.auto;

import org.jspecify.annotations.NullMarked;
