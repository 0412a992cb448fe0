/**
 * The plug-in interfaces and the values that cross them.
 *
 * <p>Throughout, n is the number of states, m of inputs, M of trajectories and P of samples. Types
 * are immutable and safe to share between threads unless they say otherwise, and plug-ins must be.
 */
@NullMarked
package org.clmd.api;

import org.jspecify.annotations.NullMarked;
