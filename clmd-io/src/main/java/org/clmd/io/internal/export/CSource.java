package org.clmd.io.internal.export;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.door.Blueprint;
import org.clmd.core.model.Model;

/** A model as C: constant tables and plain loops, with no allocation and no global state. */
public final class CSource extends Source {
  private static final Formula.Syntax SYNTAX = new Formula.Syntax("*", "pow", "");

  /** Room for a dead time of a thousand periods, or for the present command and the last. */
  private static final int LONG_HISTORY = 1024;

  private static final int SHORT_HISTORY = 4;

  private CSource(Model model) {
    super(model);
  }

  public static String of(Model model) {
    return new CSource(model).text();
  }

  private String text() {
    String code = series("fg", blueprint.field()) + inputs() + dynamics();
    if (needsEstimator()) {
      code +=
          output() + fill(estimator("c"), "HISTORY", isDelayed() ? LONG_HISTORY : SHORT_HISTORY);
    }
    return comment("//")
        + "\n#include <math.h>\n\n"
        + fill(
            "enum { CLMD_STATES = $N, CLMD_INPUTS = $M, CLMD_OUTPUTS = $P };\n\n",
            "N",
            n,
            "M",
            m,
            "P",
            p)
        + tables
        + code.stripTrailing()
        + "\n";
  }

  private String dynamics() {
    return fill(
        """
        void clmd_dynamics(const double *x, const double *u, double *dx) {
          const double w[] = {$LIFTED};
          // f, then each column of g.
          double fg[(CLMD_INPUTS + 1) * CLMD_STATES], v[CLMD_INPUTS + 1];
          clmd_fg(w, fg);
          clmd_channels(u, v);
          for (int i = 0; i < CLMD_STATES; i++) {
            dx[i] = 0;
            for (int c = 0; c <= CLMD_INPUTS; c++) dx[i] += fg[c * CLMD_STATES + i] * v[c];
          }
        }

        """,
        "LIFTED",
        lifted("", ", "));
  }

  private String inputs() {
    String curve =
        """
        // Each piece has its start, and the coefficients of a quadratic from there.
        static double clmd_curve(const double pieces[][4], int count, double u) {
          int k = 0;
          while (k + 1 < count && pieces[k + 1][0] <= u) k++;
          const double d = u - pieces[k][0];
          return pieces[k][1] + d * (pieces[k][2] + d * pieces[k][3]);
        }

        """;
    return (hasCurves() ? curve : "")
        + fill(
            """
            // Writes what f and the columns of g are multiplied by.
            static void clmd_channels(const double *u, double *v) {
              const double values[] = {$CHANNELS};
              for (int c = 0; c <= CLMD_INPUTS; c++) v[c] = values[c];
            $UNUSED}

            """,
            "UNUSED",
            m == 0 ? "  (void) u;\n" : "",
            "CHANNELS",
            channels(
                (j, u) ->
                    "clmd_curve("
                        + curveTable(j)
                        + ", "
                        + blueprint.curves().get(j).orElseThrow().rows()
                        + ", "
                        + u
                        + ")",
                ", "));
  }

  private String output() {
    if (blueprint.readout().isEmpty()) {
      return """
          void clmd_output(const double *x, const double *u, double *y) {
            (void) u;
            for (int o = 0; o < CLMD_OUTPUTS; o++) y[o] = x[o];
          }

          """;
    }
    return series("h", blueprint.readout().get())
        + fill(
            """
            void clmd_output(const double *x, const double *u, double *y) {
              double v[CLMD_INPUTS + 1];
              clmd_h(x, y);
              clmd_channels(u, v);
              for (int o = 0; o < CLMD_OUTPUTS; o++) {
                for (int c = 0; c <= CLMD_INPUTS; c++) y[o] += $D[o][c] * v[c];
              }
            }

            """,
            "D",
            feedThroughTable());
  }

  private String series(String name, Blueprint.Series series) {
    return fill(
        """
        static void clmd_$NAME(const double *x, double *value) {
          for (int o = 0; o < $SIZE; o++) {
            value[o] = $AFFINE[o][0];
            for (int i = 0; i < $WIDTH; i++) value[o] += $AFFINE[o][i + 1] * x[i];
          }
        $TERMS}

        """,
        "TERMS",
        IntStream.range(0, series.terms().size())
            .mapToObj(t -> term(name + t, series.terms().get(t)))
            .collect(Collectors.joining()),
        "NAME",
        name,
        "AFFINE",
        table(name + "_affine", series.affine()),
        "SIZE",
        series.affine().rows(),
        "WIDTH",
        series.affine().columns() - 1);
  }

  private String term(String name, Blueprint.Term term) {
    Formula formula = new Formula(term.kernel(), SYNTAX);
    return fill(
        """
          {
            static const int outputs[] = {$OUTPUTS};
            double z[$WIDTH];
            for (int i = 0; i < $WIDTH; i++) z[i] = (x[i] - $SCALING[0][i]) * $SCALING[1][i];
            for (long q = 0; q < $RANK; q++) {
              const double *c = $CENTRES[q];
        $ARGUMENTS      const double k = $KERNEL;
              for (int o = 0; o < $COUNT; o++) value[outputs[o]] += $WEIGHTS[q][o] * k;
            }
          }
        """,
        "ARGUMENTS",
        formula.arguments.stream().map(CSource::argument).collect(Collectors.joining()),
        "KERNEL",
        formula.expression,
        "OUTPUTS",
        term.outputs().stream().map(String::valueOf).collect(Collectors.joining(", ")),
        "COUNT",
        term.outputs().size(),
        "RANK",
        term.centres().rows(),
        "SCALING",
        table(name + "_scaling", term.scaling()),
        "CENTRES",
        table(name + "_centres", term.centres()),
        "WEIGHTS",
        table(name + "_weights", term.weights()));
  }

  private static String argument(Formula.Argument s) {
    String share = s.radial() ? "(z[$I] - c[$I]) * (z[$I] - c[$I])" : "z[$I] * c[$I]";
    if (s.coordinates().isEmpty()) {
      return fill(
          "      double $S = 0;\n      for (int i = 0; i < $WIDTH; i++) $S += " + share + ";\n",
          "S",
          s.name(),
          "I",
          "i");
    }
    return IntStream.range(0, s.coordinates().size())
        .mapToObj(i -> s.weights().get(i) + " * " + fill(share, "I", s.coordinates().get(i)))
        .collect(Collectors.joining(" + ", "      const double " + s.name() + " = ", ";\n"));
  }

  @Override
  String table(String name, Matrix values) {
    tables
        .append(
            "static const double clmd_"
                + name
                + "["
                + values.rows()
                + "]["
                + values.columns()
                + "] = {\n")
        .append(rows(values, "  {", "},"))
        .append("};\n\n");
    return "clmd_" + name;
  }

  @Override
  void vector(String name, double[] values) {
    // C has no empty arrays.
    tables.append(
        "static const double clmd_"
            + name
            + "[] = {"
            + (values.length == 0 ? "0" : list(values))
            + "};\n\n");
  }

  @Override
  String entry(String vector, int index) {
    return vector + "[" + index + "]";
  }
}
