package org.clmd.io.internal.runs;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the columns of a row are: the time, the states and the inputs.
 *
 * @param names those of the states and the inputs
 * @param hold whether inputs are held, or null if the user has not said
 * @param joined whether signals had times of their own, so that blanks are no fault
 */
public record Shape(List<String> names, int states, @Nullable Boolean hold, boolean joined) {
  int width() {
    return 1 + names.size();
  }

  boolean isState(int column) {
    return column <= states;
  }

  boolean holds() {
    return Boolean.TRUE.equals(hold);
  }
}
