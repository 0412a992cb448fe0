/**
 * Small numerical tools and argument checks that the other packages share. Not part of the public
 * API.
 */
@NullMarked
package org.clmd.core.internal.algebra;

import org.jspecify.annotations.NullMarked;
