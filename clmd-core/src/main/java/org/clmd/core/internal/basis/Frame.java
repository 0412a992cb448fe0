package org.clmd.core.internal.basis;

import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Quadrature;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Angles;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.Specs;
import org.clmd.core.internal.signal.CheckedRule;

/**
 * The units in which a log is fitted, and how it becomes equations.
 *
 * @param states standardises the measured columns, as z
 * @param window a window's duration, which is also the unit of time
 * @param tests the equations that each window gives
 * @param pilot a rough [f g] of the lifted state, which bends the path between held samples
 */
public record Frame(
    Signals signals,
    Scaling states,
    Scaling inputs,
    Angles angles,
    double window,
    int tests,
    Quadrature rule,
    Expansion pilot) {
  public static final int MAX_TESTS = 3;

  /** Returns a frame whose pilot leaves the steps straight. */
  public static Frame of(
      Signals signals,
      Scaling states,
      Scaling inputs,
      Angles angles,
      double window,
      Quadrature rule) {
    Matrix flat =
        Matrix.zeros(signals.stateCount() * (signals.inputCount() + 1), angles.liftedSize() + 1);
    return new Frame(
        signals, states, inputs, angles, window, MAX_TESTS, rule, new Expansion(flat, List.of()));
  }

  /** Returns m + 1: the drift's channel, and one for each input. */
  public int channels() {
    return signals.inputCount() + 1;
  }

  /** Returns how many leading states were measured; any others are their velocities. */
  public int measured() {
    return signals.measuredStates().size();
  }

  /** Returns whether state i is a position, whose rate is known to be its velocity. */
  public boolean isPosition(int i) {
    return signals.secondOrder() && i < measured();
  }

  public boolean varies(int state) {
    return states.factor()[state] != 0;
  }

  /** Returns the states whose rates must be learned. */
  public int[] unknown() {
    return IntStream.range(0, signals.stateCount())
        .filter(i -> !isPosition(i) && varies(i))
        .toArray();
  }

  /** Returns the inputs that vary. */
  public int[] movingInputs() {
    return IntStream.range(0, signals.inputCount()).filter(j -> inputs.factor()[j] != 0).toArray();
  }

  /** Returns what standardises the lifted state; it leaves sines and cosines as they are. */
  public Scaling lifted() {
    int[] sources = angles.sources();
    double[] periods = angles.periods();
    return new Scaling(
        Dense.tabulate(sources.length, k -> periods[sources[k]] > 0 ? 0 : states.offset()[k]),
        Dense.tabulate(sources.length, k -> periods[sources[k]] > 0 ? 1 : states.factor()[k]));
  }

  /** Writes the standardised lifted state, given z. */
  public void lift(double[] z, double[] w) {
    int cosine = z.length;
    for (int i = 0; i < z.length; i++) {
      double period = angles.periods()[i];
      w[i] = z[i];
      if (period > 0) {
        double x = states.offset()[i] + (varies(i) ? z[i] / states.factor()[i] : 0);
        w[i] = Math.sin(2 * Math.PI * (x / period));
        w[cosine++] = Math.cos(2 * Math.PI * (x / period));
      }
    }
  }

  /** Lifts each row of standardised states. */
  public Matrix lift(Matrix rows) {
    if (!angles.any()) {
      return rows;
    }
    double[] w = new double[angles.liftedSize()];
    Matrix lifted = Matrix.zeros(rows.rows(), w.length);
    for (int p = 0; p < rows.rows(); p++) {
      lift(rows.row(p), w);
      System.arraycopy(w, 0, lifted.data(), p * w.length, w.length);
    }
    return lifted;
  }

  public Frame withPilot(Expansion other) {
    return new Frame(signals, states, inputs, angles, window, tests, rule, other);
  }

  public Frame withRule(Quadrature other) {
    return new Frame(signals, states, inputs, angles, window, tests, other, pilot);
  }

  public Frame withSignals(Signals other) {
    return new Frame(other, states, inputs, angles, window, tests, rule, pilot);
  }

  public Frame withAngles(Angles other) {
    return of(signals, states, inputs, other, window, rule);
  }

  public void write(Archive archive) {
    archive.put("signals", signals);
    archive.put("states", states);
    archive.put("inputs", inputs);
    archive.put("periods", angles.periods());
    archive.put("window", window);
    archive.put("tests", tests);
    Specs.put(archive, "quadrature", rule);
    pilot.write(archive.in("pilot"));
  }

  public static Frame read(Archive archive) {
    Signals signals = archive.signals("signals");
    int n = signals.stateCount();
    archive.require("window", archive.number("window") > 0);
    Angles angles =
        archive.has("periods") ? new Angles(archive.nonNegative("periods", n)) : Angles.none(n);
    return new Frame(
        signals,
        archive.scaling("states", n),
        archive.scaling("inputs", signals.inputCount()),
        angles,
        archive.number("window"),
        archive.indices("tests", 1, MAX_TESTS)[0],
        CheckedRule.of(Specs.rule(archive, "quadrature")),
        Expansion.read(archive.in("pilot"), angles.liftedSize(), n * (signals.inputCount() + 1)));
  }
}
