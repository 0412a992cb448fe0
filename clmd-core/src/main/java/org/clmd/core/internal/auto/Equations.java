package org.clmd.core.internal.auto;

import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;

/**
 * Windows as linear equations for [f g].
 *
 * <p>In a window, x(t_k) = x(t_0) + ∫ [f g] [1; u] dt at every sample. Summing that against
 * polynomials in k that are orthogonal to a constant removes x(t_0), averages the noise of all the
 * samples, and leaves it white. Each window gives one equation for each of the first few
 * polynomials.
 *
 * @param nodes standardised states, a group for each window, with the weight of test j and channel
 *     c in column j · (m + 1) + c
 * @param affine the integrals of 1 and of each state, in the rows that a backend's integrals have
 * @param targets the left-hand sides, a row for each window and test and a column for each state
 * @param count the equations that are not empty; a window has no more of them than steps
 */
record Equations(WeightedSamples nodes, Matrix affine, Matrix targets, int count) {}
