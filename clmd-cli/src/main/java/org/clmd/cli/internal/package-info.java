/** One class for each command, and the options that they share. */
@NullMarked
package org.clmd.cli.internal;

import org.jspecify.annotations.NullMarked;
