/** The command line. Its promise is its commands and outputs, in docs/cli.md, not these classes. */
@NullMarked
package org.clmd.cli;

import org.jspecify.annotations.NullMarked;
