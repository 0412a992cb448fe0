package org.clmd.spark.internal;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.door.Runs;

/** A data set in order of group and time, cached until it is closed. */
final class SortedRows implements AutoCloseable {
  private static final int MAX_PARTITIONS = 4096;

  final JavaRDD<Sample> samples;
  final long count;
  private final Dataset<Row> sorted;

  /** The number of rows before each partition. */
  final long[] offsets;

  /** Sorts parsed rows, and keeps each group in one partition if asked to. */
  SortedRows(Dataset<Row> parsed, int partitions, boolean wholeGroups) {
    Column[] key = {parsed.col("group"), parsed.col("time")};
    sorted =
        parsed
            .repartitionByRange(
                Math.min(MAX_PARTITIONS, partitions), Arrays.copyOf(key, wholeGroups ? 1 : 2))
            .sortWithinPartitions(key)
            .persist(StorageLevel.DISK_ONLY());
    samples = sorted.javaRDD().map(RowParser::sample);
    try {
      List<Long> sizes =
          samples.mapPartitions(part -> List.of(checkedCount(part)).iterator()).collect();
      offsets =
          LongStream.concat(LongStream.of(0), sizes.stream().mapToLong(size -> size)).toArray();
    } catch (Throwable e) {
      sorted.unpersist();
      throw e;
    }
    Arrays.parallelPrefix(offsets, Long::sum);
    count = offsets[offsets.length - 1];
  }

  /** Rows of one group and time share a partition, so repeats are found there. */
  private static long checkedCount(Iterator<Sample> part) {
    long count = 0;
    for (Sample last = null; part.hasNext(); count++) {
      Sample next = part.next();
      if (last != null && last.time() == next.time() && last.group().equals(next.group())) {
        throw new InvalidInputException(
            RowParser.place(next.group())
                + ": "
                + Runs.repeatedTime(next.time(), !next.group().isEmpty()));
      }
      last = next;
    }
    return count;
  }

  long groupCount() {
    return sorted.select("group").distinct().count();
  }

  @Override
  public void close() {
    sorted.unpersist();
  }
}
