package org.clmd.io.internal.export;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.api.Spec;
import org.clmd.api.VectorKernel;
import org.clmd.core.control.StateEstimator;
import org.clmd.core.internal.door.Blueprint;
import org.clmd.core.internal.door.Models;
import org.clmd.core.model.Model;

/** What the languages share: which tables and functions a model needs. */
abstract class Source {
  final Model model;
  final Blueprint blueprint;
  final int n;
  final int m;
  final int p;

  /** The constants, which the subclass fills in as it writes the code that reads them. */
  final StringBuilder tables = new StringBuilder();

  Source(Model model) {
    this.model = model;
    n = model.signals().stateCount();
    m = model.signals().inputCount();
    p = model.outputs().size();
    blueprint =
        Blueprint.of(model)
            .orElseThrow(
                () ->
                    Formula.refusal(
                        Models.settings(model)
                            .controlKernel()
                            .flatMap(VectorKernel::spec)
                            .map(Spec::toString)
                            .orElse("custom"),
                        "a vector kernel needs terms()"));
  }

  /** Defines a constant matrix, and returns how the code refers to it. */
  abstract String table(String name, Matrix values);

  abstract void vector(String name, double[] values);

  /** Returns an entry of a vector, counted from 0. */
  abstract String entry(String vector, int index);

  /** Returns whether f(x) + g(x) u alone is too little to follow the plant from its sensors. */
  final boolean needsEstimator() {
    return model.hidesStates() || p < n || isDelayed();
  }

  final boolean isDelayed() {
    return Arrays.stream(model.delays()).anyMatch(delay -> delay > 0);
  }

  final boolean hasCurves() {
    return blueprint.curves().stream().anyMatch(Optional::isPresent);
  }

  /** Defines the estimator's constants, which are the library's own, and returns its code. */
  final String estimator(String ending) {
    StateEstimator estimator = StateEstimator.of(model);
    double[][] inputs = model.coverage().inputSamples();
    vector("delays", model.delays());
    vector("scales", model.coverage().scales());
    vector("turns", model.hidesStates() ? new double[p] : Arrays.copyOf(model.periods(), p));
    vector("mean_state", estimator.state());
    vector(
        "mean_input",
        IntStream.range(0, m)
            .mapToDouble(j -> Stream.of(inputs).mapToDouble(u -> u[j]).average().orElse(0))
            .toArray());
    table("covariance", Matrix.of(estimator.covariance()));
    table("process", Matrix.of(estimator.noise().process()));
    table("sensors", Matrix.of(estimator.noise().sensors()));
    try (InputStream in =
        Objects.requireNonNull(Source.class.getResourceAsStream("estimator." + ending))) {
      return new String(in.readAllBytes(), StandardCharsets.US_ASCII);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the entries of w, in which an angle gives way to its sine and its cosine. */
  final String lifted(String prefix, String separator) {
    double[] periods = model.periods();
    IntFunction<String> phase =
        i -> "(" + 2 * Math.PI + " * (" + entry("x", i) + " / " + periods[i] + "))";
    return Stream.concat(
            IntStream.range(0, n)
                .mapToObj(i -> periods[i] > 0 ? prefix + "sin" + phase.apply(i) : entry("x", i)),
            IntStream.range(0, n)
                .filter(i -> periods[i] > 0)
                .mapToObj(i -> prefix + "cos" + phase.apply(i)))
        .collect(Collectors.joining(separator));
  }

  /** Returns the entries of [1; v], given how to call a curve with its table and its input. */
  final String channels(BiFunction<Integer, String, String> curve, String separator) {
    return Stream.concat(
            Stream.of("1.0"),
            IntStream.range(0, m)
                .mapToObj(
                    j ->
                        blueprint.curves().get(j).isPresent()
                            ? curve.apply(j, entry("u", j))
                            : entry("u", j)))
        .collect(Collectors.joining(separator));
  }

  final String curveTable(int input) {
    return table("curve" + input, blueprint.curves().get(input).orElseThrow());
  }

  /** Returns [0 D], which multiplies [1; v]. */
  final String feedThroughTable() {
    Matrix padded = Matrix.zeros(p, 1 + m);
    for (int o = 0; o < p; o++) {
      System.arraycopy(blueprint.feedThrough().row(o), 0, padded.data(), o * (1 + m) + 1, m);
    }
    return table("feed_through", padded);
  }

  /**
   * Returns the comment at the top. Of users' text it keeps only what no language gives a meaning.
   */
  final String comment(String mark) {
    List<String> lines = new ArrayList<>();
    lines.add("dx = f(x) + g(x) u, learned by clmd (" + model.method() + ").");
    lines.add(
        "x: "
            + (model.hidesStates()
                ? n + " coordinates of the model's own"
                : names(model.signals().states())));
    lines.add(
        "u: "
            + names(model.signals().inputs())
            + (hasCurves() ? ", before the input curves, which are applied here" : ""));
    if (needsEstimator()) {
      lines.add("y: " + names(model.outputs()));
    }
    if (isDelayed()) {
      lines.add(
          "The inputs act "
              + list(model.delays())
              + " late. The dynamics and the output take u as it");
      lines.add("arrives; the estimator takes it as it is commanded, and delays it.");
    }
    lines.add(
        "The data cover x from "
            + list(model.coverage().lower())
            + " to "
            + list(model.coverage().upper())
            + ".");
    return lines.stream().map(line -> mark + " " + line + "\n").collect(Collectors.joining());
  }

  private static String names(List<String> names) {
    return names.stream()
        .map(name -> name.replaceAll("[^A-Za-z0-9_ ()\\[\\].+-]", "_"))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  static String list(double[] values) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(", "));
  }

  static String rows(Matrix values, String before, String after) {
    return Stream.of(values.toArray())
        .map(row -> before + list(row) + after + "\n")
        .collect(Collectors.joining());
  }

  /** Puts each value in place of its name, given in turn. */
  static String fill(String template, Object... namesAndValues) {
    String text = template;
    for (int i = 0; i < namesAndValues.length; i += 2) {
      text = text.replace("$" + namesAndValues[i], namesAndValues[i + 1].toString());
    }
    return text;
  }
}
