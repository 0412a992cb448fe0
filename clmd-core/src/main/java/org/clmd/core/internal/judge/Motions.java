package org.clmd.core.internal.judge;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.Window;

/**
 * Lays a log's distinct motions end to end. A run that repeats itself, or an earlier run, adds
 * nothing, so a motion that is left out is left out everywhere.
 */
final class Motions {
  /** Samples compared to decide whether two stretches are one motion. */
  private static final int PROBES = 256;

  /** The mean square by which repeats may differ: a tenth of a standard deviation, squared. */
  private static final double SAME = 0.01;

  /** A feedback law's input carries the sensors' noise, so it may differ this much more. */
  private static final double INPUT_WEIGHT = 0.1;

  /** A shorter cycle cannot be split into folds, and a longer one is not searched for. */
  private static final int MIN_PERIOD = 32;

  private static final int MAX_PERIOD = 200_000;

  /** How many earlier motions a run is compared with. */
  private static final int RECALLED = 16;

  /** A run's motion: its first run, where it begins, and how many samples it lasts. */
  private record Motion(Trajectory run, long offset, int period) {}

  private final Frame frame;
  private final IdentityHashMap<Trajectory, Motion> byRun = new IdentityHashMap<>();
  private long length;

  Motions(List<Trajectory> runs, Frame frame) {
    this.frame = frame;
    List<Motion> distinct = new ArrayList<>();
    for (Trajectory run : runs) {
      Optional<Motion> earlier =
          distinct.subList(Math.max(0, distinct.size() - RECALLED), distinct.size()).stream()
              .filter(motion -> motion.run.size() >= run.size() * 0.9)
              .filter(motion -> distance(motion.run, run, 0) < SAME)
              .findFirst();
      Motion motion = earlier.orElseGet(() -> new Motion(run, length, period(run)));
      if (earlier.isEmpty()) {
        distinct.add(motion);
        length += motion.period;
      }
      byRun.put(run, motion);
    }
  }

  /** Returns the samples in the distinct motions. */
  long length() {
    return length;
  }

  /** Returns what gives each sample of a run its place among those. */
  IntToLongFunction places(Trajectory run) {
    Motion motion = Objects.requireNonNull(byRun.get(run));
    return k -> motion.offset + k % motion.period;
  }

  /** Returns the best lag of the first at which the run comes back to itself, or else its size. */
  private int period(Trajectory run) {
    int best = run.size();
    double least = SAME;
    boolean departed = false;
    for (int lag = 1; lag <= Math.min(MAX_PERIOD, run.size() * 0.55); lag++) {
      double distance = distance(run, run, lag);
      if (distance >= SAME && best < run.size()) {
        break;
      }
      if (departed && distance < least && lag >= MIN_PERIOD) {
        best = lag;
        least = distance;
      }
      departed |= distance > 30 * SAME;
    }
    return best;
  }

  /**
   * Returns the mean square of a less b, with b read later by the lag. It stops once they differ.
   */
  private double distance(Trajectory a, Trajectory b, int lag) {
    int overlap = Math.min(a.size(), b.size() - lag);
    int probes = Math.min(PROBES, overlap);
    double sum = 0;
    int taken = 0;
    for (; taken < probes && sum < SAME * probes; taken++) {
      int k = (int) (taken * Window.GOLDEN % 1 * overlap);
      for (int i = 0; i < frame.measured(); i++) {
        double difference = (a.state(k, i) - b.state(k + lag, i)) * frame.states().factor()[i];
        sum += difference * difference / frame.measured();
      }
      for (int j = 0; j < a.inputCount(); j++) {
        double difference = (a.input(k, j) - b.input(k + lag, j)) * frame.inputs().factor()[j];
        sum += INPUT_WEIGHT * difference * difference / a.inputCount();
      }
    }
    return sum / taken;
  }
}
