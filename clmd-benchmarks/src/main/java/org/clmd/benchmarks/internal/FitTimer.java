package org.clmd.benchmarks.internal;

import java.util.ArrayList;
import java.util.List;
import org.clmd.api.Progress;
import org.clmd.api.Trajectories;
import org.clmd.core.Estimator;

/** Times the baseline's work: a fit and one closed loop. */
final class FitTimer implements Progress {
  /** Seconds in the stages that sum the kernel over the samples, and in all. */
  record Times(double gram, double fit) {}

  private long gram;
  private long since = System.nanoTime();
  private boolean summing;

  private FitTimer() {}

  /** Fits for about so many seconds, and at least once, and returns the medians. */
  static Times of(Estimator<?> estimator, Trajectories data, double seconds) {
    List<Times> all = new ArrayList<>();
    long end = System.nanoTime() + (long) (1e9 * seconds);
    do {
      FitTimer timer = new FitTimer();
      long start = timer.since;
      var unused = estimator.progress(timer).fit(data).closeLoop(Settings.law(data.signals()));
      timer.update("done", 1);
      all.add(new Times(1e-9 * timer.gram, 1e-9 * (timer.since - start)));
    } while (System.nanoTime() < end);
    return new Times(Spread.of(all, Times::gram).median(), Spread.of(all, Times::fit).median());
  }

  @Override
  public void update(String stage, double fraction) {
    long now = System.nanoTime();
    gram += summing ? now - since : 0;
    since = now;
    summing = stage.contains("Gram") || stage.equals("field at the samples");
  }
}
