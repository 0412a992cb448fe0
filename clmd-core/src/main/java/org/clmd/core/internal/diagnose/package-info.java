/**
 * The last stage: what holds a model back, and the verdict. The entry point is {@code Diagnosis}.
 * Not part of the public API.
 */
@NullMarked
package org.clmd.core.internal.diagnose;

import org.jspecify.annotations.NullMarked;
