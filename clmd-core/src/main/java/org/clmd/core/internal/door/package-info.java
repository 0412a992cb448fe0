/** All that clmd's other modules may use of the core beyond its public API. */
@NullMarked
package org.clmd.core.internal.door;

import org.jspecify.annotations.NullMarked;
