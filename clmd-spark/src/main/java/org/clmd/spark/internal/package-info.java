/** Moves rows and results between tasks. All numerics are the core's. */
@NullMarked
package org.clmd.spark.internal;

import org.jspecify.annotations.NullMarked;
