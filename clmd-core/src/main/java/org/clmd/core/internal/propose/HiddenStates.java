package org.clmd.core.internal.propose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.Structure;

/** Starting estimates of a linear plant whose states are hidden. */
public final class HiddenStates {
  /** Up to this order A is full. Above it, A keeps to its modes' blocks, which is far cheaper. */
  public static final int MAX_FULL_ORDER = 10;

  private HiddenStates() {}

  /**
   * Returns the subspace model of an order, in continuous time.
   *
   * @param direct whether the outputs have a feed-through
   * @param stable whether the plant is known to be stable
   */
  public static Estimate linear(
      Frame frame,
      Subspace subspace,
      int order,
      boolean direct,
      boolean stable,
      LinearAlgebraBackend backend) {
    Subspace.Discrete model = subspace.realise(order);
    Modes modes = Modes.of(model, stable, backend);
    boolean full = order <= MAX_FULL_ORDER;
    Matrix a =
        full
            ? Dense.times(modes.toStates(), Dense.times(modes.a(), modes.fromStates()))
            : modes.a();
    Matrix b = full ? Dense.times(modes.toStates(), modes.b()) : modes.b();
    Matrix c = full ? model.c() : Dense.times(model.c(), modes.toStates());
    double mean = Arrays.stream(model.process()).average().orElseThrow();
    NoiseLevels noise =
        new NoiseLevels(
            Dense.tabulate(
                order,
                i ->
                    ((full
                                    ? Math.min(model.process()[i], 100 * model.sensors()[0])
                                    : Math.min(mean, model.sensors()[0]))
                                / 4
                            + NoiseLevels.LEAST)
                        / model.step()),
            Dense.tabulate(frame.measured(), o -> frame.varies(o) ? model.sensors()[o] : 1));
    return estimate(
        structure(frame, order, direct),
        noise,
        (e, term) -> {
          List<Integer> factors = ((Monomial) term.block()).factors();
          Matrix source = factors.isEmpty() ? (e < order ? b : model.d()) : (e < order ? a : c);
          int column = factors.isEmpty() ? term.channel() - 1 : factors.get(0);
          return column < 0 ? 0 : source.get(e < order ? e : e - order, column);
        });
  }

  /** Returns lags of unit gain about the window's time scale, for a log too poor for a subspace. */
  public static Estimate lags(Frame frame, int order, boolean direct) {
    return estimate(
        structure(frame, order, direct),
        new NoiseLevels(
            Dense.tabulate(order, i -> 1e-2), Dense.tabulate(frame.measured(), o -> 1e-2)),
        (e, term) ->
            e >= order
                ? (term.block().equals(Monomial.ONE) ? 0 : 1.0 / order)
                : term.block().equals(Monomial.of(e)) ? -1.0 - e : Math.min(1, term.channel()));
  }

  /**
   * Returns a full, linear estimate with one more state: a lag that the others drive, and that at
   * first does not act. It can only improve on the estimate.
   *
   * @param rate the lag's, in windows
   */
  public static Estimate grown(Estimate smaller, double rate) {
    Structure old = smaller.structure();
    int n = old.order();
    double[] process = Arrays.copyOf(smaller.noise().process(), n + 1);
    process[n] =
        Arrays.stream(process).min().orElseThrow()
            + Arrays.stream(process).sum() / (100 * n)
            + NoiseLevels.LEAST;
    Estimate larger =
        estimate(
            structure(old.frame(), n + 1, isDirect(old)),
            new NoiseLevels(process, smaller.noise().sensors()),
            (e, term) -> {
              if (e == n) {
                return term.block().equals(Monomial.of(n))
                    ? -rate
                    : term.block().equals(Monomial.ONE) && term.channel() == 0
                        ? 0
                        : rate / Math.sqrt(n + old.inputs());
              }
              int from = e < n ? e : e - 1;
              int index = old.equations().get(from).terms().indexOf(term);
              return index < 0 ? 0 : smaller.parameters()[old.column(from) + index];
            });
    return larger.withInputsOf(smaller);
  }

  /** Returns a linear estimate with its feed-through added at zero, or taken away. */
  public static Estimate withFeedThrough(Estimate linear, boolean direct) {
    Structure old = linear.reached();
    return linear
        .in(old.withEquations(structure(old.frame(), old.order(), direct).equations(), 0))
        .moored();
  }

  public static boolean isDirect(Structure structure) {
    return structure.equations().stream()
        .skip(structure.order())
        .flatMap(e -> e.terms().stream())
        .anyMatch(term -> term.channel() > 0);
  }

  private static Structure structure(Frame frame, int order, boolean direct) {
    int[] all = IntStream.range(0, order).toArray();
    List<Equation> equations = new ArrayList<>();
    for (int i = 0; i < order; i++) {
      int block = i / 2;
      equations.add(
          Equation.linear(
              Arrays.stream(all).filter(k -> order <= MAX_FULL_ORDER || k / 2 == block).toArray(),
              frame.movingInputs()));
    }
    for (int o = 0; o < frame.measured(); o++) {
      equations.add(
          frame.varies(o)
              ? Equation.linear(all, direct ? frame.movingInputs() : new int[0])
              : Equation.of(List.of()));
    }
    return Structure.of(frame, equations, true);
  }

  private static Estimate estimate(
      Structure structure, NoiseLevels noise, ToDoubleBiFunction<Integer, Equation.Term> weights) {
    Estimate estimate = Estimate.zero(structure, noise);
    for (int e = 0; e < structure.equations().size(); e++) {
      int equation = e;
      structure
          .equations()
          .get(e)
          .forEachTerm(
              structure.column(e),
              (term, at) -> estimate.parameters()[at] = weights.applyAsDouble(equation, term));
    }
    return estimate.moored();
  }
}
