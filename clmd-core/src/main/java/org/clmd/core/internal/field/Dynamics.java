package org.clmd.core.internal.field;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scratch;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.NoiseModel;

/**
 * A learned plant in the user's units: dx/dt = f(w) + g(w) v and y = h(x) + D v, where w is the
 * state with its angles lifted, and v is each input after its dead time and its curve.
 *
 * @param columns [f g] as a function of w, whose entry c · n + i is row i of column c
 * @param readout the outputs of a plant whose states are hidden
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Dynamics(
    Angles angles,
    Supplier<? extends StateFunction> columns,
    double[] delays,
    List<InputCurve> curves,
    Optional<Readout> readout,
    Optional<NoiseModel> noise) {

  /**
   * The output map.
   *
   * @param h a function of the n states
   * @param feedThrough D, p × m
   */
  public record Readout(List<String> names, Expansion h, Matrix feedThrough) {}

  private static final class Work {
    double[] lifted = {};
    double[] values = {};
  }

  private static final Scratch<Work> SCRATCH = new Scratch<>(Work::new);

  /** Returns plain f(x) + g(x) u. */
  public static Dynamics plain(Signals signals, Supplier<? extends StateFunction> columns) {
    return new Dynamics(
        Angles.none(signals.stateCount()),
        columns,
        new double[signals.inputCount()],
        Collections.nCopies(signals.inputCount(), InputCurve.IDENTITY),
        Optional.empty(),
        Optional.empty());
  }

  /** Writes dx/dt under the input as it arrives, and allocates nothing. */
  public void field(double[] x, double[] u, double[] rate) {
    StateFunction function = columns.get();
    Work work = SCRATCH.borrow();
    if (work.values.length < function.size()) {
      work.values = new double[function.size()];
    }
    if (work.lifted.length != angles.liftedSize()) {
      work.lifted = new double[angles.liftedSize()];
    }
    angles.lift(x, work.lifted);
    function.evaluate(work.lifted, work.values);
    System.arraycopy(work.values, 0, rate, 0, rate.length);
    for (int j = 0; j < u.length; j++) {
      double v = curves.get(j).value(u[j]);
      for (int i = 0; i < rate.length; i++) {
        rate[i] += work.values[(j + 1) * rate.length + i] * v;
      }
    }
    SCRATCH.release(work);
  }

  /** Writes the outputs, which are the first states unless those are hidden. */
  public void output(double[] x, double[] u, double[] y) {
    if (readout.isEmpty()) {
      System.arraycopy(x, 0, y, 0, y.length);
      return;
    }
    readout.get().h.evaluate(x, y);
    for (int j = 0; j < u.length; j++) {
      double v = curves.get(j).value(u[j]);
      for (int o = 0; o < y.length; o++) {
        y[o] += readout.get().feedThrough.get(o, j) * v;
      }
    }
  }

  /** Returns g, n × m, which multiplies the inputs after their curves. */
  Matrix inputMatrix(double[] x) {
    double[] values = columns.get().evaluate(angles.lift(x));
    Checks.result(values, x);
    return Dense.tabulate(x.length, curves.size(), (i, j) -> values[(j + 1) * x.length + i]);
  }

  /** Returns A and B. The states' typical sizes serve where differences are needed. */
  Linearization linearize(double[] x, double[] u, double[] scales) {
    int n = x.length;
    Matrix g = inputMatrix(x);
    double[] lifted = angles.lift(x);
    double[] sizes =
        Dense.tabulate(lifted.length, k -> k >= n || angles.periods()[k] > 0 ? 1 : scales[k]);
    double[][] slopes = columns.get().jacobian(lifted, sizes);
    double[][] a = new double[n][];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < u.length; j++) {
        double v = curves.get(j).value(u[j]);
        for (int k = 0; k < lifted.length; k++) {
          slopes[i][k] += v * slopes[(j + 1) * n + i][k];
        }
      }
      a[i] = angles.chain(lifted, slopes[i]);
      Checks.result(a[i], x);
    }
    return new Linearization(
        a,
        Dense.tabulate(n, u.length, (i, j) -> g.get(i, j) * curves.get(j).slope(u[j])).toArray());
  }

  /** Stores dynamics whose [f g] is an {@link Expansion}. */
  public void write(Archive archive) {
    ((Expansion) columns.get()).write(archive.in("field"));
    archive.put("periods", angles.periods());
    archive.put("delays", delays);
    for (int j = 0; j < curves.size(); j++) {
      archive.put("curves/" + j, curves.get(j).pieces());
    }
    readout.ifPresent(
        outputs -> {
          archive.put("outputs/names", outputs.names);
          outputs.h.write(archive.in("outputs"));
          archive.put("outputs/feedThrough", outputs.feedThrough);
        });
    noise.ifPresent(
        known -> {
          archive.put("noise/process", Matrix.of(known.process()));
          archive.put("noise/sensors", Matrix.of(known.sensors()));
        });
  }

  public static Dynamics read(Archive archive, Signals signals) {
    int n = signals.stateCount();
    int m = signals.inputCount();
    if (!archive.has("periods")) {
      // Format 1 has the field alone.
      Expansion field = Expansion.read(archive.in("field"), n, n * (m + 1));
      return plain(signals, () -> field);
    }
    Angles angles = new Angles(archive.nonNegative("periods", n));
    Expansion field = Expansion.read(archive.in("field"), angles.liftedSize(), n * (m + 1));
    List<InputCurve> curves = new ArrayList<>();
    for (int j = 0; j < m; j++) {
      curves.add(new InputCurve(archive.matrix("curves/" + j, -1, 4)));
      archive.require("curves/" + j, curves.get(j).pieces().rows() > 0);
    }
    Optional<Readout> readout =
        archive.has("outputs/names")
            ? Optional.of(readout(archive.in("outputs"), n, m))
            : Optional.empty();
    int p = readout.map(Readout::names).orElse(signals.measuredStates()).size();
    return new Dynamics(
        angles,
        () -> field,
        archive.nonNegative("delays", m),
        curves,
        readout,
        archive.has("noise/process")
            ? Optional.of(
                new NoiseModel(
                    archive.matrix("noise/process", n, n).toArray(),
                    archive.matrix("noise/sensors", p, p).toArray()))
            : Optional.empty());
  }

  private static Readout readout(Archive archive, int n, int m) {
    List<String> names = archive.texts("names");
    archive.require("names", !names.isEmpty());
    return new Readout(
        names,
        Expansion.read(archive, n, names.size()),
        archive.matrix("feedThrough", names.size(), m));
  }
}
