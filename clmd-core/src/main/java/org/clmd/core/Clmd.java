package org.clmd.core;

import org.clmd.api.InvalidInputException;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.auto.AutoSettings;
import org.clmd.core.internal.clean.Positions;
import org.clmd.core.internal.paper.Algorithm;
import org.clmd.core.internal.paper.PaperSettings;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.ScldmdModel;

/**
 * Learns dx/dt = f(x) + g(x) u from trajectories.
 *
 * <pre>{@code
 * AutoModel model = Clmd.fit(data);
 * Prediction path = model.closeLoop(Feedback.linear(gain)).predict(x0, 10, 0.1);
 * }</pre>
 */
public final class Clmd {
  private Clmd() {}

  /** Fits with every setting chosen from the data; short for {@code auto().fit(data)}. */
  public static AutoModel fit(Trajectories data) {
    return auto().fit(data);
  }

  /** Returns the automatic estimator, which needs no tuning and grows linearly with the data. */
  public static AutoEstimator auto() {
    return new AutoEstimator(new AutoSettings());
  }

  /** Returns the estimator for singular control Liouville DMD, the paper's Algorithm 1. */
  public static PaperEstimator<ScldmdModel> scldmd() {
    return new PaperEstimator<>(Algorithm.SCLDMD, new PaperSettings());
  }

  /** Returns the estimator for control Liouville DMD, the paper's Algorithm 2. */
  public static PaperEstimator<CldmdModel> cldmd() {
    return new PaperEstimator<>(Algorithm.CLDMD, new PaperSettings());
  }

  /**
   * Takes the states as positions, and appends their velocities as {@code name_dot}. Each position
   * of each run is smoothed as its own noise and quantisation call for, and runs are split at gaps.
   * A model from the automatic estimator then knows that d(position)/dt is the velocity.
   *
   * @throws InvalidInputException if the data have velocities already
   */
  public static Trajectories secondOrder(Trajectories positions) {
    return Positions.withVelocities(positions);
  }
}
