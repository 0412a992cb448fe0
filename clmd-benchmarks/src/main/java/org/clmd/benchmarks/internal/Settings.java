package org.clmd.benchmarks.internal;

import java.util.Arrays;
import org.clmd.api.Kernel;
import org.clmd.api.Plugins;
import org.clmd.api.Profile;
import org.clmd.api.RadialKernel;
import org.clmd.api.Signals;
import org.clmd.core.Clmd;
import org.clmd.core.PaperEstimator;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.ScldmdModel;

/** The widths of SCLDMD's two kernels and its ridge, as the baseline takes them. */
record Settings(double range, double control, double ridge) {
  static final Settings DUFFING = new Settings(5, 6, 0);
  static final Settings TWO_LINK = new Settings(5, 10, 1e-3);

  /** Returns the baseline's law, which is −(x1 + x2) on every input. */
  static Feedback law(Signals signals) {
    double[][] gain = new double[signals.inputCount()][signals.stateCount()];
    for (double[] row : gain) {
      Arrays.fill(row, 0, Math.min(2, row.length), -1);
    }
    return Feedback.linear(gain);
  }

  /**
   * Returns a kernel by its spec, or by its name alone at this width; {@code multiquadric} and
   * {@code quadratic} are plug-ins, (1 + ‖x − y‖² / ρ) to the powers −0.5 and −1.7.
   */
  static Kernel kernel(String name, double width) {
    return switch (name) {
      case "multiquadric" -> power(width, -0.5);
      case "quadratic" -> power(width, -1.7);
      default -> Plugins.kernel(name.matches("[\\w-]+") ? name + ":" + width : name);
    };
  }

  private static RadialKernel power(double width, double exponent) {
    Profile profile = Profile.argument().times(1 / width).plus(1).power(exponent);
    return () -> profile;
  }

  PaperEstimator<ScldmdModel> estimator(String kernel) {
    return Clmd.scldmd()
        .rangeKernel(kernel(kernel, range))
        .controlKernel(kernel(kernel, control))
        .ridge(ridge);
  }
}
