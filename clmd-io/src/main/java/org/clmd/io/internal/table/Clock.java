package org.clmd.io.internal.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.clmd.api.InvalidInputException;
import org.clmd.io.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's times. Stamps, and numbers far from zero, count from the first of them by exact
 * subtraction, because a double near 1.7e9 cannot hold a millisecond step well.
 *
 * <p>It keeps every order of day, month and year that the dates so far allow, and objects only when
 * they give different times.
 */
public final class Clock {
  /** Thrown for a time that depends on the order of day and month. */
  static final class Doubt extends NumberFormatException {
    private static final long serialVersionUID = 1;

    Doubt(Set<DateOrder> orders) {
      super(
          "is a date that can be read in more than one way; give its order with "
              + orders.stream()
                  .map(order -> "--dates " + Columns.bare(order.name()))
                  .collect(Collectors.joining(" or ")));
    }
  }

  private static final double FAR = 1e5;
  private static final int DAY = 86_400;

  /** A time of day this much before midnight, just after it, is a late row and not a day's leap. */
  private static final int LATE = 600;

  private final Numbers numbers;
  private final boolean inOrder;
  private final Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
  private @Nullable BigDecimal origin;

  /** The first stamp's day under each order, or nothing if times are numbers. */
  private Map<DateOrder, Long> firstDays = Map.of();

  private double plainOrigin;
  private boolean dated;
  private @Nullable String lastDate;
  private String lastLearned = "";
  private long days;
  private double lastSeconds;

  /**
   * Starts a clock.
   *
   * @param inOrder whether cells come in the file's order, so that a time of day can pass midnight
   */
  public Clock(Numbers numbers, boolean inOrder) {
    this.numbers = numbers;
    this.inOrder = inOrder;
  }

  static boolean isStamp(String cell) {
    return Stamp.of(cell) != null;
  }

  /**
   * Returns whether the times were stamps, and so are in seconds whatever their column is called.
   */
  public boolean hasStamps() {
    return !firstDays.isEmpty();
  }

  /**
   * Returns whether the first time is too large for seconds since 1970, but not for finer ticks.
   */
  public boolean beginsAtEpochTicks() {
    return !hasStamps()
        && origin != null
        && origin.doubleValue() >= 1e12
        && origin.doubleValue() < 1e19;
  }

  /** Keeps just this order, if it is still possible. */
  public void prefer(@Nullable DateOrder order) {
    if (order != null && orders.contains(order)) {
      orders.retainAll(Set.of(order));
    }
  }

  /** Takes what a later cell shows of the order, and returns whether just one is left. */
  boolean learn(String cell) {
    Stamp stamp = Stamp.of(cell);
    if (stamp != null && !stamp.date().equals(lastLearned)) {
      lastLearned = stamp.date();
      Set<DateOrder> valid = stamp.days().keySet();
      if (orders.stream().anyMatch(valid::contains)) {
        orders.retainAll(valid);
      }
    }
    return orders.size() == 1;
  }

  /** Returns the time, or NaN if it is missing. Throws NumberFormatException with the cause. */
  public double parse(String cell) {
    if (Cells.isMissing(cell)) {
      return Double.NaN;
    }
    boolean stamp = Stamp.mayBe(cell);
    if (origin != null && stamp != hasStamps()) {
      throw mixed();
    }
    if (stamp) {
      return parseStamp(cell);
    }
    double value = numbers.parse(cell);
    if (origin == null) {
      origin = Math.abs(value) >= FAR ? new BigDecimal(numbers.normalise(cell)) : BigDecimal.ZERO;
    }
    if (origin.signum() == 0) {
      return value;
    }
    BigDecimal exact =
        Math.abs(value) <= 1 ? new BigDecimal(value) : new BigDecimal(numbers.normalise(cell));
    return exact.subtract(origin, MathContext.DECIMAL128).doubleValue();
  }

  /** Returns a time that was stored as a number, from the origin. */
  public double count(double value) {
    if (origin == null && !Double.isNaN(value)) {
      origin = Math.abs(value) >= FAR ? new BigDecimal(value) : BigDecimal.ZERO;
      plainOrigin = origin.doubleValue();
    }
    return value - plainOrigin;
  }

  private static NumberFormatException mixed() {
    return new NumberFormatException(
        "is not written as the first time is; use numbers or time stamps of one form throughout");
  }

  private double parseStamp(String cell) {
    Stamp stamp = Stamp.of(cell);
    BigDecimal seconds = stamp == null ? null : stamp.seconds();
    if (stamp == null || seconds == null) {
      throw new NumberFormatException(
          "is not a time that can be read one way only; write seconds, 2024-01-31T12:00:00.5 or 12:00:00.5");
    }
    if (origin == null) {
      origin = seconds;
      firstDays = validDays(stamp);
      dated = !stamp.date().isEmpty();
    } else if (dated == stamp.date().isEmpty()) {
      throw mixed();
    }
    if (!dated) {
      passMidnight(seconds.doubleValue());
    } else if (!stamp.date().equals(lastDate)) {
      Map<DateOrder, Long> own = validDays(stamp);
      Set<Long> spans =
          orders.stream()
              .map(order -> day(own, order) - day(firstDays, order))
              .collect(Collectors.toSet());
      if (spans.size() > 1) {
        throw new Doubt(orders);
      }
      days = spans.iterator().next();
      lastDate = stamp.date();
    }
    return seconds.subtract(origin).add(BigDecimal.valueOf(days * DAY)).doubleValue();
  }

  private Map<DateOrder, Long> validDays(Stamp stamp) {
    Map<DateOrder, Long> valid = stamp.days();
    if (orders.stream().noneMatch(valid::containsKey)) {
      throw new NumberFormatException(
          "is not a valid date"
              + (valid.isEmpty()
                  ? ""
                  : " in the order " + Columns.bare(orders.iterator().next().name())));
    }
    orders.retainAll(valid.keySet());
    return valid;
  }

  private static long day(Map<DateOrder, Long> days, DateOrder order) {
    return Objects.requireNonNull(days.get(order));
  }

  private void passMidnight(double seconds) {
    if (inOrder && lastSeconds < DAY && lastSeconds - seconds > DAY / 2.0) {
      days++;
    } else if (days > 0 && seconds < DAY && seconds - lastSeconds > DAY - LATE) {
      days--;
    }
    lastSeconds = seconds;
  }

  /**
   * Returns how many seconds this clock's origin lies after another's.
   *
   * @param unit this clock's unit in seconds
   */
  public double after(double unit, Clock other, double otherUnit) {
    Set<BigDecimal> spans =
        orders.stream()
            .filter(other.orders::contains)
            .map(
                order ->
                    start(order, unit).subtract(other.start(order, otherUnit)).stripTrailingZeros())
            .collect(Collectors.toSet());
    if (spans.size() != 1) {
      throw new InvalidInputException(
          "the files' dates do not have one reading; give their order with --dates");
    }
    double span = spans.iterator().next().doubleValue();
    // Times of day that begin on either side of midnight.
    return hasStamps() && !dated && !other.dated ? Math.IEEEremainder(span, DAY) : span;
  }

  private BigDecimal start(DateOrder order, double unit) {
    BigDecimal start = Objects.requireNonNullElse(origin, BigDecimal.ZERO);
    return hasStamps()
        ? start.add(BigDecimal.valueOf(day(firstDays, order) * DAY))
        : start.multiply(BigDecimal.valueOf(unit));
  }
}
