package org.clmd.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.Clmd;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Feedback;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The arm is nearly a polynomial, its speeds span a turn, and its noise is near the quadrature's
 * error. None of those may end the search early.
 */
class NoisyArmTest {
  @ParameterizedTest
  @CsvSource({"0, 0.001, 1.5e-3", "3, 0.01, 6.2e-3"})
  void theFieldIsAsGoodAsTheNoiseAllows(long seed, double noise, double tolerance) {
    Random random = new Random(~seed);
    Trajectories clean =
        new Recorder(Plants.TWO_LINK, 0.5, 0.025, 1, 3)
            .record(Recorder.halton(225, 1, 1, 1, 1), seed);
    double[] levels = IntStream.range(0, 4).mapToDouble(i -> noise * deviation(clean, i)).toArray();
    AutoModel model =
        Clmd.fit(
            Trajectories.of(clean.list().stream().map(run -> noisy(run, levels, random)).toList()));
    assertThat(model.warnings()).noneMatch(warning -> warning.contains("--angle"));
    Feedback law = Feedback.linear(new double[] {-1, -1, 0, 0}, new double[] {-1, -1, 0, 0});
    double[] errors =
        Experiment.fieldErrors(
            model, Plants.TWO_LINK, law, Recorder.halton(200, 0.66, 0.66, 0.66, 0.66));
    assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(tolerance);
  }

  private static double deviation(Trajectories data, int i) {
    return new StandardDeviation(false)
        .evaluate(
            data.list().stream()
                .flatMapToDouble(
                    run -> IntStream.range(0, run.size()).mapToDouble(k -> run.state(k, i)))
                .toArray());
  }

  private static Trajectory noisy(Trajectory run, double[] levels, Random random) {
    Matrix states = Matrix.zeros(run.size(), 4);
    Arrays.setAll(
        states.data(), e -> run.state(e / 4, e % 4) + levels[e % 4] * random.nextGaussian());
    return run.withStates(states);
  }
}
