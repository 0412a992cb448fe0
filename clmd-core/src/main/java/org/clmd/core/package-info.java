/**
 * Where to start: {@link org.clmd.core.Clmd} and the estimators.
 *
 * <p>Estimators are immutable and safe to share: each setter returns a changed copy, and throws
 * {@link org.clmd.api.InvalidInputException} for a value out of range.
 */
@NullMarked
package org.clmd.core;

import org.jspecify.annotations.NullMarked;
