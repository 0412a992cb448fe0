/**
 * Judging a model against records, and judging and designing controllers with it. Everything here
 * works on any {@link org.clmd.core.model.Plant}, and is immutable and safe to share between
 * threads.
 */
@NullMarked
package org.clmd.core.control;

import org.jspecify.annotations.NullMarked;
