/** Files of named arrays, as MATLAB and NumPy write them, seen as tables. */
@NullMarked
package org.clmd.io.internal.array;

import org.jspecify.annotations.NullMarked;
