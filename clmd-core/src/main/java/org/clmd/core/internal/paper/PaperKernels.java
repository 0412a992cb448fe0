package org.clmd.core.internal.paper;

import java.util.List;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Definiteness;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Specs;

/** The paper's three kernels: K̃_r, K and K̃_d. */
record PaperKernels(Kernel range, VectorKernel control, Kernel domain) {
  /** Returns the one kernel in every role. */
  static PaperKernels of(Kernel kernel) {
    return new PaperKernels(kernel, Plugins.vectorKernel("diagonal", List.of(kernel)), kernel);
  }

  ControlSpace space(Occupations data) {
    return ControlSpace.of(control, data.points().columns(), data.channels());
  }

  /** Refuses kernels that are not positive semidefinite on the data. */
  void check(Occupations data) {
    Definiteness.require(range, data.points());
    if (!domain.equals(range)) {
      Definiteness.require(domain, data.points());
    }
    Definiteness.require(control, data.channels(), data.points());
  }

  void write(Archive archive, Occupations data) {
    Matrix points = data.points();
    archive.put("range", Specs.store(range, points, archive.in("range")));
    archive.put("domain", Specs.store(domain, points, archive.in("domain")));
    Specs.put(archive, "control", control, data.channels(), points);
  }

  static PaperKernels read(Archive archive, Occupations data) {
    Matrix points = data.points();
    return new PaperKernels(
        Specs.kernel(archive.text("range"), points, archive.in("range")),
        Specs.vectorKernel(archive, "control", data.channels(), points),
        Specs.kernel(archive.text("domain"), points, archive.in("domain")));
  }
}
