/** JMH benchmarks, and the comparisons behind the figures in docs/. */
@NullMarked
package org.clmd.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
