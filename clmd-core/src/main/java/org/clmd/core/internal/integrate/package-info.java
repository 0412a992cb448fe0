/**
 * The second stage: windows of the log become linear equations for [f g]. The entry point is {@code
 * EquationBuilder}. Not part of the public API.
 */
@NullMarked
package org.clmd.core.internal.integrate;

import org.jspecify.annotations.NullMarked;
