package org.clmd.spark.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.clmd.api.InvalidInputException;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.MethodOptions;
import org.clmd.command.internal.Outputs;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.command.internal.ThreadsOption;
import org.clmd.core.Estimator;
import org.clmd.core.model.Model;
import org.clmd.io.ModelFile;
import org.clmd.io.internal.door.AtomicFile;
import org.clmd.io.internal.door.Selection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The entry point for spark-submit. */
@Command(
    name = "clmd-spark",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Does what clmd fit does, on a cluster.")
public final class SubmitCommand implements Task {
  private static final String FILE = "clmd file";
  private static final String BLOCK = "clmd block";
  private static final String ORDER = "clmd order";
  private static final String ROW = "clmd row";
  private static final String TIME = "clmd time";

  /** How a Parquet file begins. A byte that is no text follows, unlike in a column called PAR1. */
  private static final String PARQUET = "PAR1";

  @Parameters(
      paramLabel = "DATA",
      arity = "1..*",
      description =
          "Parquet files or CSV files with a header, or folders of them, that all executors can read.")
  private List<String> paths = List.of();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      required = true,
      description = "The model file to write, on the driver's machine.")
  private Path output = Path.of("");

  @Option(
      names = "--separator",
      paramLabel = "TEXT",
      description = "What separates the cells of a CSV file (default: a comma).")
  private String separator = ",";

  @Mixin private ColumnOptions columns = new ColumnOptions();
  @Mixin private MethodOptions method = new MethodOptions();
  @Mixin ThreadsOption threads = new ThreadsOption();

  SubmitCommand() {}

  public static void main(String[] args) {
    int status = Terminal.system().run(new SubmitCommand(), args);
    if (SparkSession.getDefaultSession().isDefined()) {
      SparkSession.getDefaultSession().get().stop();
    }
    // A cluster manager may take any exit for a failure.
    if (status != 0) {
      System.exit(status);
    }
  }

  @Override
  public void run(Terminal terminal) {
    if (columns.timeUnit != null || columns.dates != null) {
      throw new InvalidInputException(
          "--time-unit and --dates do not work on Spark; put the unit in the header, as in 'time [ms]', and write dates year first");
    }
    Estimator<?> estimator = method.estimator(columns);
    SparkSettings settings = new SparkSettings();
    settings.hold = Objects.equals(columns.hold, true);
    settings.secondOrder = columns.secondOrder();
    settings.decimal = columns.decimal == null ? 0 : columns.decimal;
    settings.backend = Objects.requireNonNullElse(method.backend, "java");
    settings.warnings = terminal::warn;
    try {
      Model model =
          fit(estimator, settings, read(SparkSession.builder().appName("clmd").getOrCreate()));
      ModelFile.save(model, output);
      terminal.describe(model);
    } catch (Exception e) {
      if (e instanceof SparkThrowable) {
        throw new InvalidInputException(
            Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                .limit(3)
                .map(cause -> String.valueOf(cause.getMessage()).lines().findFirst().orElse(""))
                .collect(Collectors.joining(": ")),
            e);
      }
      throw e;
    }
  }

  private Dataset<Row> read(SparkSession spark) {
    String[] all = paths.toArray(String[]::new);
    String[] files = spark.read().text(all).inputFiles();
    Outputs.requireUnread(
        output,
        Stream.of(files)
            .map(URI::create)
            .filter(uri -> "file".equals(uri.getScheme()))
            .map(Path::of));
    if (isParquet(spark, files)) {
      return spark.read().parquet(all);
    }
    // A row with too many or too few cells would otherwise be misread in silence.
    spark.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
    return spark
        .read()
        .option("header", true)
        .option("sep", separator)
        // A quote is written twice, and a backslash is a character like any other.
        .option("escape", "\"")
        .option("comment", "#")
        .option("enforceSchema", false)
        .option("mode", "FAILFAST")
        .csv(all);
  }

  /** Tells by the first file that has any bytes, whatever it is called. */
  private static boolean isParquet(SparkSession spark, String[] files) {
    for (String name : files) {
      org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path(URI.create(name));
      try (InputStream in =
          file.getFileSystem(spark.sparkContext().hadoopConfiguration()).open(file)) {
        byte[] head = in.readNBytes(PARQUET.length() + 1);
        if (head.length > 0) {
          return new String(head, StandardCharsets.ISO_8859_1)
              .matches(PARQUET + "[^\\p{Print}\\t\\r\\n]");
        }
      } catch (IOException e) {
        throw new InvalidInputException("cannot read " + name + ": " + AtomicFile.reason(e), e);
      }
    }
    return false;
  }

  /**
   * Supplies what a file's own order stands for on one machine: the group, the range of rows and
   * the time.
   */
  private Model fit(Estimator<?> estimator, SparkSettings settings, Dataset<Row> data) {
    Selection.Plan plan =
        columns.selection().plan(String.join(", ", paths), List.of(data.columns()));
    Dataset<Row> rows =
        data.withColumn(FILE, functions.input_file_name())
            .withColumn(BLOCK, functions.input_file_block_start())
            .withColumn(ORDER, functions.monotonically_increasing_id());
    int group = plan.group() >= 0 ? plan.group() : data.columns().length;
    long[] range = columns.rows();
    if (range[0] > 0 || range[1] < Long.MAX_VALUE) {
      rows =
          rows.withColumn(ROW, rank(rows.col(FILE)))
              .where(functions.col(ROW).between(range[0], range[1] - 1));
    }
    if (plan.time() < 0) {
      rows = rows.withColumn(TIME, rank(RowParser.column(rows, group)).multiply(plan.dt()));
    }
    return ClusterFit.fit(
        estimator,
        settings,
        rows,
        new Selection.Plan(
            plan.values(),
            plan.time() >= 0 ? plan.time() : rows.columns().length - 1,
            group,
            plan.dt(),
            plan.signals()));
  }

  /** Numbers the rows of each key from 0, in the order of the files. */
  private static Column rank(Column key) {
    return functions
        .row_number()
        .over(Window.partitionBy(key).orderBy(FILE, BLOCK, ORDER))
        .minus(1);
  }
}
