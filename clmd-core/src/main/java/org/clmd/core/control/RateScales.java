package org.clmd.core.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Plant;

/** How fast each state of a plant usually moves, against which small rates are judged. */
final class RateScales {
  private static final int SAMPLES = 128;

  private RateScales() {}

  /**
   * Returns the RMS rate of each state over the data, or at x if there are none, under typical
   * inputs.
   */
  static double[] of(Plant plant, double[] x) {
    Coverage coverage = plant.coverage();
    double[] inputs = coverage.inputScales();
    double[][] samples = coverage.samples();
    List<double[]> states =
        new ArrayList<>(Arrays.asList(samples).subList(0, Math.min(SAMPLES, samples.length)));
    for (int i = 0; samples.length == 0 && i < x.length; i++) {
      states.add(x.clone());
      states.get(i)[i] += 1;
    }
    double[] squares = new double[x.length];
    for (double[] state : states) {
      double[] f = plant.drift(state);
      double[][] g = plant.inputMatrix(state);
      for (int i = 0; i < x.length; i++) {
        squares[i] += f[i] * f[i];
        for (int j = 0; j < inputs.length; j++) {
          squares[i] += Math.pow(g[i][j] * inputs[j], 2);
        }
      }
    }
    return Arrays.stream(squares)
        .map(sum -> sum > 0 ? Math.sqrt(sum / states.size()) : 1)
        .toArray();
  }
}
