package org.clmd.core.internal.paper;

import java.util.function.Supplier;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.StateFunction;

/**
 * All that the paper's methods learn before any feedback law is known.
 *
 * @param alpha G_β⁺ Dᵀ, M × n: the coefficients of [f g]
 * @param changes M × n: the integral along each trajectory, under its recorded input, of the [f g]
 *     that closed loops use
 * @param atSamples P × m·n: that g at every sample
 * @param how a note on the settings, for the summary
 */
record Solution(
    Occupations data,
    PaperKernels kernels,
    GramInverse range,
    GramInverse control,
    Matrix alpha,
    Matrix changes,
    Matrix atSamples,
    String how) {
  /** Checks the control kernel now, and returns the means to build [f g]. */
  Supplier<StateFunction> columns() {
    ControlSpace space = kernels.space(data);
    return () -> space.combine(data.controlled(), alpha);
  }

  void write(Archive archive) {
    data.write(archive.in("samples"));
    kernels.write(archive.in("kernels"), data);
    range.write(archive.in("rangeGram"));
    control.write(archive.in("controlGram"));
    archive.put("alpha", alpha);
    archive.put("changes", changes);
    archive.put("atSamples", atSamples);
    archive.put("how", how);
  }

  static Solution read(Archive archive, Signals signals, LinearAlgebraBackend backend) {
    Occupations data = Occupations.read(archive.in("samples"), signals);
    int n = signals.stateCount();
    return new Solution(
        data,
        PaperKernels.read(archive.in("kernels"), data),
        GramInverse.read(archive.in("rangeGram"), data.count(), backend),
        GramInverse.read(archive.in("controlGram"), data.count(), backend),
        archive.matrix("alpha", data.count(), n),
        archive.matrix("changes", data.count(), n),
        archive.matrix("atSamples", data.points().rows(), n * signals.inputCount()),
        archive.text("how"));
  }
}
