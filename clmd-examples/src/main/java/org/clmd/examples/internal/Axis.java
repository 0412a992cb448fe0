package org.clmd.examples.internal;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;

/**
 * A positioning axis: a 95 kg carriage with viscous and Coulomb friction, and an encoder read at 1
 * kHz.
 */
public final class Axis {
  private static final int SAMPLES = 20_000;
  private static final double STEP = 1e-3;
  private static final int SUBSTEPS = 20;
  public static final double MASS = 95;
  private static final double VISCOUS = 200;
  private static final double COULOMB = 20;

  /** The repeated motion's length, and a controller of 20 rad/s with its derivative's filter. */
  private static final double CYCLE = 4;

  private static final double STIFFNESS = 400 * MASS;
  private static final double DAMPING = 28 * MASS;
  private static final double FILTER = 5e-3;

  private Axis() {}

  /** Records the position, in steps of the quantum, under a held force of seeded sines. */
  public static Trajectories record(long seed, double quantum) {
    double[] waves = new Random(seed).doubles(16, 0.5, 12).toArray();
    return record(
        quantum,
        (t, position) ->
            IntStream.range(0, 8)
                .mapToDouble(i -> 25 * Math.sin(waves[i] * t + waves[8 + i]))
                .sum());
  }

  /** Records five repeats of one motion, under a sampled PD controller. */
  public static Trajectories repeated(double quantum) {
    double[] lagged = {0};
    return record(
        quantum,
        (t, position) -> {
          double phase = 2 * Math.PI * t / CYCLE;
          double error = 0.15 * (1 - Math.cos(phase)) + 0.05 * (1 - Math.cos(3 * phase)) - position;
          double slope = (error - lagged[0]) / FILTER;
          lagged[0] += STEP * slope;
          return STIFFNESS * error + DAMPING * slope;
        });
  }

  private static Trajectories record(double quantum, DoubleBinaryOperator force) {
    double[] times = new double[SAMPLES];
    double[][] positions = new double[SAMPLES][1];
    double[][] forces = new double[SAMPLES][1];
    double h = STEP / SUBSTEPS;
    double x = 0;
    double v = 0;
    for (int k = 0; k < SAMPLES; k++) {
      double t = k * STEP;
      times[k] = t;
      positions[k][0] = quantum * Math.rint(x / quantum);
      forces[k][0] = force.applyAsDouble(t, positions[k][0]);
      for (int i = 0; i < SUBSTEPS; i++) {
        double free = v + h * (forces[k][0] - VISCOUS * v) / MASS;
        v = Math.copySign(Math.max(0, Math.abs(free) - h * COULOMB / MASS), free);
        x += h * v;
      }
    }
    return Trajectories.of(Trajectory.of(times, positions, forces)).withHold();
  }
}
