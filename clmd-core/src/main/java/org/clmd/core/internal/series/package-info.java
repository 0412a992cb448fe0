/**
 * The paper's matrices in time linear in the samples, from a kernel's power series. Not part of the
 * public API.
 */
@NullMarked
package org.clmd.core.internal.series;

import org.jspecify.annotations.NullMarked;
