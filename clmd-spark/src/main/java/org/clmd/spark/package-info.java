/** The fit on an Apache Spark cluster. */
@NullMarked
package org.clmd.spark;

import org.jspecify.annotations.NullMarked;
