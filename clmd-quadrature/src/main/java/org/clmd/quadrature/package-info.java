/** The built-in quadrature rules. All take irregular samples, from two upwards. */
@NullMarked
package org.clmd.quadrature;

import org.jspecify.annotations.NullMarked;
