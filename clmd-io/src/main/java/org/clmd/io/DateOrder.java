package org.clmd.io;

/**
 * The order of day, month and year in a date such as 01/02/24.
 *
 * @since 1.1.0
 */
public enum DateOrder {
  /** Day, month, year. */
  DMY,
  /** Month, day, year. */
  MDY,
  /** Year, month, day. */
  YMD
}
