/** The pure-Java backend. Not part of the public API. */
@NullMarked
package org.clmd.core.internal.backend;

import org.jspecify.annotations.NullMarked;
