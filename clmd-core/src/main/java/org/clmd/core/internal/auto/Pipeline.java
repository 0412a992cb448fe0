package org.clmd.core.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.clean.Cleaned;
import org.clmd.core.internal.clean.Cleaner;
import org.clmd.core.internal.field.Angles;
import org.clmd.core.internal.integrate.WindowLength;
import org.clmd.core.internal.judge.Folds;
import org.clmd.core.internal.judge.Log;
import org.clmd.core.internal.signal.CheckedRule;
import org.clmd.core.model.AutoModel;

/**
 * The automatic estimator: clean, integrate, propose, refine, judge, diagnose. Every search runs on
 * a bounded sample, so only cleaning and the last pass grow with the log.
 */
public final class Pipeline {
  /** An angle's unit is at most the standard deviation of a full turn, however often it turns. */
  private static final double TURN_DEVIATION = 1 / Math.sqrt(12);

  private Pipeline() {}

  /** Fits a plant whose states are measured, as far as the accumulator that further data go to. */
  public static Accumulator begin(
      Trajectories data, AutoSettings settings, LinearAlgebraBackend backend) {
    if (settings.basis != null) {
      Accumulator accumulator = new Accumulator(settings.basis, backend);
      accumulator.add(data, settings.execution);
      return accumulator;
    }
    Limits.check(data, settings);
    Cleaned cleaned = Cleaner.clean(data, settings.angles);
    Log log = log(cleaned.data(), new Angles(cleaned.periods()), settings, backend);
    Basis basis = new MeasuredSearch(log, settings).run();
    Accumulator accumulator = new Accumulator(basis, backend);
    accumulator.add(cleaned, settings.execution);
    return accumulator;
  }

  /** Fits a plant whose states are hidden. */
  public static AutoModel fitHidden(
      Trajectories data, AutoSettings settings, LinearAlgebraBackend backend) {
    Limits.check(data, settings);
    Cleaned cleaned = Cleaner.clean(data, List.of());
    Log log = log(cleaned.data(), Angles.none(data.signals().stateCount()), settings, backend);
    Limits.refuseIf(
        log.frame().unknown().length == 0,
        "no measured output changes, so there is nothing to learn from");
    return HiddenModel.of(log, new HiddenSearch(log, settings).run(), Faults.of(cleaned));
  }

  private static Log log(
      Trajectories data, Angles angles, AutoSettings settings, LinearAlgebraBackend backend) {
    Signals signals = data.signals();
    // A cluster meets the runs in another order, and must choose the same basis.
    Trajectories sorted =
        Trajectories.of(signals, data.list().stream().sorted(Pipeline::compare).toList());
    Scaling states = settings.scaling != null ? settings.scaling : scaling(sorted, angles);
    Frame frame =
        Frame.of(
            signals,
            states,
            Scaling.standardising(sorted, signals.inputCount(), Trajectory::input),
            angles,
            settings.window != null ? settings.window : WindowLength.choose(sorted, states),
            CheckedRule.of(
                settings.quadrature != null
                    ? settings.quadrature
                    : Plugins.quadrature("lagrange")));
    return new Log(
        sorted.list(),
        frame,
        new Folds(sorted.list(), data.list(), frame),
        WindowLength.typicalStep(sorted),
        backend,
        settings.execution);
  }

  private static Scaling scaling(Trajectories data, Angles angles) {
    Scaling plain = Scaling.standardising(data, data.signals().stateCount(), Trajectory::state);
    double[] periods = angles.periods();
    return new Scaling(
        plain.offset(),
        Dense.tabulate(
            periods.length,
            i ->
                periods[i] > 0 && plain.factor()[i] > 0
                    ? Math.max(plain.factor()[i], 1 / (TURN_DEVIATION * periods[i]))
                    : plain.factor()[i]));
  }

  private static int compare(Trajectory a, Trajectory b) {
    int order = Integer.compare(a.size(), b.size());
    for (int k = 0; order == 0 && k < a.size(); k++) {
      order = Arrays.compare(a.state(k), b.state(k));
    }
    return order;
  }
}
