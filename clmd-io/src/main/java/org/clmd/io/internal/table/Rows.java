package org.clmd.io.internal.table;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of text cells, before anything is known of headers or numbers. */
interface Rows {
  /**
   * A row's trimmed cells, without the empty ones at its end.
   *
   * @param spaced whether spaces separate them, so that an empty cell loses its place
   */
  record Row(long line, List<String> cells, boolean spaced) {
    static Row of(long line, List<String> cells, boolean spaced) {
      int size = cells.size();
      while (size > 0 && cells.get(size - 1).isEmpty()) {
        size--;
      }
      return new Row(line, size == cells.size() ? cells : cells.subList(0, size), spaced);
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    boolean isComment() {
      String first = cell(0);
      return (first.startsWith("#") && !Cells.isMissing(first))
          || first.startsWith("%")
          || first.startsWith("//");
    }
  }

  /** Returns the next row that is not blank, or null at the end. */
  @Nullable Row next() throws IOException;
}
