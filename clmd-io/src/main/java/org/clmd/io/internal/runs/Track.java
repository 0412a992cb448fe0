package org.clmd.io.internal.runs;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongFunction;

/** One signal's samples at its own times, by group. */
final class Track {
  final String name;
  final String source;
  final LongFunction<String> places;
  final Map<String, RowBuffer> groups = new LinkedHashMap<>();

  /** Its times become those of the join as offset + scale × time. */
  double offset;

  double scale = 1;

  Track(String name, String source, LongFunction<String> places) {
    this.name = name;
    this.source = source;
    this.places = places;
  }

  void add(String group, double time, double value, long number) {
    if (!Double.isNaN(time) && !Double.isNaN(value)) {
      groups
          .computeIfAbsent(group, label -> new RowBuffer(2))
          .add(new double[] {time, value}, number);
    }
  }
}
