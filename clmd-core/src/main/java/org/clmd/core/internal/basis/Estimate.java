package org.clmd.core.internal.basis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.clmd.core.internal.algebra.Dense;

/**
 * A structure with values for its parameters.
 *
 * @param mean each parameter's expected value before any data
 * @param precision the inverse of its variance then
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Estimate(
    Structure structure,
    double[] parameters,
    double[] mean,
    double[] precision,
    NoiseLevels noise) {
  /** A dead time of a thousand windows would be no surprise, so the data alone decide it. */
  private static final double DELAY_PRECISION = 1e-6;

  /** Takes an estimate whose prior is centred on zero. */
  public Estimate(Structure structure, double[] parameters, double[] precision, NoiseLevels noise) {
    this(structure, parameters, new double[parameters.length], precision, noise);
  }

  /** Returns an estimate at zero, in which each standardised parameter is expected to be near 1. */
  public static Estimate zero(Structure structure, NoiseLevels noise) {
    double[] parameters = new double[structure.width()];
    double[] precision = Dense.tabulate(parameters.length, column -> 1);
    for (int j = 0; structure.freeDelays() && j < structure.inputs(); j++) {
      parameters[structure.delayColumn() + j] = structure.delays()[j];
      precision[structure.delayColumn() + j] = DELAY_PRECISION;
    }
    return new Estimate(structure, parameters, precision, noise);
  }

  public Estimate withParameters(double[] others) {
    return new Estimate(structure, others, mean, precision, noise);
  }

  public Estimate withNoise(NoiseLevels other) {
    return new Estimate(structure, parameters, mean, precision, other);
  }

  /**
   * Carries the weights over to another structure of the same order. Terms and curves that are new
   * start at zero, and dead times at those of that structure.
   */
  public Estimate in(Structure other) {
    Estimate result = zero(other, noise);
    for (int e = 0; e < other.equations().size(); e++) {
      Map<Equation.Term, Integer> known = new HashMap<>();
      structure.equations().get(e).forEachTerm(structure.column(e), known::put);
      other
          .equations()
          .get(e)
          .forEachTerm(
              other.column(e),
              (term, at) -> {
                Integer from = known.get(term);
                if (from != null) {
                  copy(from, result, at, term.block().width());
                }
              });
    }
    if (other.views() == structure.views()) {
      copy(structure.viewColumn(), result, other.viewColumn(), other.views() * other.order());
    }
    copyCurves(result);
    return result;
  }

  /** Returns this estimate with the dead times and curves of another. */
  public Estimate withInputsOf(Estimate other) {
    Estimate result =
        in(
            structure
                .withCurves(other.structure.curves())
                .withDelays(other.delays(), other.structure.freeDelays()));
    other.copyCurves(result);
    return result;
  }

  /**
   * Returns this estimate with the priors of its linear weights and views centred where those are,
   * and as wide as the largest beside them. No data decide hidden coordinates; this keeps them
   * still.
   */
  public Estimate moored() {
    Estimate result = new Estimate(structure, parameters, mean.clone(), precision.clone(), noise);
    int[] groups = structure.groups();
    for (int e = 0; e < structure.equations().size(); e++) {
      result.moor(
          IntStream.range(structure.column(e), structure.column(e + 1))
              .filter(j -> groups[j] < 0)
              .toArray());
    }
    result.moor(IntStream.range(structure.viewColumn(), structure.delayColumn()).toArray());
    return result;
  }

  private void moor(int[] columns) {
    double largest =
        Arrays.stream(columns).mapToDouble(j -> Math.abs(parameters[j])).reduce(1, Math::max);
    for (int j : columns) {
      mean[j] = parameters[j];
      precision[j] = 1 / (largest * largest);
    }
  }

  /** Returns the structure, with its search for dead times beginning where this one ended. */
  public Structure reached() {
    return structure.withDelays(delays(), structure.freeDelays());
  }

  /** Returns the dead times, in windows. */
  public double[] delays() {
    return structure.delays(parameters);
  }

  private void copyCurves(Estimate to) {
    for (int j = 0; j < structure.inputs(); j++) {
      CurveBasis curve = structure.curves().get(j);
      if (curve.equals(to.structure.curves().get(j))) {
        copy(structure.curveColumn(j), to, to.structure.curveColumn(j), curve.width());
      }
    }
  }

  private void copy(int from, Estimate to, int at, int count) {
    System.arraycopy(parameters, from, to.parameters, at, count);
    System.arraycopy(mean, from, to.mean, at, count);
    System.arraycopy(precision, from, to.precision, at, count);
  }
}
