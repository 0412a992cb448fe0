package org.clmd.core.internal.judge;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.refine.Refiner;

/** Refines starting estimates and scores them, on one sample of a log. */
public final class Trials {
  /** A free run within this factor of the sensors' noise has nothing left to gain. */
  private static final double NOISE_FLOOR = 1.15;

  /** Further steps mostly move the noise levels. */
  private static final int LIKELIHOOD_STEPS = 10;

  /** The groups of folds that a confirmation leaves out in turn. */
  private static final int GROUPS = 4;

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
    return lengthen(likeliest(start, steps), steps);
  }

  /** Refines by likelihood alone. */
  public Candidate likeliest(Estimate start, int steps) {
    Estimate likely = refiner.byLikelihood(start, Math.min(LIKELIHOOD_STEPS, steps)).estimate();
    return score(likely, likely.noise());
  }

  /** Goes on from there by simulation, if there is anything to gain. */
  public Candidate lengthen(Candidate likeliest, int steps) {
    Score score = likeliest.score();
    NoiseLevels noise = likeliest.fittedNoise();
    if (Arrays.stream(score.scored())
        .allMatch(o -> score.rmse(o) < NOISE_FLOOR * Math.sqrt(noise.sensors()[o]))) {
      return likeliest;
    }
    Candidate simulated = simulate(likeliest.estimate(), noise, steps);
    // A simulation can spend hidden states on mimicking a disturbance, so it must clearly win.
    return likeliest.structure().hidden()
        ? likeliest.unlessBeatenBy(simulated)
        : likeliest.or(simulated);
  }

  /** Refines by simulation alone, and passes the fitted noise on. */
  public Candidate simulate(Estimate start, NoiseLevels fittedNoise, int steps) {
    return score(refiner.bySimulation(start, judge.horizon(), steps).estimate(), fittedNoise);
  }

  /**
   * Scores a recipe by running it without each group of folds. One step from its estimate cannot
   * unlearn what many nonlinear steps have memorised.
   */
  public Candidate confirm(Candidate candidate, Function<Refiner, Estimate> recipe) {
    List<Refiner.LeftOut> byGroup =
        judge.execution.map(
            IntStream.range(0, GROUPS).boxed().toList(),
            group ->
                new Refiner.LeftOut(
                    recipe.apply(refiner.without(fold -> fold % GROUPS == group)), 1));
    return scored(
        candidate.estimate(),
        candidate.fittedNoise(),
        IntStream.range(0, judge.folds).mapToObj(fold -> byGroup.get(fold % GROUPS)).toList());
  }

  /**
   * Scores an estimate on the very data that it was fitted to, which only bounds its true score.
   */
  public Candidate inSample(Estimate refined, NoiseLevels fittedNoise) {
    return scored(
        refined, fittedNoise, Collections.nCopies(judge.folds, new Refiner.LeftOut(refined, 1)));
  }

  private Candidate scored(
      Estimate refined, NoiseLevels fittedNoise, List<Refiner.LeftOut> leavingOut) {
    return new Candidate(
        refined, judge.score(refined.withNoise(fittedNoise), leavingOut), fittedNoise, true);
  }

  public Candidate score(Estimate refined, NoiseLevels fittedNoise) {
    return scored(refined, fittedNoise, refiner.leavingOut(refined));
  }
}
