/** Inner loops, in SIMD and in scalar form. Not part of the public API. */
@NullMarked
package org.clmd.core.internal.simd;

import org.jspecify.annotations.NullMarked;
