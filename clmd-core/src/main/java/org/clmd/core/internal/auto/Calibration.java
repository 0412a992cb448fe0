package org.clmd.core.internal.auto;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/**
 * How much wider than the posterior a model's draws must be. The posterior takes the structure for
 * true and the errors for white. So the draws are widened until they stray from the model as far as
 * the model strayed from the data that were left out.
 */
final class Calibration {
  /**
   * Even a model that misses nothing had its structure chosen on the data that it was fitted to.
   */
  static final double LEAST = 2;

  /** Beyond this, draws are no longer neighbours of the model. */
  private static final double MOST = 30;

  /**
   * A true model misses by up to this many times the noise, since its runs start from noisy data.
   */
  private static final double NOISE_ALLOWANCE = 5;

  // Enough runs for a factor that is good to about a tenth.
  static final int DRAWS = 48;
  private static final int STARTS = 12;
  private static final int STEPS = 20;

  private static final Integration INTEGRATION =
      Integration.defaults().tolerance(1e-7).bound(5).maxEvaluations(20_000);

  private Calibration() {}

  /** Takes draws from the posterior as it stands. */
  static double widening(Plant model, Assessment assessment, List<Plant> draws) {
    double[] misfit = misfit(model, assessment);
    if (Arrays.stream(misfit).allMatch(value -> value == 0) || !(assessment.horizon() > 0)) {
      return LEAST;
    }
    double[] spread = spread(model, draws, assessment.horizon());
    double needed =
        IntStream.range(0, misfit.length)
            .filter(o -> spread[o] > 0)
            .mapToDouble(o -> misfit[o] / spread[o])
            .average()
            .orElse(0);
    return Math.min(MOST, Math.sqrt(LEAST * LEAST + needed));
  }

  /** Returns each output's mean square error on the data left out, less what noise explains. */
  private static double[] misfit(Plant model, Assessment assessment) {
    double[][] states = model.coverage().samples();
    double[][] inputs = model.coverage().inputSamples();
    List<double[]> outputs =
        IntStream.range(0, states.length)
            .mapToObj(k -> model.output(states[k], inputs[k]))
            .toList();
    return Dense.tabulate(
        model.outputs().size(),
        o -> {
          double share =
              1 - assessment.fitPercent().getOrDefault(model.outputs().get(o), 100.0) / 100;
          double variance = StatUtils.variance(outputs.stream().mapToDouble(y -> y[o]).toArray());
          double noise = model.noise().map(known -> known.sensors()[o][o]).orElse(0.0);
          return Math.max(0, share * share * variance - NOISE_ALLOWANCE * NOISE_ALLOWANCE * noise);
        });
  }

  /**
   * Returns each output's mean square distance of the draws from the model, in free runs from
   * recorded states under their inputs. The model no longer has the log's own runs.
   */
  private static double[] spread(Plant model, List<Plant> draws, double horizon) {
    Coverage coverage = model.coverage();
    double[][] states = coverage.samples();
    double[][] inputs = coverage.inputSamples();
    double[] squares = new double[model.outputs().size()];
    int count = 0;
    for (int start = 0; start < STARTS; start++) {
      int sample = start * states.length / STARTS;
      Feedback steady = y -> inputs[sample].clone();
      Prediction own =
          model
              .closeLoop(steady)
              .predict(
                  states[sample], Dense.tabulate(STEPS + 1, k -> horizon * k / STEPS), INTEGRATION);
      long inside =
          IntStream.range(0, own.size())
              .takeWhile(k -> k < 2 || coverage.contains(own.state(k)))
              .count();
      double[] times = Arrays.copyOf(own.times(), (int) inside);
      for (Plant draw : draws) {
        Prediction path = draw.closeLoop(steady).predict(states[sample], times, INTEGRATION);
        for (int k = 1; k < path.size(); k++, count++) {
          double[] gap = Linear.sum(path.reading(k), -1, own.reading(k));
          Arrays.setAll(squares, o -> squares[o] + gap[o] * gap[o]);
        }
      }
    }
    int total = Math.max(1, count);
    return Arrays.stream(squares).map(sum -> sum / total).toArray();
  }
}
