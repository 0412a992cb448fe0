package org.clmd.io.internal.runs;

import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectory;

/**
 * Makes trajectories of one group's rows. A row with a missing value ends one, and is counted as
 * dropped, as is a lone row between two such.
 */
public final class RunSplitter {
  /** The complaint about data that leave no trajectory. */
  public static final String NO_RUNS =
      "has no two complete rows in a row in one trajectory; check the columns chosen, and any that is mostly empty";

  private final String name;
  private final int states;
  private final LongFunction<String> wording;
  private int parts;
  private long dropped;

  /** Splits rows of a time, states and inputs. With no states, a zero stands in for them. */
  public RunSplitter(String name, int states, LongFunction<String> wording) {
    this.name = name;
    this.states = states;
    this.wording = wording;
  }

  /** Returns whether a cell of the group column names no group, so that its row is dropped. */
  public static boolean namesNoGroup(String label) {
    return label.isEmpty() || label.equalsIgnoreCase("nan");
  }

  public long dropped() {
    return dropped;
  }

  public void split(RowBuffer rows, Consumer<Trajectory> user) {
    split(rows, new Blanks(rows), user);
  }

  void split(RowBuffer rows, Blanks blanks, Consumer<Trajectory> user) {
    int[] kept = new int[rows.size()];
    int count = 0;
    for (int k = 0; k <= rows.size(); k++) {
      if (k < rows.size() && rows.isComplete(k)) {
        kept[count] = k;
        count += blanks.spare.get(k) ? 0 : 1;
        continue;
      }
      dropped += (k < rows.size() && !blanks.spare.get(k) ? 1 : 0) + (count == 1 ? 1 : 0);
      if (count > 1) {
        user.accept(trajectory(rows, blanks, kept, count));
      }
      count = 0;
    }
  }

  private Trajectory trajectory(RowBuffer rows, Blanks blanks, int[] kept, int count) {
    Places places = new Places(wording);
    for (int k = 0; k < count; k++) {
      places.add(rows.number(kept[k]));
    }
    Trajectory run =
        Trajectory.of(
                ++parts == 1 ? name : name + " (part " + parts + ")",
                columns(rows, kept, count, 0, 1).data(),
                states == 0 ? Matrix.zeros(count, 1) : columns(rows, kept, count, 1, states),
                columns(rows, kept, count, 1 + states, rows.width - 1 - states))
            .withPlaces(places);
    for (int i = 0; i < states; i++) {
      BitSet filled = blanks.filled[1 + i];
      run = filled.isEmpty() ? run : run.withMeasured(i, k -> !filled.get(kept[k]));
    }
    return run;
  }

  private static Matrix columns(RowBuffer rows, int[] kept, int count, int first, int size) {
    double[] cells = new double[count * size];
    for (int k = 0; k < count; k++) {
      for (int c = 0; c < size; c++) {
        cells[k * size + c] = rows.get(kept[k], first + c);
      }
    }
    return Matrix.wrap(count, size, cells);
  }
}
