package org.clmd.core;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.clmd.api.Progress;

/** Times a fit by its reports of progress: a stage lasts until the next one's first report. */
final class Stopwatch implements Progress {
  /** The stages that sum a kernel over the samples: the paper's matrices, and auto's equations. */
  private static final Set<String> GRAM =
      Set.of(
          "range Gram matrix",
          "control Gram matrix",
          "endpoint Gram matrix",
          "field at the samples",
          "fitting");

  private final Map<String, Double> stages = new LinkedHashMap<>();
  private String stage = "preparing";
  private long since = System.nanoTime();

  @Override
  public synchronized void update(String next, double fraction) {
    long now = System.nanoTime();
    stages.merge(stage, 1e-9 * (now - since), Double::sum);
    stage = next;
    since = now;
  }

  void stop() {
    update("", 1);
  }

  Map<String, Double> stages() {
    return Collections.unmodifiableMap(stages);
  }

  double seconds() {
    return stages.values().stream().mapToDouble(time -> time).sum();
  }

  double gramSeconds() {
    return GRAM.stream().mapToDouble(name -> stages.getOrDefault(name, 0.0)).sum();
  }
}
