package org.clmd.cli.internal;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.NumericalException;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.command.internal.ColumnOptions;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Mpc;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.Model;
import org.clmd.core.model.Prediction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "mpc",
    description =
        "Runs model predictive control: on the model, printing the path as predict does, or on a rig through a pipe.",
    footer =
        "%nExample: clmd mpc plant.clmd --target 3.14159,0 --period 0.05 --horizon 40 --u-min -3 --u-max 3 --x0 0,0 --until 8")
final class MpcCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(
      names = "--target",
      paramLabel = "VALUE",
      split = ",",
      required = true,
      description = "The state to reach and hold; for a --measured model, its outputs.")
  private double[] target = {};

  @Option(
      names = "--period",
      paramLabel = "TIME",
      required = true,
      description = "The time between samples.")
  private double period;

  @Option(
      names = "--horizon",
      paramLabel = "STEPS",
      required = true,
      description = "How many periods each plan covers, after any dead time.")
  private int horizon;

  @Option(
      names = "--q",
      paramLabel = "VALUE",
      split = ",",
      description = "The weight of each state or output (default: ones).")
  private double[] q = {};

  @Option(
      names = "--r",
      paramLabel = "VALUE",
      split = ",",
      description = "The weight of each input (default: ones).")
  private double[] r = {};

  @Option(
      names = "--u-min",
      paramLabel = "VALUE",
      split = ",",
      converter = Bound.class,
      description = "The least value of each input, or of all; -inf for none.")
  private double[] leastInput = {Double.NEGATIVE_INFINITY};

  @Option(
      names = "--u-max",
      paramLabel = "VALUE",
      split = ",",
      converter = Bound.class,
      description = "The greatest value of each input, or of all; inf for none.")
  private double[] greatestInput = {Double.POSITIVE_INFINITY};

  @Option(
      names = "--x-min",
      paramLabel = "VALUE",
      split = ",",
      converter = Bound.class,
      description = "A soft lower bound on each state or output; -inf for none.")
  private double[] leastReading = {Double.NEGATIVE_INFINITY};

  @Option(
      names = "--x-max",
      paramLabel = "VALUE",
      split = ",",
      converter = Bound.class,
      description = "A soft upper bound on each state or output; inf for none.")
  private double[] greatestReading = {Double.POSITIVE_INFINITY};

  @Option(
      names = "--caution",
      paramLabel = "WEIGHT",
      description =
          "How much to prefer the region that the data cover (default: 1; 0 for not at all).")
  private @Nullable Double caution;

  @Option(
      names = "--disturbance-time",
      paramLabel = "TIME",
      converter = Bound.class,
      description =
          "How fast a disturbance is learned (default: a quarter of the horizon; inf for never).")
  private @Nullable Double disturbanceTime;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description =
          "How long a step may search before it answers with its best input (default: no limit).")
  private @Nullable Double timeLimit;

  @Option(
      names = "--live",
      description = "Answer each line of measurements on standard input with a line of inputs.")
  private boolean live;

  @Mixin private StartOptions start = new StartOptions();

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "The last time of the run on the model.")
  private @Nullable Double until;

  @Option(
      names = "--step",
      paramLabel = "TIME",
      description = "The step between its rows (default: the period).")
  private @Nullable Double step;

  @Mixin private PlotOption plot = new PlotOption();

  /** A number, which may be infinite. */
  static final class Bound implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      try {
        return Double.valueOf(text.replaceFirst("(?i)inf(inity)?$", "Infinity"));
      } catch (NumberFormatException e) {
        throw new TypeConversionException("'" + text + "' is not a number, inf or -inf");
      }
    }
  }

  @Override
  public void run(Terminal terminal) {
    if (live ? start.given() || until != null || step != null || plot.given() : until == null) {
      throw new InvalidInputException(
          "give either --x0 and --until, to run on the model, or --live without them, --step and --plot");
    }
    plot.check();
    Model model = source.load(terminal);
    StepTally tally = new StepTally();
    Mpc.Builder untimed = choices(model);
    Mpc mpc =
        (timeLimit == null ? untimed : untimed.timeLimit(duration(timeLimit)))
            .onStep(tally)
            .design();
    model.warnings().forEach(terminal::warn);
    mpc.warnings().forEach(terminal::warn);
    if (timeLimit != null) {
      rehearse(model, untimed.design());
    }
    if (until == null) {
      new LivePipe(terminal, model).serve(System.in, mpc.start());
      return;
    }
    double[] x0 = start.state(model, () -> new ColumnOptions().reader(model, terminal));
    Prediction path = model.closeLoop(mpc).predict(x0, until, step != null ? step : period);
    PathTable.print(terminal, model, path, Optional.empty());
    tally.warnings(period).forEach(terminal::warn);
    plot.draw(() -> Plots.response(model, path, Optional.empty()));
    if (path.reason().isPresent()) {
      throw new NumericalException(path.reason().get());
    }
  }

  private Mpc.Builder choices(Model model) {
    int m = model.signals().inputCount();
    int p = model.readings().size();
    Mpc.Builder builder =
        Mpc.of(model, target, period, horizon)
            .inputBounds(each(leastInput, m), each(greatestInput, m))
            .readingBounds(each(leastReading, p), each(greatestReading, p));
    builder = q.length == 0 ? builder : builder.readingWeights(q);
    builder = r.length == 0 ? builder : builder.inputWeights(r);
    builder = caution == null ? builder : builder.caution(caution);
    return disturbanceTime == null ? builder : builder.disturbanceTime(disturbanceTime);
  }

  private static double[] each(double[] values, int count) {
    return values.length == 1
        ? DoubleStream.generate(() -> values[0]).limit(count).toArray()
        : values;
  }

  private static Duration duration(double seconds) {
    return Duration.ofNanos((long) Math.ceil(1e9 * Require.positive("--time-limit", seconds)));
  }

  /** Has Java compile the controller, by half a second of steps, before any step is timed. */
  private static void rehearse(Model model, Mpc mpc) {
    Mpc.Run run = mpc.start();
    double[][] states = model.coverage().samples();
    long began = System.nanoTime();
    for (int k = 0; System.nanoTime() - began < Duration.ofMillis(500).toNanos(); k++) {
      run.step(model.reading(states[k % states.length], mpc.point().input()));
    }
  }

  /** Counts the steps that were not solved, by their warning. */
  private static final class StepTally implements Consumer<Mpc.Step> {
    private final Map<String, LongSummaryStatistics> troubles = new LinkedHashMap<>();
    private long steps;

    @Override
    public void accept(Mpc.Step step) {
      step.warning()
          .ifPresent(
              warning ->
                  troubles
                      .computeIfAbsent(warning, any -> new LongSummaryStatistics())
                      .accept(steps));
      steps++;
    }

    Stream<String> warnings(double period) {
      return troubles.entrySet().stream()
          .map(
              trouble ->
                  "in "
                      + trouble.getValue().getCount()
                      + " of "
                      + steps
                      + " periods, first at t = "
                      + Formats.brief(trouble.getValue().getMin() * period)
                      + ", "
                      + trouble.getKey());
    }
  }
}
