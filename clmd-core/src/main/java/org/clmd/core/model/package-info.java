/**
 * Plants, learned models, control laws, closed loops and predictions.
 *
 * <p>A state x has n entries and an input u has m. Everything here is immutable and safe to share
 * between threads, given laws that are. A state or input of the wrong size, or one that is not
 * finite, throws {@link org.clmd.api.InvalidInputException}; a result that would not be finite
 * throws {@link org.clmd.api.NumericalException}. Only {@link org.clmd.core.model.Plant} and the
 * laws are for users to implement; the other interfaces may gain methods.
 */
@NullMarked
package org.clmd.core.model;

import org.jspecify.annotations.NullMarked;
