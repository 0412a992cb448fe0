/** The paper's two methods, SCLDMD and CLDMD. Not part of the public API. */
@NullMarked
package org.clmd.core.internal.paper;

import org.jspecify.annotations.NullMarked;
