package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.clmd.command.internal.Terminal;

/** One command line, run in this JVM. */
record Run(int status, String out, String err) {
  static Run of(Object... args) {
    return on(false, args);
  }

  static Run on(boolean interactive, Object... args) {
    String[] words =
        Stream.of(args)
            .flatMap(
                arg ->
                    arg instanceof String text
                        ? Stream.of(text.split(" ", -1))
                        : Stream.of(arg.toString()))
            .toArray(String[]::new);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = new Terminal(out, err, interactive).run(Commands.toRun(words), words);
    return new Run(status, out.toString(), err.toString());
  }

  static Run ok(Object... args) {
    Run run = of(args);
    assertThat(run.status).as(run.err).isZero();
    return run;
  }

  double[][] rows() {
    return out.lines()
        .skip(1)
        .map(line -> Stream.of(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }

  static double[] numbers(JsonElement array) {
    return new Gson().fromJson(array, double[].class);
  }
}
