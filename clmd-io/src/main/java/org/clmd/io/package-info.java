/**
 * Data files in, model files in and out, laws from text, and exports.
 *
 * <p>Everything here is immutable and safe to share between threads. Any file that cannot be read
 * or written throws {@link org.clmd.api.InvalidInputException}, which names it and the cause.
 */
@NullMarked
package org.clmd.io;

import org.jspecify.annotations.NullMarked;
