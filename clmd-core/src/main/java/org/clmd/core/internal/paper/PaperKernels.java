package org.clmd.core.internal.paper;

import java.util.List;
import org.clmd.api.Kernel;
import org.clmd.api.Plugins;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.field.Archive;

/** The paper's three kernels: K̃_r, K and K̃_d. */
record PaperKernels(Kernel range, VectorKernel control, Kernel domain) {
  /** Returns the one kernel in every role. */
  static PaperKernels of(Kernel kernel) {
    return new PaperKernels(kernel, Plugins.vectorKernel("diagonal", List.of(kernel)), kernel);
  }

  ControlSpace space(Occupations data) {
    return ControlSpace.of(control, data.controlled().weights().columns());
  }

  void write(Archive archive) {
    archive.put("range", Archive.spec(range.spec(), "range kernel"));
    archive.put("domain", Archive.spec(domain.spec(), "domain kernel"));
    archive.put("control", Archive.spec(control.spec(), "control kernel"));
    archive.put(
        "controlParts",
        control.kernels().stream().map(k -> Archive.spec(k.spec(), "control kernel")).toList());
  }

  static PaperKernels read(Archive archive) {
    return new PaperKernels(
        Plugins.kernel(archive.text("range")),
        Plugins.vectorKernel(
            archive.text("control"),
            archive.texts("controlParts").stream().map(Plugins::kernel).toList()),
        Plugins.kernel(archive.text("domain")));
  }
}
