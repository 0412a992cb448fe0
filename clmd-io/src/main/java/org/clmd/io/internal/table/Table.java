package org.clmd.io.internal.table;

import java.util.List;
import java.util.function.Predicate;

/** Named columns, read one data row at a time. */
public interface Table {
  /** Returns the name of the file, for messages. */
  String source();

  /**
   * Finds the header, and returns the column names; they are 1, 2, ... if there is none.
   *
   * @param wanted tells the names that the caller is looking for, which tell a header from a row of
   *     units
   */
  List<String> open(Predicate<String> wanted);

  /** Returns whether the names came from the file. */
  boolean hasHeader();

  /** Says which columns will be read as numbers, before the first row. */
  void select(int[] columns);

  /** Moves to the next data row, if there is one. */
  boolean next();

  /** Returns a finite number, or NaN for a missing value. */
  double number(int column);

  /** Returns a time in seconds, or NaN for a missing value. */
  default double time(int column) {
    return number(column);
  }

  /** Returns the cell as written. */
  String text(int column);

  /** Returns the current row's place in the file, such as "line 7". */
  default String place() {
    return rowName() + " " + rowNumber();
  }

  /** Returns what this kind of file calls a row. */
  String rowName();

  /** Returns the current row's number in the file. */
  long rowNumber();
}
