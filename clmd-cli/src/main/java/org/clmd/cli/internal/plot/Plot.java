package org.clmd.cli.internal.plot;

import org.knowm.xchart.internal.chartpart.Chart;

/** One chart. */
public interface Plot {
  /** Says what it shows, for those who cannot see it. */
  String description();

  Chart<?, ?> chart(int width, int height);
}
