package org.clmd.core.internal.field;

import java.util.Arrays;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;

/**
 * A static curve that an input passes through, in quadratic pieces.
 *
 * @param pieces rows (start, a, b, c) by increasing start. The value at u is a + b d + c d² with d
 *     = u − start, from the last row that starts at or under u, or from the first if none does
 */
public record InputCurve(Matrix pieces) {
  public static final InputCurve IDENTITY = new InputCurve(Dense.row(0, 0, 1, 0));

  public boolean isIdentity() {
    return Arrays.equals(pieces.data(), IDENTITY.pieces.data());
  }

  /** Returns the row that serves u. */
  public int piece(double u) {
    int piece = 0;
    while (piece + 1 < pieces.rows() && pieces.get(piece + 1, 0) <= u) {
      piece++;
    }
    return piece;
  }

  public double value(double u) {
    return value(piece(u), u);
  }

  public double value(int piece, double u) {
    double d = u - pieces.get(piece, 0);
    return pieces.get(piece, 1) + d * (pieces.get(piece, 2) + d * pieces.get(piece, 3));
  }

  public double slope(double u) {
    int piece = piece(u);
    return pieces.get(piece, 2) + 2 * (u - pieces.get(piece, 0)) * pieces.get(piece, 3);
  }
}
