/**
 * The backends {@code nd4j} and {@code lapack}. They are reached by name, through {@link
 * org.clmd.api.Plugins}.
 */
@NullMarked
package org.clmd.nd4j.internal;

import org.jspecify.annotations.NullMarked;
