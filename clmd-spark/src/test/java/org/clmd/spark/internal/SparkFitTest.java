package org.clmd.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.command.internal.Terminal;
import org.clmd.core.AutoEstimator;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.io.DataReader;
import org.clmd.io.ModelFile;
import org.clmd.io.internal.door.Runs;
import org.clmd.io.internal.door.Selection;
import org.clmd.kernels.Kernels;
import org.clmd.spark.SparkFit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparkFitTest {
  private static final Feedback LAW = Feedback.linear(new double[] {-2, -2});
  private static final Path NOISY = Path.of("../data/duffing-noisy.csv");
  private static final AutoEstimator FIXED = Clmd.auto().rank(12).lengthScales(2).ridge(1e-4);
  private static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[2,2]")
            .config("spark.log.level", "OFF")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 3)
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Dataset<Row> shuffled(Path file, int partitions) {
    return spark
        .read()
        .option("header", true)
        .csv(file.toString())
        .repartition(partitions, functions.rand(partitions))
        .sortWithinPartitions(functions.rand(1));
  }

  private static void assertAgree(Model actual, Model expected) {
    assertThat(actual.summary().get("data")).isEqualTo(expected.summary().get("data"));
    double[][] fields =
        Stream.of(actual, expected)
            .map(
                model ->
                    Stream.of(expected.coverage().samples())
                        .limit(100)
                        .map(
                            x ->
                                x.length == 2
                                    ? model.closeLoop(LAW).field(x)
                                    : model.field(x, new double[] {1}))
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
            .toArray(double[][]::new);
    assertThat(fields[0])
        .containsExactly(
            fields[1], within(1e-8 * Arrays.stream(fields[1]).map(Math::abs).max().orElseThrow()));
  }

  /**
   * Writes one noisy run of a forced oscillator, with a long gap and, if asked, holes that leave a
   * lone row.
   */
  private Path longRun(int rows, boolean holes) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("t,x1,x2,u1\n");
    for (int k = 0; k < rows; k++) {
      double t = 0.02 * k + (k > rows / 3 ? 1 : 0);
      double x = Math.sin(t) + Math.sin(2.3 * t) + 0.5 * Math.sin(0.37 * t);
      double v = Math.cos(t) + 2.3 * Math.cos(2.3 * t) + 0.185 * Math.cos(0.37 * t);
      double a = -Math.sin(t) - 5.29 * Math.sin(2.3 * t) - 0.06845 * Math.sin(0.37 * t);
      boolean hole = holes && (k == rows / 2 || k == rows / 2 + 2);
      text.append(
          t
              + ","
              + (hole ? "" : x + 1e-3 * random.nextGaussian())
              + ","
              + v
              + ","
              + (a + Math.sin(x))
              + "\n");
    }
    return Files.writeString(folder.resolve("long.csv"), text);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7})
  void everyMethodAgreesWithOneMachine(int partitions) {
    Trajectories data = DataReader.of().read(NOISY);
    for (Estimator<?> estimator :
        List.of(
            Clmd.auto(),
            Clmd.scldmd()
                .rangeKernel(Kernels.gaussian(5))
                .controlKernel(Kernels.gaussian(4), Kernels.matern(9, 2.5))
                .ridge(1e-3),
            Clmd.cldmd().rangeKernel(Kernels.gaussian(5)).ridge(1e-3))) {
      assertAgree(
          ClusterFit.run(estimator, onExecutors(), shuffled(NOISY, partitions)),
          estimator.fit(data));
    }
  }

  /**
   * The shortest run has partitions shorter than a window, and the longest is tuned on a sample and
   * cut into pieces.
   */
  @ParameterizedTest
  @CsvSource({"400, 60, false", "5000, 5, true", "300000, 2, false"})
  void oneRunIsSplitOverTasksWithoutLosingWindows(int rows, int partitions, boolean hold)
      throws IOException {
    Path file = longRun(rows, true);
    DataReader reader = DataReader.of().hold(hold);
    Trajectories before = reader.rows(0, rows / 2).read(file);
    Trajectories after = reader.rows(rows / 2 + 3, rows).read(file);
    AutoModel expected =
        FIXED.fit(Trajectories.of(before.signals(), List.of(before.get(0), after.get(0))));
    List<String> warnings = new ArrayList<>();
    SparkSettings settings = onExecutors();
    settings.hold = hold;
    settings.warnings = warnings::add;
    assertAgree(
        ClusterFit.run(Clmd.auto().basisOf(expected), settings, shuffled(file, partitions)),
        expected);
    assertThat(warnings).containsExactly(Runs.droppedWarning(3, rows));
  }

  /** Returns settings that fold on the executors even data that the driver could fit alone. */
  private static SparkSettings onExecutors() {
    SparkSettings settings = new SparkSettings();
    settings.driverRows = 0;
    return settings;
  }

  /** Writes dx/dt = −x + u(t − 1), where the dead time is far longer than the pieces' overlap. */
  private Path lateLag() throws IOException {
    Random random = new Random(1);
    double[] levels = random.doubles(60, -1, 1).toArray();
    StringBuilder text = new StringBuilder("t,x1,u1\n");
    double x = 0;
    for (int k = 0; k < 1200; k++) {
      text.append(
          k / 50.0 + "," + (x + 1e-3 * random.nextGaussian()) + "," + levels[k / 20] + "\n");
      x += (1 - Math.exp(-0.02)) * (levels[Math.max(0, k - 50) / 20] - x);
    }
    return Files.writeString(folder.resolve("late.csv"), text);
  }

  @Test
  void aDeadTimeReachesBackOverPartitions() throws IOException {
    Path file = lateLag();
    AutoEstimator estimator = Clmd.auto().rank(0).delays(1);
    SparkSettings settings = onExecutors();
    settings.hold = true;
    assertAgree(
        ClusterFit.run(estimator, settings, shuffled(file, 30)),
        estimator.fit(DataReader.of().hold(true).read(file)));
  }

  @Test
  void hiddenStatesAreFittedOnTheDriver() throws IOException {
    Path file = lateLag();
    AutoEstimator estimator = Clmd.auto().rank(0).delays(1).inputCurves(false).hiddenStates(1);
    Model expected = estimator.fit(DataReader.of().hold(true).read(file));
    assertAgree(SparkFit.of(estimator).hold(true).fit(shuffled(file, 2)), expected);
    List<String> warnings = new ArrayList<>();
    SparkSettings settings = onExecutors();
    settings.hold = true;
    settings.warnings = warnings::add;
    assertAgree(ClusterFit.run(estimator, settings, shuffled(file, 2)), expected);
    assertThat(warnings).singleElement().asString().contains("--measured", "sample");
  }

  @Test
  void optionsThatNeedOneMachineAreRefusedByName() {
    for (String option : List.of("--time-unit=ms", "--dates=dmy", "--json")) {
      assertThat(refusal("absent.csv", "-o", folder.resolve("plant.clmd").toString(), option))
          .contains(option.split("=", -1)[0]);
    }
  }

  @Test
  void theTuningSampleReachesRareSwingsInAnyPartitioning() {
    List<List<Double>> samples = new ArrayList<>();
    for (int partitions : new int[] {1, 5}) {
      // Even stretches of 600,000 rows pass over both of these.
      Dataset<Row> rows =
          spark
              .range(600_000)
              .selectExpr(
                  "id as t",
                  "case id when 8000 then 7 when 599990 then -9 else sin(id / 50) end as x1");
      Selection.Plan plan =
          new Selection(null, null, null, null, null).plan("", List.of(rows.columns()));
      try (SortedRows sorted =
          new SortedRows(RowParser.parse(rows, plan, '.'), partitions, false)) {
        samples.add(
            TuningSample.of(sorted, 1).stream()
                .flatMap(List::stream)
                .map(row -> row.row()[1])
                .toList());
      }
    }
    assertThat(samples.get(0).size()).isBetween(TuningSample.ROWS / 2, TuningSample.ROWS);
    assertThat(Collections.max(samples.get(0))).isEqualTo(7);
    assertThat(Collections.min(samples.get(0))).isEqualTo(-9);
    assertThat(samples.get(1).equals(samples.get(0))).isTrue();
  }

  @Test
  void aPlugInKernelTravelsByNameAndFailedTasksAreRetried() {
    Trajectories data = DataReader.of().read(NOISY);
    Kernel flaky = Plugins.kernel("flaky");
    for (Estimator<?> estimator :
        List.of(FIXED.kernel(flaky), Clmd.scldmd().rangeKernel(flaky).ridge(1e-3))) {
      FlakyKernel.FAILURES.set(0);
      assertAgree(
          ClusterFit.run(estimator, onExecutors(), shuffled(NOISY, 3)), estimator.fit(data));
      assertThat(FlakyKernel.FAILURES.get()).isPositive();
    }
  }

  @Test
  void theExampleInTheDocsFindsTheDuffingOscillator() {
    Dataset<Row> rows = shuffled(Path.of("../data/duffing.csv"), 2);
    AutoModel model =
        SparkFit.of(Clmd.auto())
            .group("trajectory")
            .time("t")
            .states("x1", "x2")
            .inputs("u1")
            .fit(rows);
    assertThat(model.field(new double[] {0, 1}, new double[] {1}))
        .containsExactly(new double[] {1, 2}, within(1e-4));
  }

  private Model submit(Path data, String options) {
    Path model = folder.resolve("plant.clmd");
    StringWriter messages = new StringWriter();
    String[] args =
        Stream.concat(
                Stream.of(data.toString(), "-o", model.toString()),
                Stream.of((options + " --rank 12 --length-scales 2 --ridge 1e-4").split(" ", -1)))
            .toArray(String[]::new);
    assertThat(new Terminal(messages, messages, false).run(new SubmitCommand(), args))
        .as(messages.toString())
        .isZero();
    return ModelFile.load(model);
  }

  @Test
  void theEntryPointReadsParquetWithTimeStamps() {
    Path parquet = folder.resolve("fleet");
    shuffled(NOISY, 3)
        .selectExpr(
            "cast(trajectory as int) as `car.id`",
            "timestamp_micros(1700000000000000 + cast(round(1e6 * cast(t as double)) as long)) as stamp",
            "cast(x1 as double)",
            "cast(x2 as double)",
            "cast(u1 as double)")
        .write()
        .parquet(parquet.toString());
    assertAgree(
        submit(parquet, "--group car.id --time stamp"), FIXED.fit(DataReader.of().read(NOISY)));
  }

  @Test
  void parquetNeedsNoEndingAndALocalTimeIgnoresTheSessionsClockChange() throws IOException {
    Path csv = longRun(400, false);
    Path parts = folder.resolve("parts");
    // An hour goes by in each 2 s of the run, over the night on which Berlin has no 02:30.
    shuffled(csv, 1)
        .selectExpr(
            "timestamp_ntz '2024-03-31 00:00:00' + make_dt_interval(0, 0, 0, round(1800 * cast(t as double))) as t",
            "x1",
            "x2",
            "u1")
        .write()
        .parquet(parts.toString());
    Path seconds = folder.resolve("seconds");
    shuffled(csv, 1)
        .selectExpr("round(1800 * cast(t as double)) as t", "x1", "x2", "u1")
        .sort("t")
        .coalesce(1)
        .write()
        .option("header", true)
        .csv(seconds.toString());
    Path bare = folder.resolve("export");
    try (Stream<Path> files = Files.list(parts)) {
      Files.copy(
          files.filter(f -> f.toString().endsWith(".parquet")).findFirst().orElseThrow(), bare);
    }
    spark.conf().set("spark.sql.session.timeZone", "Europe/Berlin");
    try {
      assertAgree(submit(bare, "--time t"), FIXED.fit(DataReader.of().read(seconds)));
    } finally {
      spark.conf().unset("spark.sql.session.timeZone");
    }
  }

  @Test
  void csvCellsMayHoldDoubledQuotesAndBackslashes() throws IOException {
    List<String> notes =
        List.of("\"a 2\"\" pipe, bent\"", "\"C:\\logs\\\"", "C:\\logs\\", "\"\"\"\"");
    List<String> lines = new ArrayList<>(Files.readAllLines(longRun(400, false)));
    for (int k = 0; k < lines.size(); k++) {
      lines.set(k, (k == 0 ? "note" : notes.get(k % notes.size())) + "," + lines.get(k));
    }
    Path file = Files.write(folder.resolve("notes.csv"), lines);
    assertAgree(submit(file, "--time t"), FIXED.fit(DataReader.of().read(file)));
  }

  @Test
  void theModelMayNotReplaceAFileOfAFolderThatIsRead() throws IOException {
    Path log = longRun(400, false);
    String before = Files.readString(log);
    assertThat(refusal(folder.toString(), "-o", log.toString())).contains("would replace an input");
    assertThat(log).hasContent(before);
  }

  private static String refusal(String... args) {
    StringWriter messages = new StringWriter();
    assertThat(new Terminal(messages, messages, false).run(new SubmitCommand(), args)).isEqualTo(2);
    return messages.toString();
  }

  @Test
  void theEntryPointTakesAStepARangeAndPositionsAlone() throws IOException {
    Path file = longRun(3000, false);
    Trajectories positions = DataReader.of().states("x1").dt(0.02).rows(1100, 2900).read(file);
    assertAgree(
        submit(file, "--state x1 --dt 0.02 --rows 1100:2900 --second-order"),
        FIXED.fit(Clmd.secondOrder(positions)));
  }

  @Test
  void positionsGetTheirVelocitiesOnTheExecutors() throws IOException {
    Path file = longRun(900, false);
    AutoModel expected = FIXED.fit(Clmd.secondOrder(DataReader.of().states("x1").read(file)));
    SparkSettings settings = onExecutors();
    settings.states = List.of("x1");
    settings.secondOrder = true;
    assertAgree(
        ClusterFit.run(Clmd.auto().basisOf(expected), settings, shuffled(file, 2)), expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "B,1,abc,0 | trajectory B, column x1: 'abc' is not a number",
        "B,1,inf,0 | trajectory B, column x1: 'inf' is not finite",
        "B,0,1,0 | trajectory B: time 0.0 repeats the one before"
      })
  void badRowsAreNamedByGroup(String row, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("bad.csv"),
            "trajectory,t,x1,u1\nA,0,1,0\nA,1,2,1\nB,0,1,0\n" + row + "\n");
    assertThatThrownBy(() -> SparkFit.of(Clmd.auto()).fit(shuffled(file, 2)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith(message);
  }
}
