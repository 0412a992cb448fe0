package org.clmd.core.internal.judge;

import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;

/**
 * An estimate with its score.
 *
 * @param fittedNoise the noise levels of highest likelihood, which the estimate's own need not be
 * @param refined whether the estimate comes from refinement, and not straight from the integrals
 */
public record Candidate(Estimate estimate, Score score, NoiseLevels fittedNoise, boolean refined) {
  public Structure structure() {
    return estimate.structure();
  }

  /** Returns whether it was refined by simulation, after likelihood. */
  public boolean simulated() {
    return refined && !estimate.noise().equals(fittedNoise);
  }

  /** Returns the estimate as a start for another. */
  public Estimate start() {
    return estimate.withNoise(fittedNoise);
  }

  /** Returns the richer candidate if it wins by a worthwhile margin, or else this one. */
  public Candidate unlessBeatenBy(Candidate richer) {
    return richer.score.beats(score, Score.WORTHWHILE) ? richer : this;
  }

  /** Returns the one of two equally rich candidates that did better. */
  public Candidate or(Candidate other) {
    return other.score.loss() < score.loss() ? other : this;
  }
}
