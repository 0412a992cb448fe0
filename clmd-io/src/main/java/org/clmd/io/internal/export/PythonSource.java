package org.clmd.io.internal.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.door.Blueprint;
import org.clmd.core.model.Model;

/** A model as a module that uses NumPy. */
public final class PythonSource extends Source {
  private static final Formula.Syntax SYNTAX = new Formula.Syntax("*", "power", "np.");

  private PythonSource(Model model) {
    super(model);
  }

  public static String of(Model model) {
    return new PythonSource(model).text();
  }

  private String text() {
    List<String> parts = new ArrayList<>();
    parts.add(
        fill(
            """
            def clmd_dynamics(x, u=()):
                x = np.asarray(x, dtype=float).reshape($N)
                # f, then each column of g.
                return _channels(u) @ _fg(np.array([$LIFTED])).reshape(-1, $N)
            """,
            "N",
            n,
            "LIFTED",
            lifted("np.", ", ")));
    if (needsEstimator()) {
      parts.add(
          fill(
              """
              def clmd_output(x, u=()):
                  x = np.array(x, dtype=float).reshape($N)
                  return $Y
              """,
              "N",
              n,
              "Y",
              blueprint.readout().isEmpty()
                  ? "x[:" + p + "]"
                  : "_h(x) + " + feedThroughTable() + " @ _channels(u)"));
      parts.add(estimator("py"));
    }
    parts.add(
        fill(
            """
            def _channels(u):
                u = np.asarray(u, dtype=float).reshape($M)
                return np.array([$CHANNELS])
            """,
            "M",
            m,
            "CHANNELS",
            channels((j, u) -> "_curve(" + curveTable(j) + ", " + u + ")", ", ")));
    if (hasCurves()) {
      parts.add(
          """
          def _curve(pieces, u):
              start, a, b, c = pieces[np.sum(pieces[1:, 0] <= u)]
              return a + (u - start) * (b + (u - start) * c)
          """);
    }
    parts.add(series("fg", blueprint.field()));
    blueprint.readout().ifPresent(h -> parts.add(series("h", h)));
    return comment("#") + "\nimport numpy as np\n\n\n" + String.join("\n\n", parts) + "\n" + tables;
  }

  private String series(String name, Blueprint.Series series) {
    return fill(
        """
        def _$NAME(x):
            value = $AFFINE[:, 0] + $AFFINE[:, 1:] @ x
        $TERMS    return value
        """,
        "NAME",
        name,
        "AFFINE",
        table(name + "_affine", series.affine()),
        "TERMS",
        IntStream.range(0, series.terms().size())
            .mapToObj(t -> term(name + t, series.terms().get(t)))
            .collect(Collectors.joining()));
  }

  private String term(String name, Blueprint.Term term) {
    Formula formula = new Formula(term.kernel(), SYNTAX);
    return fill(
        """
            z, c = (x - $SCALING[0]) * $SCALING[1], $CENTRES
        $ARGUMENTS    value[$OUTPUTS] += $KERNEL @ $WEIGHTS
        """,
        "ARGUMENTS",
        formula.arguments.stream().map(PythonSource::argument).collect(Collectors.joining()),
        "KERNEL",
        formula.expression,
        "OUTPUTS",
        term.outputs(),
        "SCALING",
        table(name + "_scaling", term.scaling()),
        "CENTRES",
        table(name + "_centres", term.centres()),
        "WEIGHTS",
        table(name + "_weights", term.weights()));
  }

  private static String argument(Formula.Argument s) {
    String shares = s.radial() ? "((c - z) ** 2)" : "(c * z)";
    return "    "
        + s.name()
        + " = "
        + shares
        + (s.coordinates().isEmpty()
            ? ".sum(axis=1)"
            : "[:, " + s.coordinates() + "] @ " + s.weights())
        + "\n";
  }

  private static String constant(String name) {
    return (name.equals("delays") ? "CLMD_" : "_") + name.toUpperCase(Locale.ROOT);
  }

  @Override
  String table(String name, Matrix values) {
    tables
        .append("\n" + constant(name) + " = np.array([\n")
        .append(rows(values, "    [", "],"))
        .append("])\n");
    return constant(name);
  }

  @Override
  void vector(String name, double[] values) {
    tables.append("\n" + constant(name) + " = np.array([" + list(values) + "])\n");
  }

  @Override
  String entry(String vector, int index) {
    return vector + "[" + index + "]";
  }
}
