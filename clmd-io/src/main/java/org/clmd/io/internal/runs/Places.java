package org.clmd.io.internal.runs;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.LongFunction;

/**
 * The numbers that a run's samples have in their file. It stores only where their spacing changes,
 * so plain and evenly interleaved rows cost no memory.
 */
final class Places implements IntFunction<String> {
  private final LongFunction<String> wording;

  /** From sample starts[s] on, the numbers are firsts[s], firsts[s] + strides[s], ... */
  private int[] starts = new int[1];

  private long[] firsts = new long[1];
  private long[] strides = new long[1];
  private int stretches;
  private int size;

  Places(LongFunction<String> wording) {
    this.wording = wording;
  }

  void add(long number) {
    int last = stretches - 1;
    if (last >= 0 && size == starts[last] + 1) {
      strides[last] = number - firsts[last];
    } else if (last < 0 || number != number(last, size)) {
      if (stretches == starts.length) {
        starts = Arrays.copyOf(starts, 2 * stretches);
        firsts = Arrays.copyOf(firsts, 2 * stretches);
        strides = Arrays.copyOf(strides, 2 * stretches);
      }
      starts[stretches] = size;
      firsts[stretches++] = number;
    }
    size++;
  }

  private long number(int k) {
    int found = Arrays.binarySearch(starts, 0, stretches, k);
    return number(found >= 0 ? found : -found - 2, k);
  }

  private long number(int stretch, int k) {
    return firsts[stretch] + (k - starts[stretch]) * strides[stretch];
  }

  @Override
  public String apply(int k) {
    return wording.apply(number(k));
  }
}
