package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Execution;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.api.Plugins;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;

/**
 * Shapes one kernel for a rate's f and another for its g, by marginal likelihood. Lengths move by
 * Newton steps on parabolas, so a small change in the data makes a small change in them.
 */
final class KernelSearch {
  private static final int DRIFT = 0;
  private static final int INPUTS = 1;

  /** The most weights of a rate, which bounds the cost of a sample. */
  private static final int MAX_COLUMNS = 720;

  /** The most shapes to try, which bounds the cost of a plant with many states. */
  private static final int BUDGET = 160;

  private static final int MAX_ROUNDS = 3;

  /** Lengths are probed at twice and half their size. */
  private static final double PROBE = Math.log(2);

  /** More centres must cut the score by this for each equation: the RMS error by 1.5%. */
  private static final double GROWTH_PAYS = 0.03;

  /** Another sweep over both kernels follows one that cut the RMS error by a quarter. */
  private static final double SWEEP_PAYS = 0.6;

  /**
   * With a state fewer, rounding leaves a kernel fewer centres, so shorter lengths are tried too.
   */
  private static final double SHORTER = 0.6;

  /** Lengths, in standard deviations: of a short kernel, and of the trend beside one. */
  private static final double SHORT = 0.35;

  private static final double TREND = 2;

  private static final int MIN_RANK = 12;

  /** Beside a basis function this large, the standardised rates are lost in rounding. */
  private static final double HUGE = 1e6;

  private record Trial(List<KernelShape> shapes, boolean bilinear, Regression regression) {
    double score() {
      return regression.score();
    }

    List<KernelShape> with(int part, UnaryOperator<KernelShape> change) {
      List<KernelShape> changed = new ArrayList<>(shapes);
      changed.set(part, change.apply(shapes.get(part)));
      return changed;
    }
  }

  private final Regressor regressor;
  private final Matrix centres;
  private final Choices choices;
  private final Execution execution;
  private Trial best;
  private int tried;

  /** Scans one length for all the states, which is enough for a pilot. */
  KernelSearch(
      Regressor regressor,
      Regression linear,
      Matrix centres,
      Choices choices,
      Execution execution) {
    this.regressor = regressor;
    this.centres = centres;
    this.choices = choices;
    this.execution = execution;
    Frame frame = regressor.frame;
    int n = frame.states().size();
    double[] given = choices.lengths();
    KernelShape unit =
        new KernelShape(
            choices.kernel() != null ? choices.kernel() : Plugins.kernel("gaussian:1"),
            Dense.tabulate(
                n,
                i ->
                    !frame.varies(i)
                        ? KernelBlock.IGNORED
                        : given == null
                            ? 1
                            : Math.min(KernelBlock.IGNORED, given[i % given.length])),
            choices.rank() != null ? choices.rank() : Math.min(16 + 12 * n, 80));
    KernelShape none = unit.withRank(0);
    best = new Trial(List.of(none, none), true, linear);
    // A user's kernel has a width of its own, which may be far too narrow.
    double[] lengths =
        choices.kernel() == null ? new double[] {1.5, 4, 12} : new double[] {1.5, 4, 12, 36, 100};
    best =
        least(scan(unit, lengths).map(shape -> List.of(shape, none)).toList())
            .orElseThrow(
                () ->
                    new NumericalException(
                        "every candidate basis for "
                            + frame.signals().states().get(regressor.state)
                            + " overflows; widen the kernel or the length scales"));
    int inputs = frame.movingInputs().length;
    if (inputs > 0) {
      KernelShape gain =
          choices.rank() != null
              ? unit
              : unit.withRank(Math.min(12 + 6 * n, Math.max(8, 80 / inputs)));
      improve(
          scan(
                  gain,
                  2,
                  Math.max(6, Arrays.stream(best.shapes.get(DRIFT).lengths()).min().orElseThrow()))
              .map(shape -> best.with(INPUTS, s -> shape))
              .toList(),
          regressor.notable());
    }
  }

  private Stream<KernelShape> scan(KernelShape unit, double... lengths) {
    return choices.lengths() != null
        ? Stream.of(unit)
        : Arrays.stream(lengths).mapToObj(unit::stretched);
  }

  Regression best() {
    return best.regression;
  }

  /** Chooses the states that each kernel sees, its lengths, its family and its rank. */
  void finish() {
    for (int sweep = 0; choices.lengths() == null && sweep < MAX_ROUNDS; sweep++) {
      double before = best.score();
      for (int part = DRIFT; part <= INPUTS; part++) {
        dropStates(part);
        tuneLengths(part);
      }
      // Each kernel may have been standing in for what the other missed.
      if (before - best.score() < SWEEP_PAYS * regressor.count) {
        break;
      }
    }
    if (choices.kernel() == null && choices.lengths() == null && tryCorners()) {
      tuneLengths(DRIFT);
    }
    for (int part = DRIFT; choices.rank() == null && part <= INPUTS; part++) {
      resize(part);
    }
    if (choices.rank() == null) {
      improve(List.of(best.with(INPUTS, shape -> shape.withRank(0))), -regressor.notable());
      evaluate(best.shapes, false)
          .filter(trial -> trial.score() < best.score() + regressor.notable())
          .ifPresent(trial -> best = trial);
    }
  }

  /**
   * A short kernel fades just beyond the data, and the linear terms take over with a slope that
   * suits nothing there. A long one beside it carries the last trend on, as friction's must.
   */
  Regression withTrend(Regression regression) {
    KernelShape drift = best.shapes.get(DRIFT);
    if (!choices.isOpen()
        || Arrays.stream(drift.active()).noneMatch(i -> drift.lengths()[i] < SHORT)) {
      return regression;
    }
    KernelShape trend =
        new KernelShape(
            Plugins.kernel("matern:4,1.5"),
            Dense.tabulate(drift.lengths().length, i -> Math.max(TREND, drift.lengths()[i])),
            2 * MIN_RANK);
    Regression longer =
        regressor.fit(
            regression
                .rate()
                .plus(
                    List.of(
                        new Equation.Term(
                            trend.block(regressor.frame, centres), 0, Regressor.FIRST_FREE_GROUP))),
            regression);
    return longer.score() < regression.score() ? longer : regression;
  }

  /** Returns the best drift with a constant g. */
  Optional<Regression> withConstantGain() {
    return !best.bilinear && best.shapes.get(INPUTS).rank() == 0
        ? Optional.of(best.regression)
        : evaluate(best.with(INPUTS, shape -> shape.withRank(0)), false).map(Trial::regression);
  }

  /** Drops together the states that the kernel can each do without, or else the most needless. */
  private void dropStates(int part) {
    for (boolean again = true; again && tried < BUDGET; ) {
      Trial from = best;
      int[] active = from.shapes.get(part).active();
      boolean saturated = width(part) < from.shapes.get(part).rank() || active.length == 2;
      List<Optional<Trial>> trials =
          evaluate(
              Arrays.stream(active)
                  .mapToObj(i -> from.with(part, shape -> shape.without(k -> k == i)))
                  .toList());
      if (saturated && active.length > 1) {
        improve(
            Arrays.stream(active)
                .mapToObj(
                    i -> from.with(part, shape -> shape.without(k -> k == i).stretched(SHORTER)))
                .toList(),
            regressor.notable());
      }
      BitSet needless = new BitSet();
      for (int a = 0; a < active.length; a++) {
        needless.set(active[a], score(trials.get(a)) < from.score() + 1);
      }
      adopt(trials, -1);
      again =
          needless.cardinality() > 1
              && !improve(List.of(from.with(part, shape -> shape.without(needless::get))), -1);
    }
  }

  private void tuneLengths(int part) {
    for (int round = 0; round < MAX_ROUNDS - 1 && tried < BUDGET; round++) {
      Trial from = best;
      int[] active = from.shapes.get(part).active();
      List<Optional<Trial>> probes =
          evaluate(
              IntStream.range(0, 2 * active.length)
                  .mapToObj(
                      p ->
                          from.with(
                              part,
                              shape ->
                                  shape.stretched(
                                      i -> i != active[p / 2] ? 0 : p % 2 == 0 ? PROBE : -PROBE)))
                  .toList());
      double[] steps = new double[regressor.frame.states().size()];
      for (int a = 0; a < active.length; a++) {
        steps[active[a]] =
            newtonStep(score(probes.get(2 * a + 1)), from.score(), score(probes.get(2 * a)));
      }
      adopt(probes, 0);
      if (active.length > 0) {
        improve(
            DoubleStream.of(1, 0.5)
                .mapToObj(share -> from.with(part, shape -> shape.stretched(i -> share * steps[i])))
                .toList(),
            0);
      }
      if (from.score() - best.score() < 3 * regressor.notable()) {
        break;
      }
    }
  }

  /** Returns the vertex of the parabola through three scores, at most two probes away. */
  private static double newtonStep(double shorter, double here, double longer) {
    double curvature = shorter + longer - 2 * here;
    double probes =
        curvature > 0 ? (shorter - longer) / (2 * curvature) : 2 * Math.signum(shorter - longer);
    return Double.isNaN(probes) ? 0 : PROBE * Math.max(-2, Math.min(2, probes));
  }

  /** Rougher kernels suit friction, backlash and saturation. */
  private boolean tryCorners() {
    return best.shapes.get(DRIFT).rank() > 0
        && improve(
            Stream.of("matern:4,1.5", "matern:4,2.5")
                .map(Plugins::kernel)
                .map(kernel -> best.with(DRIFT, shape -> shape.withKernel(kernel)))
                .toList(),
            regressor.notable());
  }

  /** Adds centres while that pays, or else drops those that do nothing. */
  private void resize(int part) {
    int first = best.shapes.get(part).rank();
    int channels = part == DRIFT ? 1 : regressor.frame.movingInputs().length;
    for (boolean grew = first > 0; grew; ) {
      int rank = best.shapes.get(part).rank();
      int room =
          (Math.min(MAX_COLUMNS, (int) regressor.count / 3) - best.regression.rate().width())
              / channels;
      int larger = Math.min(centres.rows(), rank + Math.min(room, rank * 2 / 3));
      grew =
          larger > rank * 1.1
              && width(part) == rank
              && improve(
                  (choices.lengths() != null ? DoubleStream.of(1) : DoubleStream.of(1, 0.75))
                      .mapToObj(
                          factor ->
                              best.with(
                                  part,
                                  shape ->
                                      choices.lengths() != null
                                          ? shape.withRank(larger)
                                          : shape.withRank(larger).stretched(factor)))
                      .toList(),
                  GROWTH_PAYS * regressor.count);
    }
    for (boolean shrank = best.shapes.get(part).rank() == first; shrank; ) {
      int smaller = width(part) * 3 / 5;
      shrank =
          smaller >= MIN_RANK
              && improve(
                  List.of(best.with(part, shape -> shape.withRank(smaller))), -regressor.notable());
    }
  }

  /** Returns how many centres a kernel has, which is under its rank if rounding hides the rest. */
  private int width(int part) {
    int group = part == DRIFT ? Regressor.DRIFT_KERNEL : Regressor.INPUT_KERNEL;
    return best.regression.rate().terms().stream()
        .filter(term -> term.group() == group)
        .mapToInt(term -> term.block().width())
        .max()
        .orElse(0);
  }

  private boolean improve(List<List<KernelShape>> candidates, double gain) {
    return adopt(evaluate(candidates), gain);
  }

  private boolean adopt(List<Optional<Trial>> trials, double gain) {
    Optional<Trial> better =
        trials.stream()
            .flatMap(Optional::stream)
            .min(Comparator.comparingDouble(Trial::score))
            .filter(trial -> trial.score() < best.score() - gain);
    best = better.orElse(best);
    return better.isPresent();
  }

  private Optional<Trial> least(List<List<KernelShape>> candidates) {
    return evaluate(candidates).stream()
        .flatMap(Optional::stream)
        .min(Comparator.comparingDouble(Trial::score));
  }

  private static boolean isHuge(KernelBlock block) {
    return block.width() > 0 && block.basis().lower().get(0, 0) > HUGE;
  }

  private static double score(Optional<Trial> trial) {
    return trial.map(Trial::score).orElse(Double.MAX_VALUE / 4);
  }

  private List<Optional<Trial>> evaluate(List<List<KernelShape>> candidates) {
    tried += candidates.size();
    execution.report(tried / (tried + 8.0 * regressor.frame.states().size()));
    return Execution.serial()
        .withThreads(execution.threads())
        .map(candidates, shapes -> evaluate(shapes, best.bilinear));
  }

  /**
   * Returns nothing for shapes that overflow, or whose g is short, so that they rank last. A short
   * g fits how one log's input happened to follow its state.
   */
  private Optional<Trial> evaluate(List<KernelShape> shapes, boolean bilinear) {
    if (choices.lengths() == null
        && Arrays.stream(shapes.get(INPUTS).active())
            .anyMatch(i -> shapes.get(INPUTS).lengths()[i] < SHORT)) {
      return Optional.empty();
    }
    try {
      List<Equation.Term> terms = new ArrayList<>(bilinear ? regressor.bilinear() : List.of());
      KernelBlock drift = shapes.get(DRIFT).block(regressor.frame, centres);
      KernelBlock gain = shapes.get(INPUTS).block(regressor.frame, centres);
      if (choices.lengths() == null && (isHuge(drift) || isHuge(gain))) {
        return Optional.empty();
      }
      terms.add(new Equation.Term(drift, 0, Regressor.DRIFT_KERNEL));
      terms.addAll(regressor.timesInputs(gain, Regressor.INPUT_KERNEL));
      terms.removeIf(term -> term.block().width() == 0);
      Regression regression = regressor.fit(regressor.linear().plus(terms), best.regression);
      return Optional.of(new Trial(shapes, bilinear, regression))
          .filter(trial -> Double.isFinite(trial.score()));
    } catch (NumericalException e) {
      return Optional.empty();
    }
  }
}
