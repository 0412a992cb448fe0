import org.clmd.quadrature.internal.QuadratureProviders;

/** The built-in quadrature rules. */
module org.clmd.quadrature {
  requires transitive org.clmd.api;

  exports org.clmd.quadrature;

  provides org.clmd.api.QuadratureProvider with
      QuadratureProviders.Trapezoid,
      QuadratureProviders.Simpson,
      QuadratureProviders.Lagrange;
}
