package org.clmd.core.internal.judge;

import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;

/**
 * An estimate with its score.
 *
 * @param fittedNoise the noise levels of highest likelihood, which the estimate's own need not be
 * @param refined whether the estimate comes from refinement, and not straight from the integrals
 */
public record Candidate(Estimate estimate, Score score, NoiseLevels fittedNoise, boolean refined) {
  /** A polynomial that leaves less than this is taken for the plant's law. */
  public static final double POLYNOMIAL_LAW = 0.05;

  /**
   * Such a law holds beyond the data, where a kernel fades; so kernels that replace it must save
   * this much.
   */
  public static final double OVER_POLYNOMIAL = 0.25;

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

  /** Returns whether this candidate wins over a simpler one by a worthwhile margin. */
  public boolean beats(Candidate simpler) {
    boolean dropsLaw =
        simpler.score.error() < POLYNOMIAL_LAW
            && simpler.hasPowers()
            && !hasPowers()
            && !structure().kernels().isEmpty();
    return score.beats(simpler.score, dropsLaw ? OVER_POLYNOMIAL : Score.WORTHWHILE);
  }

  private boolean hasPowers() {
    return structure().equations().stream()
        .flatMap(equation -> equation.terms().stream())
        .anyMatch(term -> term.block() instanceof Monomial && !term.isLinear());
  }

  /** Returns the richer candidate if it wins by a worthwhile margin, or else this one. */
  public Candidate unlessBeatenBy(Candidate richer) {
    return richer.beats(this) ? richer : this;
  }

  /** Returns the one of two equally rich candidates that did better. */
  public Candidate or(Candidate other) {
    return other.score.loss() < score.loss() ? other : this;
  }
}
