package org.clmd.cli.internal;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Regulator;
import org.clmd.core.control.RestPoint;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "lqr",
    description =
        "Designs the LQR law u = u0 - K (x - x0) that holds the plant at a point, with an estimator for hidden states.")
final class LqrCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(
      names = "--at",
      paramLabel = "VALUE",
      split = ",",
      required = true,
      description = "The state x0 to hold; for a --measured model, its outputs.")
  private double[] state = {};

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
      description = "The diagonal of R (default: ones).")
  private double[] r = {};

  @Option(
      names = "--period",
      paramLabel = "TIME",
      description =
          "Design a sampled controller (default: continuous, or for hidden states and dead time, from the plant's pace).")
  private @Nullable Double period;

  @Option(names = "--integral", description = "Add integral action, against a steady offset.")
  private boolean integral;

  @Option(
      names = "--integral-time",
      paramLabel = "TIME",
      description = "Add integral action with the weight q / TIME^2.")
  private @Nullable Double integralTime;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public void run(Terminal terminal) {
    Model model = source.load(terminal);
    Regulator.Builder builder = Regulator.at(model, state);
    builder = q.length == 0 ? builder : builder.readingWeights(q);
    builder = r.length == 0 ? builder : builder.inputWeights(r);
    builder = period == null ? builder : builder.period(period);
    builder = integral ? builder.integral() : builder;
    builder = integralTime == null ? builder : builder.integral(integralTime);
    Regulator regulator = builder.design();
    if (json) {
      Formats.json(terminal, json(regulator, model));
    } else {
      print(terminal, regulator, model);
    }
    model.warnings().forEach(terminal::warn);
    regulator.warnings().forEach(terminal::warn);
  }

  private JsonObject json(Regulator regulator, Model model) {
    RestPoint point = regulator.point();
    Linearization linear = model.linearize(point.state(), point.input());
    JsonObject result = new JsonObject();
    result.add("gain", Formats.json(regulator.gain()));
    result.add("state", Formats.json(point.state()));
    result.add("trimInput", Formats.json(point.input()));
    result.add("eigenvalues", Formats.pairs(regulator.equilibrium().eigenvalues()));
    result.add("a", Formats.json(linear.a()));
    result.add("b", Formats.json(linear.b()));
    result.addProperty("law", law(regulator, model).orElse(null));
    result.add("integralGain", integrates() ? Formats.json(regulator.integralGain()) : null);
    result.add("estimatorGain", regulator.estimatorGain().map(Formats::json).orElse(null));
    Equilibria.addRobustness(result, regulator.equilibrium(), model);
    result.add(ControllerFile.FIELD, ControllerFile.json(regulator, model));
    return result;
  }

  private boolean integrates() {
    return integral || integralTime != null;
  }

  private void print(Terminal terminal, Regulator regulator, Model model) {
    Equilibrium loop = regulator.equilibrium();
    terminal.labelled("gain", rows(regulator.gain()));
    if (integrates()) {
      terminal.labelled("integral gain", rows(regulator.integralGain()));
    }
    regulator.estimatorGain().ifPresent(gain -> terminal.labelled("estimator gain", rows(gain)));
    terminal.labelled("trim input", Formats.brief(regulator.point().input()));
    if (regulator.controller().period() > 0) {
      terminal.labelled("period", Double.toString(regulator.controller().period()));
    }
    terminal.labelled("eigenvalues", Equilibria.eigenvalues(loop));
    Equilibria.share(loop).ifPresent(share -> terminal.labelled("stable on", share));
    terminal.labelled(
        "law",
        law(regulator, model)
            .orElse(
                "it has states of its own; save --json to a file, and give that as --controller"));
    if (loop.stable()) {
      terminal.table(Equilibria.margins(List.of(loop), model));
    }
  }

  private static String rows(double[][] matrix) {
    return Stream.of(matrix).map(Formats::brief).collect(Collectors.joining(" "));
  }

  /** Writes the law as --feedback reads it, unless it needs an estimator or the past inputs. */
  private static Optional<String> law(Regulator regulator, Model model) {
    if (model.hidesStates() || DoubleStream.of(model.delays()).anyMatch(delay -> delay > 0)) {
      return Optional.empty();
    }
    double[] x0 = regulator.point().state();
    double[][] gain = regulator.gain();
    double[][] integralGain = regulator.integralGain();
    StringJoiner inputs = new StringJoiner("; ");
    for (int j = 0; j < gain.length; j++) {
      StringBuilder sum = new StringBuilder(Double.toString(regulator.point().input()[j]));
      for (int i = 0; i < x0.length; i++) {
        String error = error(model.readings().get(i), x0[i], model.periods()[i]);
        sum.append(minus(gain[j][i])).append('*').append(error);
        if (integralGain[j][i] != 0) {
          sum.append(minus(integralGain[j][i]))
              .append("*integral")
              .append(error.startsWith("(") ? error : "(" + error + ")");
        }
      }
      inputs.add(sum);
    }
    return Optional.of(inputs.toString());
  }

  private static String error(String state, double target, double turn) {
    String name = state.matches("[A-Za-z_]\\w*") ? state : "`" + state + "`";
    String difference = target == 0 ? name : name + minus(target);
    return turn > 0
        ? "wrap(" + difference + ", " + turn + ")"
        : target == 0 ? name : "(" + difference + ")";
  }

  private static String minus(double value) {
    return (value < 0 ? " + " : " - ") + Math.abs(value);
  }
}
