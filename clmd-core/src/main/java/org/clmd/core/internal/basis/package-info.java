/**
 * What the automatic estimator's stages hand to each other: a model's structure in standardised
 * units, and estimates of its parameters. Not part of the public API.
 */
@NullMarked
package org.clmd.core.internal.basis;

import org.jspecify.annotations.NullMarked;
