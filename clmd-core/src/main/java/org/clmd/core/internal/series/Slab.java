package org.clmd.core.internal.series;

import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive runs of a series, which are worked on together.
 *
 * @param before the exponents of the head that comes before them
 * @param terms the sum of their lengths
 * @param longest the greatest of their lengths
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Slab(Series series, List<Monomials.Run> runs, int[] before, int terms, int longest) {
  /** Cuts a series into slabs of about so many terms, each of which starts with no power of z₁. */
  static List<Slab> split(Series series, int size) {
    List<Monomials.Run> runs = series.monomials().runs();
    List<Slab> slabs = new ArrayList<>();
    for (int from = 0, to = 0; from < runs.size(); from = to) {
      int terms = 0;
      int longest = 0;
      do {
        terms += runs.get(to).length();
        longest = Math.max(longest, runs.get(to++).length());
      } while (to < runs.size() && (terms < size || runs.get(to).axis() == 1));
      slabs.add(
          new Slab(
              series,
              List.copyOf(runs.subList(from, to)),
              series.monomials().before(from),
              terms,
              longest));
    }
    return slabs;
  }
}
