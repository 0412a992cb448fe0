package org.clmd.cli.internal;

import com.google.gson.JsonObject;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.clmd.api.Signals;
import org.clmd.command.internal.Task;
import org.clmd.command.internal.Terminal;
import org.clmd.core.control.Lqr;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "lqr",
    description = "Designs the LQR law u = u0 - K (x - x0) that holds the plant at a state.")
final class LqrCommand implements Task {
  @Mixin private ModelOptions source = new ModelOptions();

  @Option(
      names = "--at",
      paramLabel = "VALUE",
      split = ",",
      required = true,
      description = "The state x0 to hold.")
  private double[] state = {};

  @Option(
      names = "--q",
      paramLabel = "VALUE",
      split = ",",
      description = "The diagonal of Q (default: ones).")
  private double[] q = {};

  @Option(
      names = "--r",
      paramLabel = "VALUE",
      split = ",",
      description = "The diagonal of R (default: ones).")
  private double[] r = {};

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public void run(Terminal terminal) {
    Model model = source.load();
    Signals signals = model.signals();
    Lqr lqr =
        Lqr.design(model, state, orOnes(q, signals.stateCount()), orOnes(r, signals.inputCount()));
    String law = law(lqr, signals);
    if (json) {
      Linearization linear = model.linearize(state, lqr.trimInput());
      JsonObject result = new JsonObject();
      result.add("gain", Formats.json(lqr.gain()));
      result.add("state", Formats.json(state));
      result.add("trimInput", Formats.json(lqr.trimInput()));
      result.add("eigenvalues", Formats.pairs(lqr.eigenvalues()));
      result.add("a", Formats.json(linear.a()));
      result.add("b", Formats.json(linear.b()));
      result.addProperty("law", law);
      Formats.json(terminal, result);
    } else {
      terminal.labelled(
          "gain", Stream.of(lqr.gain()).map(Formats::brief).collect(Collectors.joining(" ")));
      terminal.labelled("trim input", Formats.brief(lqr.trimInput()));
      terminal.labelled("eigenvalues", Formats.brief(lqr.eigenvalues()));
      terminal.labelled("law", law);
    }
    model.warnings().forEach(terminal::warn);
    if (!model.coverage().contains(state)) {
      terminal.warn(
          "the state is outside the region that the data cover; there the model extrapolates");
    }
  }

  private static double[] orOnes(double[] given, int size) {
    return given.length > 0 ? given : DoubleStream.generate(() -> 1).limit(size).toArray();
  }

  /** Writes the law as --feedback reads it. */
  private static String law(Lqr lqr, Signals signals) {
    StringJoiner inputs = new StringJoiner("; ");
    double[] x0 = lqr.state();
    for (int j = 0; j < signals.inputCount(); j++) {
      StringBuilder sum = new StringBuilder(Double.toString(lqr.trimInput()[j]));
      for (int i = 0; i < x0.length; i++) {
        String name = signals.states().get(i);
        name = name.matches("[A-Za-z_]\\w*") ? name : "`" + name + "`";
        sum.append(minus(lqr.gain()[j][i]))
            .append('*')
            .append(x0[i] == 0 ? name : "(" + name + minus(x0[i]) + ")");
      }
      inputs.add(sum);
    }
    return inputs.toString();
  }

  private static String minus(double value) {
    return (value < 0 ? " + " : " - ") + Math.abs(value);
  }
}
