/** The plug-in interfaces, value types and exceptions of clmd. */
@SuppressWarnings("module") // The module that it exports its door to is built later.
module org.clmd.api {
  requires static transitive org.jspecify;

  exports org.clmd.api;
  exports org.clmd.api.internal.door to
      org.clmd.quadrature;

  uses org.clmd.api.BackendProvider;
  uses org.clmd.api.KernelProvider;
  uses org.clmd.api.QuadratureProvider;
  uses org.clmd.api.VectorKernelProvider;
}
