package org.clmd.core.internal.judge;

import java.util.Arrays;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.refine.Refiner;

/** Refines starting estimates and scores them, on one sample of a log. */
public final class Trials {
  /** A free run within this factor of the sensors' noise has nothing left to gain. */
  private static final double NOISE_FLOOR = 1.15;

  private final Refiner refiner;
  private final Judge judge;

  public Trials(Refiner refiner, Judge judge) {
    this.refiner = refiner;
    this.judge = judge;
  }

  public Refiner refiner() {
    return refiner;
  }

  public Judge judge() {
    return judge;
  }

  /**
   * Refines by likelihood, which is best if the structure is right and serves any disturbance; then
   * by simulation, which is best if it is not. The free runs decide between the two.
   */
  public Candidate attempt(Estimate start, int steps) {
    Estimate likely = refiner.byLikelihood(start, steps).estimate();
    Candidate first = score(likely, likely.noise());
    Score score = first.score();
    if (Arrays.stream(score.scored())
        .allMatch(o -> score.rmse(o) < NOISE_FLOOR * Math.sqrt(likely.noise().sensors()[o]))) {
      return first;
    }
    return first.or(simulate(likely, likely.noise(), steps));
  }

  /** Refines by simulation alone, and passes the fitted noise on. */
  public Candidate simulate(Estimate start, NoiseLevels fittedNoise, int steps) {
    return score(refiner.bySimulation(start, judge.horizon(), steps).estimate(), fittedNoise);
  }

  public Candidate score(Estimate refined, NoiseLevels fittedNoise) {
    return new Candidate(
        refined, judge.score(refined, refiner.leavingOut(refined)), fittedNoise, true);
  }
}
