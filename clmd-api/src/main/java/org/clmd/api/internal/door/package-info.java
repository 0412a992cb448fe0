/**
 * What the built-in rules share with the default of their interface. Not part of the public API.
 */
@NullMarked
package org.clmd.api.internal.door;

import org.jspecify.annotations.NullMarked;
