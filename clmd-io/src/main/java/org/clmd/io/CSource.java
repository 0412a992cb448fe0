package org.clmd.io;

import java.util.Arrays;
import java.util.List;
import org.clmd.api.Matrix;
import org.clmd.core.internal.field.Expansion;

/** A field as C: constant tables and plain loops, with no allocation and no state. */
final class CSource {
  private static final ExportedField.Syntax SYNTAX = new ExportedField.Syntax("*", "pow", "");

  private final StringBuilder text = new StringBuilder();

  CSource(ExportedField field) {
    text.append(field.comment("//")).append("\n#include <math.h>\n\n");
    text.append("enum { CLMD_STATES = " + field.n + ", CLMD_INPUTS = " + field.m + " };\n\n");
    table("affine", field.expansion.affine());
    List<Expansion.Term> terms = field.expansion.terms();
    StringBuilder calls = new StringBuilder();
    for (int t = 0; t < terms.size(); t++) {
      term(t, terms.get(t));
      calls.append("  add_term" + t + "(x, fg);\n");
    }
    text.append(
        """
        void clmd_dynamics(const double *x, const double *u, double *dx) {
          // f, then each column of g.
          double fg[(CLMD_INPUTS + 1) * CLMD_STATES];
          for (int o = 0; o < (CLMD_INPUTS + 1) * CLMD_STATES; o++) {
            fg[o] = affine[o][0];
            for (int i = 0; i < CLMD_STATES; i++) fg[o] += affine[o][i + 1] * x[i];
          }
        $CALLS  for (int i = 0; i < CLMD_STATES; i++) {
            dx[i] = fg[i];
            for (int j = 0; j < CLMD_INPUTS; j++) dx[i] += fg[(j + 1) * CLMD_STATES + i] * u[j];
          }
        }
        """
            .replace("$CALLS", calls));
  }

  private void term(int index, Expansion.Term term) {
    table("scaling" + index, Matrix.of(term.scaling().offset(), term.scaling().factor()));
    table("centres" + index, term.centres());
    table("weights" + index, term.coefficients().transpose());
    text.append(
        """
        static void add_term#(const double *x, double *fg) {
          static const int outputs[$COUNT] = {$OUTPUTS};
          double z[CLMD_STATES];
          for (int i = 0; i < CLMD_STATES; i++) z[i] = (x[i] - scaling#[0][i]) * scaling#[1][i];
          for (long q = 0; q < $CENTRES; q++) {
            double s = 0;
            for (int i = 0; i < CLMD_STATES; i++) s += $ARGUMENT;
            const double k = $KERNEL;
            for (int o = 0; o < $COUNT; o++) fg[outputs[o]] += weights#[q][o] * k;
          }
        }

        """
            .replace(
                "$ARGUMENT",
                ExportedField.isRadial(term)
                    ? "(z[i] - centres#[q][i]) * (z[i] - centres#[q][i])"
                    : "z[i] * centres#[q][i]")
            .replace("#", Integer.toString(index))
            .replace("$COUNT", Integer.toString(term.outputs().length))
            .replace("$OUTPUTS", Arrays.toString(term.outputs()).replaceAll("[\\[\\]]", ""))
            .replace("$CENTRES", Integer.toString(term.centres().rows()))
            .replace("$KERNEL", ExportedField.formula(term, SYNTAX)));
  }

  private void table(String name, Matrix values) {
    text.append(
        "static const double " + name + "[" + values.rows() + "][" + values.columns() + "] = {\n");
    for (double[] row : values.toArray()) {
      text.append("  {").append(ExportedField.list(row, ", ")).append("},\n");
    }
    text.append("};\n\n");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
