package org.clmd.core.internal.paper;

import java.util.function.Supplier;
import java.util.stream.Stream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.StateFunction;
import org.clmd.core.model.GramMethod;

/**
 * All that the paper's methods learn before any feedback law is known.
 *
 * @param alpha G_β⁺ Dᵀ, M × n: the coefficients of [f g]
 * @param changes M × n: the integral along each trajectory, under its recorded input, of the [f g]
 *     that closed loops use
 * @param atSamples P × m·n: that g at every sample
 */
record Solution(
    Occupations data,
    PaperKernels kernels,
    GramInverse range,
    GramInverse control,
    Matrix alpha,
    Matrix changes,
    Matrix atSamples,
    Notes notes) {
  /**
   * How the fit went about it.
   *
   * @param how a line on the settings, for the summary
   * @param gram how it was asked to form its matrices, which holds for the spectra too
   * @param sums a line on how it did form them, and why; empty in a file of release 1.0.0
   */
  record Notes(String how, GramMethod gram, String sums) {
    void write(Archive archive) {
      archive.put("how", how);
      archive.put("gram", gram.name());
      archive.put("sums", sums);
    }

    static Notes read(Archive archive) {
      if (!archive.has("gram")) {
        return new Notes(archive.text("how"), GramMethod.AUTO, "");
      }
      String gram = archive.text("gram");
      archive.require("gram", Stream.of(GramMethod.values()).anyMatch(m -> m.name().equals(gram)));
      return new Notes(archive.text("how"), GramMethod.valueOf(gram), archive.text("sums"));
    }
  }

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
    notes.write(archive);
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
        Notes.read(archive));
  }
}
