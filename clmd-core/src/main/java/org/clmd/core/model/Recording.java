package org.clmd.core.model;

import java.util.Arrays;
import java.util.Objects;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;

/** The states and inputs of a run, written down as it goes. */
final class Recording {
  private final Matrix states;
  private final Matrix commanded;

  /** With no dead time, the same matrix as {@link #commanded}. */
  private final Matrix arriving;

  private int size;

  Recording(Plant plant, int capacity) {
    int n = plant.signals().stateCount();
    int m = plant.signals().inputCount();
    boolean delayed = Arrays.stream(plant.delays()).anyMatch(delay -> delay > 0);
    Checks.heap(
        (double) capacity * (n + (delayed ? 2 * m : m) + 2),
        "a prediction at " + capacity + " times",
        "take a longer step");
    states = Matrix.zeros(capacity, n);
    commanded = Matrix.zeros(capacity, m);
    arriving = delayed ? Matrix.zeros(capacity, m) : commanded;
  }

  /** Adds the plant's part of w, with the inputs that the drive gives there. */
  void add(double t, double[] w, Drive drive) {
    double[] given = new double[commanded.columns()];
    double[] arrived = new double[given.length];
    try {
      drive.inputs(t, w.clone(), given, arrived);
    } catch (NumericalException | IndexOutOfBoundsException e) {
      // A law may have no value at a lone time, such as the end of its table, and still drive a
      // run.
      addUndriven(w);
      return;
    }
    put(arriving, arrived);
    put(commanded, given);
    put(states, w);
    size++;
  }

  /** Adds a state at which the law has no value. */
  void addUndriven(double[] w) {
    double[] none = Dense.tabulate(commanded.columns(), j -> Double.NaN);
    put(arriving, none);
    put(commanded, none);
    put(states, w);
    size++;
  }

  private void put(Matrix matrix, double[] values) {
    System.arraycopy(values, 0, matrix.data(), size * matrix.columns(), matrix.columns());
  }

  int size() {
    return size;
  }

  double[] state(int k) {
    return states.row(Objects.checkIndex(k, size));
  }

  double[] commanded(int k) {
    return commanded.row(Objects.checkIndex(k, size));
  }

  /** Returns zeros where the law had no value, so that the state can still be read and judged. */
  double[] arriving(int k) {
    double[] u = arriving.row(Objects.checkIndex(k, size));
    return Checks.finite(u) ? u : new double[u.length];
  }
}
