package org.clmd.io.internal.export;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.door.Blueprint;
import org.clmd.core.model.Model;

/** A model as a function file for MATLAB or Octave. */
public final class MatlabSource extends Source {
  private static final Formula.Syntax SYNTAX = new Formula.Syntax(".*", "power", "");

  private MatlabSource(Model model) {
    super(model);
  }

  /** Returns a file whose one public function has this name. */
  public static String of(Model model, String name) {
    return new MatlabSource(model).text(name);
  }

  private String text(String name) {
    // A file shows only its first function, so that hands out the others.
    String handles =
        """
        % With no arguments it returns a struct of the delays, and of the functions y = output(x, u),
        % e = start(), e = observe(e, y) and e = apply(e, u, duration).
          if nargin == 0
            c = clmd_tables();
            dx = struct('delays', c.delays, 'output', @clmd_output, 'start', @clmd_start, ...
                        'observe', @clmd_observe, 'apply', @clmd_apply);
            return
          end
        """;
    List<String> parts = new ArrayList<>();
    parts.add(
        "function dx = "
            + name
            + "(x, u)\n"
            + comment("%")
            + (needsEstimator() ? handles : "")
            + "  if nargin < 2, u = []; end\n  dx = clmd_field(x, u);\nend\n");
    parts.add(
        fill(
            """
            function dx = clmd_field(x, u)
              c = clmd_tables();
              % f, then each column of g.
              dx = reshape(clmd_fg([$LIFTED], c), numel(x), []) * clmd_channels(u, c);
            end

            function v = clmd_channels(u, c)
              if numel(u) ~= $M, error('give $M inputs'); end
              v = [$CHANNELS];
            end
            """,
            "M",
            m,
            "LIFTED",
            lifted("", "; "),
            "CHANNELS",
            channels((j, u) -> "clmd_curve(" + curveTable(j) + ", " + u + ")", "; ")));
    if (hasCurves()) {
      parts.add(
          """
          function v = clmd_curve(pieces, u)
            piece = pieces(1 + sum(pieces(2:end, 1) <= u), :);
            v = piece(2) + (u - piece(1)) * (piece(3) + (u - piece(1)) * piece(4));
          end
          """);
    }
    parts.add(series("fg", blueprint.field()));
    if (needsEstimator()) {
      parts.add(output());
      parts.add(estimator("m"));
    }
    parts.add(
        """
        function c = clmd_tables()
          persistent kept
          if isempty(kept), kept = clmd_constants(); end
          c = kept;
        end

        function c = clmd_constants()
        """
            + tables
            + "end\n");
    return String.join("\n", parts);
  }

  private String output() {
    if (blueprint.readout().isEmpty()) {
      return fill("function y = clmd_output(x, ~)\n  y = reshape(x(1:$P), [], 1);\nend\n", "P", p);
    }
    return fill(
            """
            function y = clmd_output(x, u)
              if nargin < 2, u = []; end
              c = clmd_tables();
              y = clmd_h(x(:), c) + $D * clmd_channels(u, c);
            end

            """,
            "D",
            feedThroughTable())
        + series("h", blueprint.readout().get());
  }

  private String series(String name, Blueprint.Series series) {
    return fill(
        """
        function value = clmd_$NAME(x, c)
          value = $AFFINE * [1; x];
        $TERMSend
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
          z = (x' - $SCALING(1, :)) .* $SCALING(2, :);
        $ARGUMENTS  o = $OUTPUTS + 1;
          value(o) = value(o) + $WEIGHTS' * $KERNEL;
        """,
        "ARGUMENTS",
        formula.arguments.stream().map(MatlabSource::argument).collect(Collectors.joining()),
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
    String shares = s.radial() ? "($CENTRES - z) .^ 2" : "$CENTRES .* z";
    return s.coordinates().isEmpty()
        ? "  " + s.name() + " = sum(" + shares + ", 2);\n"
        : "  shares = "
            + shares
            + ";\n  "
            + s.name()
            + " = shares(:, "
            + s.coordinates()
            + " + 1) * "
            + s.weights()
            + "';\n";
  }

  @Override
  String table(String name, Matrix values) {
    tables.append("  c." + name + " = [\n").append(rows(values, "    ", "")).append("  ];\n");
    return "c." + name;
  }

  @Override
  void vector(String name, double[] values) {
    tables.append(
        "  c." + name + " = reshape([" + list(values) + "], " + values.length + ", 1);\n");
  }

  @Override
  String entry(String vector, int index) {
    return vector + "(" + (index + 1) + ")";
  }
}
