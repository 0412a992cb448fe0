package org.clmd.core.internal.auto;

import java.util.stream.IntStream;
import org.clmd.api.Plugins;
import org.clmd.api.Quadrature;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Expansion;

/**
 * How data become equations, apart from the basis functions.
 *
 * @param window a window's duration, which is also the unit of time
 * @param tests the equations that each window gives
 * @param pilot a rough [f g], which bends the path between samples when inputs are held
 */
record Frame(
    Signals signals,
    Scaling states,
    Scaling inputs,
    double window,
    int tests,
    Quadrature rule,
    Expansion pilot) {
  static final int MAX_TESTS = 3;

  int channels() {
    return signals.inputCount() + 1;
  }

  /** Returns whether state i is a position, whose rate is known to be its velocity. */
  boolean isPosition(int i) {
    return signals.secondOrder() && i < signals.stateCount() / 2;
  }

  /** Returns the states whose rates must be learned. */
  int[] unknown() {
    return IntStream.range(0, signals.stateCount())
        .filter(i -> !isPosition(i) && states.factor()[i] != 0)
        .toArray();
  }

  /** Returns the rate of state i that a standardised rate of 1 stands for. */
  double unitRate(int i) {
    return 1 / (states.factor()[i] * window);
  }

  Frame withPilot(Expansion other) {
    return new Frame(signals, states, inputs, window, tests, rule, other);
  }

  Frame withWindows(double duration, int count) {
    return new Frame(signals, states, inputs, duration, count, rule, pilot);
  }

  Frame withRule(Quadrature other) {
    return new Frame(signals, states, inputs, window, tests, other, pilot);
  }

  void write(Archive archive) {
    archive.put("signals", signals);
    archive.put("states", states);
    archive.put("inputs", inputs);
    archive.put("window", window);
    archive.put("tests", tests);
    archive.put("quadrature", Archive.spec(rule.spec(), "quadrature rule"));
    pilot.write(archive.in("pilot"));
  }

  static Frame read(Archive archive) {
    Signals signals = archive.signals("signals");
    int n = signals.stateCount();
    archive.require("window", archive.number("window") > 0);
    return new Frame(
        signals,
        archive.scaling("states", n),
        archive.scaling("inputs", signals.inputCount()),
        archive.number("window"),
        archive.indices("tests", 1, MAX_TESTS)[0],
        Plugins.quadrature(archive.text("quadrature")),
        Expansion.read(archive.in("pilot"), n, n * (signals.inputCount() + 1)));
  }
}
