package org.clmd.core.internal.propose;

import org.clmd.api.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * What the user has fixed of a model's kernels.
 *
 * @param lengths one for each state, or one for all
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Choices(
    @Nullable Kernel kernel,
    @Nullable Integer rank,
    double @Nullable [] lengths,
    @Nullable Double ridge) {
  public static final Choices NONE = new Choices(null, null, null, null);

  /** Returns whether the ladder may try structures other than one kernel of all the states. */
  public boolean isOpen() {
    return kernel == null && rank == null && lengths == null;
  }

  /** Returns whether the user has asked for one structure, which then need not win. */
  public boolean isBinding() {
    return rank != null || lengths != null;
  }
}
