package org.clmd.core.internal.auto;

import java.util.Arrays;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.simd.PointBlock;

/** The sizes that the automatic estimator takes, and the settings that do not suit each other. */
public final class Limits {
  /** The most centres that a user may ask for. */
  public static final int MAX_RANK = PointBlock.CAPACITY;

  /** The most hidden states. */
  public static final int MAX_ORDER = 40;

  /** The most parameters that are refined. A step's cost grows as their square. */
  static final int MAX_REFINED = 800;

  /** The most plants drawn at once, which bounds their memory. */
  static final int MAX_DRAWS = 10_000;

  private static final int MAX_STATES = 64;
  private static final int MAX_AFFINE_COLUMNS = 1200;

  /** The most outputs, and inputs, of a plant with hidden states. */
  private static final int MAX_CHANNELS = 8;

  /** With fewer samples, the parts that are left out cannot show a state. */
  private static final int MIN_HIDDEN_SAMPLES = 30;

  private Limits() {}

  static void check(Trajectories data, AutoSettings settings) {
    Signals signals = data.signals();
    int n = signals.stateCount();
    int m = signals.inputCount();
    if (settings.hidden) {
      checkHidden(data, settings);
    }
    refuseIf(
        n > MAX_STATES || (n + 1) * (m + 1) > MAX_AFFINE_COLUMNS,
        "the plant has "
            + n
            + " states and "
            + m
            + " inputs; the method auto takes at most "
            + MAX_STATES
            + " states, and (n + 1)(m + 1) up to "
            + MAX_AFFINE_COLUMNS);
    if (settings.scaling != null) {
      refuseIf(
          settings.scaling.size() != n,
          "the scaling has "
              + settings.scaling.size()
              + " entries; give one for each of "
              + signals.states());
    }
    if (settings.lengthScales != null) {
      int given = settings.lengthScales.length;
      refuseIf(
          given != 1 && given != n,
          "there are "
              + given
              + " length scales; give one, or one for each of "
              + signals.states());
    }
    if (settings.delays != null) {
      int given = settings.delays.length;
      refuseIf(
          given != 1 && given != m,
          "there are " + given + " dead times; give one, or one for each of " + signals.inputs());
      double longest =
          data.list().stream()
              .mapToDouble(run -> run.time(run.size() - 1) - run.time(0))
              .max()
              .orElseThrow();
      refuseIf(
          Arrays.stream(settings.delays).anyMatch(delay -> delay >= longest),
          "a dead time of "
              + Arrays.stream(settings.delays).max().orElse(0)
              + " outlasts the longest run, "
              + longest
              + "; give it in the log's unit of time");
    }
    refuseIf(
        m == 0
            && (settings.delays != null
                || settings.estimateDelays
                || Boolean.TRUE.equals(settings.inputCurves)),
        "the plant has no input to give a dead time or a curve");
    double width = (m + 1) * (n + 1.0 + (settings.rank != null ? settings.rank : 16));
    Checks.heap(
        (8 * n + 16) * width * width,
        "a basis of " + (int) width + " functions for each of " + n + " states",
        "lower the rank");
  }

  private static void checkHidden(Trajectories data, AutoSettings settings) {
    Signals signals = data.signals();
    refuseIf(
        signals.stateCount() > MAX_CHANNELS || signals.inputCount() > MAX_CHANNELS,
        "the plant has "
            + signals.stateCount()
            + " measured outputs and "
            + signals.inputCount()
            + " inputs; with hidden states it may have at most "
            + MAX_CHANNELS
            + " of each");
    refuseIf(signals.secondOrder(), "hidden states need no velocities; give the positions alone");
    refuseIf(
        !settings.angles.isEmpty(),
        "an angle must be a state, so --angle does not go with --measured; for a measured angle use --state with --second-order");
    refuseIf(settings.basis != null, "basisOf does not go with hidden states; fit afresh");
    refuseIf(
        settings.ridge != null || settings.scaling != null,
        "a ridge and a scaling apply to measured states; leave them out with --measured");
    refuseIf(
        settings.lengthScales != null && settings.lengthScales.length > 1,
        "hidden states take one length scale for all");
    refuseIf(
        data.sampleCount() < MIN_HIDDEN_SAMPLES,
        "the log has "
            + data.sampleCount()
            + " samples; hidden states need at least "
            + MIN_HIDDEN_SAMPLES);
    if (settings.order != null) {
      refuseIf(
          settings.order > highestOrder(data.sampleCount(), signals),
          "the log's "
              + data.sampleCount()
              + " samples support an order of at most "
              + highestOrder(data.sampleCount(), signals)
              + ", not "
              + settings.order);
    }
  }

  /** Returns the highest order that leaves four readings for each parameter of a minimal model. */
  static int highestOrder(long samples, Signals signals) {
    int p = signals.stateCount();
    return (int)
        Math.max(1, Math.min(MAX_ORDER, samples * p / (4L * (p + signals.inputCount() + 1))));
  }

  static void refuseIf(boolean refused, String message) {
    if (refused) {
      throw new InvalidInputException(message);
    }
  }
}
