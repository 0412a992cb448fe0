/** The built-in scalar and vector kernels. All are immutable, vectorised and can be saved. */
@NullMarked
package org.clmd.kernels;

import org.jspecify.annotations.NullMarked;
