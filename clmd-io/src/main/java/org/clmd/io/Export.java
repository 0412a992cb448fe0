package org.clmd.io;

import java.nio.file.Path;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Profile;
import org.clmd.core.control.StateEstimator;
import org.clmd.core.model.Model;
import org.clmd.io.internal.door.AtomicFile;
import org.clmd.io.internal.export.CSource;
import org.clmd.io.internal.export.MatlabSource;
import org.clmd.io.internal.export.PythonSource;

/**
 * Writes a model's f(x) + g(x) u as source code that needs nothing of clmd, with its angles and
 * input curves. A model with dead time, or with states that are not measured, also gets its output
 * map and its {@link StateEstimator}, which delays the inputs.
 */
public enum Export {
  /**
   * One C99 file, using only math.h: {@code void clmd_dynamics(const double *x, const double *u,
   * double *dx)}.
   */
  C,
  /** A module that uses NumPy: {@code clmd_dynamics(x, u)} returns dx. */
  PYTHON,
  /** A MATLAB or Octave function file, called by its file's name: {@code dx = name(x, u)}. */
  MATLAB;

  /**
   * Returns the source code, in ASCII.
   *
   * @throws InvalidInputException naming a kernel that is not a {@link Profile} of built-in
   *     operations
   */
  public String source(Model model) {
    return source(model, "clmd_dynamics");
  }

  /** Writes {@link #source} to a file, atomically. */
  public void write(Model model, Path path) {
    String stem = String.valueOf(path.getFileName()).replaceFirst("\\.m$", "");
    AtomicFile.write(
        path, source(model, stem.matches("[A-Za-z]\\w{0,62}") ? stem : "clmd_dynamics"));
  }

  private String source(Model model, String matlabName) {
    return switch (this) {
      case C -> CSource.of(model);
      case PYTHON -> PythonSource.of(model);
      case MATLAB -> MatlabSource.of(model, matlabName);
    };
  }
}
