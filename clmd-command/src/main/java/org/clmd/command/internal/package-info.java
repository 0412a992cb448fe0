/** What every entry point shares: options, the terminal and the rule on outputs. */
@NullMarked
package org.clmd.command.internal;

import org.jspecify.annotations.NullMarked;
