/** Text, spreadsheet and MAT files, each as a {@code Table}. Not part of the public API. */
@NullMarked
package org.clmd.io.internal.table;

import org.jspecify.annotations.NullMarked;
