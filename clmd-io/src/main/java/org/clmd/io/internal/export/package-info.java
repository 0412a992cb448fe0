/** A model as source code: one class for each language. */
@NullMarked
package org.clmd.io.internal.export;

import org.jspecify.annotations.NullMarked;
