/**
 * Byte-level helpers that the command line and the Spark module share. Not part of the public API.
 */
@NullMarked
package org.clmd.io.internal;

import org.jspecify.annotations.NullMarked;
