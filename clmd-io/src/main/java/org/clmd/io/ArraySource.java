package org.clmd.io;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.field.Expansion;

/** A field in the two array languages, NumPy and MATLAB. */
final class ArraySource {
  private ArraySource() {}

  static String python(ExportedField field) {
    StringBuilder tables = new StringBuilder(pythonTable("_AFFINE", field.expansion.affine()));
    StringBuilder body = new StringBuilder();
    List<Expansion.Term> terms = field.expansion.terms();
    for (int t = 0; t < terms.size(); t++) {
      Expansion.Term term = terms.get(t);
      tables
          .append(pythonTable("_SCALING" + t, scaling(term)))
          .append(pythonTable("_CENTRES" + t, term.centres()))
          .append(pythonTable("_WEIGHTS" + t, term.coefficients().transpose()));
      body.append(
          ("    z = (x - _SCALING#[0]) * _SCALING#[1]\n"
                  + (ExportedField.isRadial(term)
                      ? "    s = np.sum((_CENTRES# - z) ** 2, axis=1)\n"
                      : "    s = _CENTRES# @ z\n")
                  + "    fg["
                  + Arrays.toString(term.outputs())
                  + "] += "
                  + ExportedField.formula(term, new ExportedField.Syntax("*", "power", "np."))
                  + " @ _WEIGHTS#\n")
              .replace("#", Integer.toString(t)));
    }
    return field.comment("#")
        + """

        import numpy as np


        def clmd_dynamics(x, u=()):
            x = np.asarray(x, dtype=float).reshape($N)
            u = np.asarray(u, dtype=float).reshape($M)
            # f, then each column of g.
            fg = _AFFINE[:, 0] + _AFFINE[:, 1:] @ x
        $BODY    return np.append(1.0, u) @ fg.reshape(-1, $N)

        """
            .replace("$N", Integer.toString(field.n))
            .replace("$M", Integer.toString(field.m))
            .replace("$BODY", body)
        + tables;
  }

  static String matlab(ExportedField field, String name) {
    StringBuilder tables = new StringBuilder(matlabTable("affine", field.expansion.affine()));
    StringBuilder body = new StringBuilder();
    List<Expansion.Term> terms = field.expansion.terms();
    for (int t = 0; t < terms.size(); t++) {
      Expansion.Term term = terms.get(t);
      tables
          .append(matlabTable("scaling" + t, scaling(term)))
          .append(matlabTable("centres" + t, term.centres()))
          .append(matlabTable("weights" + t, term.coefficients().transpose()));
      body.append(
          ("  z = (x' - c.scaling#(1, :)) .* c.scaling#(2, :);\n"
                  + (ExportedField.isRadial(term)
                      ? "  s = sum((c.centres# - z) .^ 2, 2);\n"
                      : "  s = c.centres# * z';\n")
                  + "  o = "
                  + Arrays.toString(term.outputs())
                  + " + 1;\n  fg(o) = fg(o) + c.weights#' * "
                  + ExportedField.formula(term, new ExportedField.Syntax(".*", "power", ""))
                  + ";\n")
              .replace("#", Integer.toString(t)));
    }
    return "function dx = "
        + name
        + "(x, u)\n"
        + field.comment("%")
        + """
          persistent c
          if isempty(c), c = clmd_constants(); end
          if nargin < 2, u = []; end
          x = x(:);
          % f, then each column of g.
          fg = c.affine * [1; x];
        $BODY  dx = reshape(fg, numel(x), []) * [1; u(:)];
        end

        function c = clmd_constants()
        """
            .replace("$BODY", body)
        + tables
        + "end\n";
  }

  private static Matrix scaling(Expansion.Term term) {
    return Matrix.of(term.scaling().offset(), term.scaling().factor());
  }

  private static String pythonTable(String name, Matrix values) {
    return Stream.of(values.toArray())
        .map(row -> "    [" + ExportedField.list(row, ", ") + "],\n")
        .collect(Collectors.joining("", "\n" + name + " = np.array([\n", "])\n"));
  }

  private static String matlabTable(String name, Matrix values) {
    return Stream.of(values.toArray())
        .map(row -> "    " + ExportedField.list(row, ", ") + "\n")
        .collect(Collectors.joining("", "  c." + name + " = [\n", "  ];\n"));
  }
}
