/** All that clmd's other modules may use of this one beyond its public API. */
@NullMarked
package org.clmd.io.internal.door;

import org.jspecify.annotations.NullMarked;
