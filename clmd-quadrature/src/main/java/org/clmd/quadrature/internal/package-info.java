/** Service providers. Not part of the public API. */
@NullMarked
package org.clmd.quadrature.internal;

import org.jspecify.annotations.NullMarked;
