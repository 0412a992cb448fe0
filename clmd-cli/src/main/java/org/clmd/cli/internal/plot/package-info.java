/** Charts of results, drawn without a display. */
@NullMarked
package org.clmd.cli.internal.plot;

import org.jspecify.annotations.NullMarked;
