/** The plug-in interfaces, value types and exceptions of clmd. */
module org.clmd.api {
  requires static transitive org.jspecify;

  exports org.clmd.api;

  uses org.clmd.api.BackendProvider;
  uses org.clmd.api.KernelProvider;
  uses org.clmd.api.QuadratureProvider;
  uses org.clmd.api.VectorKernelProvider;
}
