package org.clmd.examples.internal;

import java.util.Random;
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
  private static final double MASS = 95;
  private static final double VISCOUS = 200;
  private static final double COULOMB = 20;

  private Axis() {}

  /** Records the position, in steps of the quantum, under a held force of seeded sines. */
  public static Trajectories record(long seed, double quantum) {
    double[] waves = new Random(seed).doubles(16, 0.5, 12).toArray();
    double[] times = new double[SAMPLES];
    double[][] positions = new double[SAMPLES][1];
    double[][] forces = new double[SAMPLES][1];
    double h = STEP / SUBSTEPS;
    double x = 0;
    double v = 0;
    for (int k = 0; k < SAMPLES; k++) {
      double t = k * STEP;
      times[k] = t;
      forces[k][0] =
          IntStream.range(0, 8).mapToDouble(i -> 25 * Math.sin(waves[i] * t + waves[8 + i])).sum();
      positions[k][0] = quantum * Math.rint(x / quantum);
      for (int i = 0; i < SUBSTEPS; i++) {
        double free = v + h * (forces[k][0] - VISCOUS * v) / MASS;
        v = Math.copySign(Math.max(0, Math.abs(free) - h * COULOMB / MASS), free);
        x += h * v;
      }
    }
    return Trajectories.of(Trajectory.of(times, positions, forces)).withHold();
  }
}
