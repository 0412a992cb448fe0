package org.clmd.core.internal.backend;

import org.clmd.api.BackendProvider;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.core.internal.simd.SimdChoice;

/** Offers the pure-Java backend as {@code java}. */
public final class JavaBackendProvider implements BackendProvider {
  @Override
  public String name() {
    return "java";
  }

  @Override
  public String description() {
    return create().description();
  }

  @Override
  public LinearAlgebraBackend create() {
    return new JavaBackend(SimdChoice.CURRENT);
  }
}
