package org.clmd.core.internal.auto;

import java.util.List;
import java.util.stream.Stream;
import org.clmd.api.Signals;
import org.clmd.core.internal.clean.Cleaned;
import org.clmd.core.internal.field.Remark;

/** What cleaning set aside, as findings. */
final class Faults {
  private Faults() {}

  static List<Remark> of(Cleaned cleaned) {
    Signals signals = cleaned.data().signals();
    // An estimated velocity only echoes its position's faults.
    List<String> velocities =
        signals.secondOrder()
            ? signals.states().subList(signals.stateCount() / 2, signals.stateCount())
            : List.of();
    return cleaned.faults().stream()
        .filter(fault -> !velocities.contains(fault.signal()))
        .map(fault -> Remark.of(fault.code(), fault.message()))
        .toList();
  }

  /**
   * Joins the findings on two parts of the data. So that they stay few, a kind is named twice at
   * most.
   */
  static List<Remark> join(List<Remark> earlier, List<Remark> later) {
    return Stream.concat(
            earlier.stream(),
            later.stream()
                .filter(
                    remark ->
                        !earlier.contains(remark)
                            && earlier.stream()
                                    .filter(known -> known.code().equals(remark.code()))
                                    .count()
                                < 2))
        .toList();
  }
}
