package org.clmd.spark.internal;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.door.CellParser;
import org.clmd.io.internal.door.Runs;
import org.clmd.io.internal.door.Selection;

/** Reads the chosen columns as numbers, by the rules of one machine and with its messages. */
final class RowParser implements MapPartitionsFunction<Row, Row> {
  private static final long serialVersionUID = 1;

  /** The names of the time, state and input columns. */
  private final String[] names;

  private final boolean grouped;
  private final char decimal;

  /** A time from which all tasks count, if times are stamps or far from zero. */
  private final String origin;

  private RowParser(String[] names, boolean grouped, char decimal, String origin) {
    this.names = names;
    this.grouped = grouped;
    this.decimal = decimal;
    this.origin = origin;
  }

  /**
   * Returns the columns {@code group} and {@code values}, with {@code time} between them to sort
   * by.
   */
  static Dataset<Row> parse(Dataset<Row> rows, Selection.Plan plan, char decimal) {
    List<Column> chosen = new ArrayList<>(List.of(seconds(rows, plan.time())));
    plan.values().forEach(c -> chosen.add(column(rows, c)));
    chosen.add(plan.group() < 0 ? functions.lit("") : column(rows, plan.group()).cast("string"));
    Dataset<Row> selected = rows.select(chosen.toArray(Column[]::new));
    String origin =
        rows
            .select(chosen.get(0).cast("string").as("time"))
            .where("time rlike '[0-9]'")
            .takeAsList(1)
            .stream()
            .map(row -> row.getString(0))
            .findFirst()
            .orElse("0");
    String[] names =
        Stream.concat(Stream.of(plan.time()), plan.values().stream())
            .map(c -> rows.columns()[c])
            .toArray(String[]::new);
    return selected.mapPartitions(
        new RowParser(names, plan.group() >= 0, decimal, origin),
        Encoders.row(
            new StructType()
                .add("group", DataTypes.StringType)
                .add("time", DataTypes.DoubleType)
                .add("values", DataTypes.BinaryType)));
  }

  static Column column(Dataset<Row> rows, int index) {
    return rows.col("`" + rows.columns()[index].replace("`", "``") + "`");
  }

  private static Column seconds(Dataset<Row> rows, int index) {
    DataType type = rows.schema().fields()[index].dataType();
    if (type.equals(DataTypes.TimestampNTZType)) {
      // It has no zone, and Spark's arithmetic would give it the session's, with its clock changes.
      return column(rows, index).cast("string");
    }
    return type.equals(DataTypes.TimestampType)
        ? functions
            .unix_micros(column(rows, index))
            .cast("decimal(20,0)")
            .multiply(new BigDecimal("0.000001"))
        : column(rows, index);
  }

  @Override
  public Iterator<Row> call(Iterator<Row> rows) {
    CellParser cells = new CellParser(decimal, names[0], origin);
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
        .map(row -> convert(row, cells))
        .iterator();
  }

  private Row convert(Row row, CellParser cells) {
    String label = CellParser.text(row.get(names.length));
    ByteBuffer values = ByteBuffer.allocate(8 * names.length);
    for (int c = 0; c < names.length; c++) {
      try {
        values.putDouble(c == 0 ? cells.time(row.get(c)) : cells.value(row.get(c)));
      } catch (NumberFormatException e) {
        throw new InvalidInputException(
            place(label) + ", column " + names[c] + ": " + e.getMessage(), e);
      }
    }
    double time = grouped && Runs.namesNoGroup(label) ? Double.NaN : values.getDouble(0);
    return RowFactory.create(label, time, values.putDouble(0, time).array());
  }

  static String place(String label) {
    return label.isEmpty() ? "the data set" : "trajectory " + label;
  }

  static Sample sample(Row parsed) {
    ByteBuffer values = ByteBuffer.wrap((byte[]) parsed.get(2));
    double[] row = new double[values.remaining() / 8];
    values.asDoubleBuffer().get(row);
    return new Sample(parsed.getString(0), row);
  }
}
