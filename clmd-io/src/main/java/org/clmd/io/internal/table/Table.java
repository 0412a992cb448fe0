package org.clmd.io.internal.table;

import java.util.function.LongFunction;
import java.util.function.Predicate;

/** Named columns, read one data row at a time. */
public interface Table {
  /** What a column holds, at first sight. */
  enum Content {
    NUMBERS,
    STAMPS,
    TEXT
  }

  /** Returns the name of the file, for messages. */
  String source();

  /**
   * Finds the header, and returns the columns; they are called 1, 2, ... if there is none.
   *
   * @param wanted tells the names that the caller is looking for, which tell a header from a row of
   *     units
   */
  Columns open(Predicate<String> wanted);

  default Content content(int column) {
    return Content.NUMBERS;
  }

  /** Says which columns will be read as numbers or times, the time first, before the first row. */
  void select(int[] columns);

  /** Selects columns that may differ in length; a shorter one then ends in missing values. */
  default void selectRagged(int[] columns) {
    select(columns);
  }

  /** Returns whether the rows were merged from signals with times of their own. */
  default boolean isJoined() {
    return false;
  }

  /** Moves to the next data row, if there is one. */
  boolean next();

  /** Returns a finite number, or NaN for a missing value. */
  double number(int column);

  /** Returns a time from the clock's origin, or NaN for a missing value. */
  double time(int column);

  Clock clock();

  /** Returns the cell as written. */
  String text(int column);

  /** Returns the current row's number in the file. */
  long rowNumber();

  /** Returns what words a row's number, as "line 7". It does not keep the table alive. */
  LongFunction<String> places();

  default String place() {
    return places().apply(rowNumber());
  }
}
