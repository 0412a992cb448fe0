/** Service providers. Not part of the public API. */
@NullMarked
package org.clmd.kernels.internal;

import org.jspecify.annotations.NullMarked;
