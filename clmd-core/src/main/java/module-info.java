/** Estimators, models, prediction, analysis and the pure-Java backend. */
@SuppressWarnings("module") // The modules that it exports its internals to are built later.
module org.clmd.core {
  requires transitive org.clmd.api;
  requires transitive org.clmd.kernels;
  requires transitive org.clmd.quadrature;
  requires commons.math3;
  requires ejml.core;
  requires ejml.ddense;
  requires jdk.management;
  requires static jdk.incubator.vector;

  exports org.clmd.core;
  exports org.clmd.core.control;
  exports org.clmd.core.model;
  exports org.clmd.core.internal.door to
      org.clmd.io;

  provides org.clmd.api.BackendProvider with
      org.clmd.core.internal.backend.JavaBackendProvider;
}
