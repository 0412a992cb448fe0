package org.clmd.core.internal.door;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.clean.Cleaned;
import org.clmd.core.internal.clean.Cleaner;
import org.clmd.core.internal.clean.Fault;
import org.clmd.core.internal.signal.Gaps;
import org.clmd.core.internal.signal.StateTest;

/**
 * What the first stage of a fit would find in data.
 *
 * @param angles the states that wrap
 * @param gaps the places after which time leaps
 */
public record Examination(
    Trajectories cleaned, List<String> faults, List<String> angles, List<String> gaps) {
  public static Examination of(Trajectories data) {
    Cleaned cleaned = Cleaner.clean(data, List.of());
    List<String> states = data.signals().states();
    List<String> gaps = new ArrayList<>();
    for (Trajectory run : data) {
      for (int k = 0; k + 1 < run.size(); k++) {
        if (Gaps.after(run, k)) {
          gaps.add(run.place(k) + (data.size() > 1 ? " of run " + run.name() : ""));
        }
      }
    }
    return new Examination(
        cleaned.data(),
        cleaned.faults().stream().map(Fault::message).toList(),
        IntStream.range(0, states.size())
            .filter(i -> cleaned.periods()[i] > 0)
            .mapToObj(states::get)
            .toList(),
        gaps);
  }

  /**
   * Returns whether the states of clean data seem to be only part of the plant's; {@code presumed}
   * if their names say so.
   */
  public static boolean lacksStates(Trajectories data, boolean presumed) {
    return !StateTest.hasRate(data) && (presumed || StateTest.fails(data));
  }
}
