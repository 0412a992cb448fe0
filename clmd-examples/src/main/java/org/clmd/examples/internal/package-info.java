/**
 * Benchmark plants and the paper's experiments, for the command line's demos and the benchmarks.
 * Not part of the public API: copy from it freely, but do not depend on it.
 */
@NullMarked
package org.clmd.examples.internal;

import org.jspecify.annotations.NullMarked;
