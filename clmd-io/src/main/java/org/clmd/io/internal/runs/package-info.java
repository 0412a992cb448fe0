/** From a table's rows to trajectories: joins signals, mends clocks and fills blank cells. */
@NullMarked
package org.clmd.io.internal.runs;

import org.jspecify.annotations.NullMarked;
