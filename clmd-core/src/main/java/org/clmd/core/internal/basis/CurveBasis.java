package org.clmd.core.internal.basis;

import java.util.List;
import org.clmd.api.Matrix;
import org.clmd.core.internal.field.InputCurve;

/**
 * The curves that one standardised input may pass through: the start plus a weighted sum of shapes,
 * all with the same pieces.
 */
public record CurveBasis(InputCurve start, List<InputCurve> shapes) {
  public static final CurveBasis NONE = new CurveBasis(InputCurve.IDENTITY, List.of());

  public int width() {
    return shapes.size();
  }

  /** Returns the curve for the weights from {@code first}. */
  public InputCurve curve(double[] weights, int first) {
    Matrix pieces = start.pieces().copy();
    for (int s = 0; s < width(); s++) {
      Matrix shape = shapes.get(s).pieces();
      for (int piece = 0; piece < pieces.rows(); piece++) {
        for (int c = 1; c < pieces.columns(); c++) {
          pieces.set(piece, c, pieces.get(piece, c) + weights[first + s] * shape.get(piece, c));
        }
      }
    }
    return new InputCurve(pieces);
  }
}
