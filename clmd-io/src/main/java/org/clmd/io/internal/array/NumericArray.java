package org.clmd.io.internal.array;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Real numbers in MATLAB's order, with the first index running fastest. They are decoded on first
 * use.
 */
final class NumericArray {
  final List<Integer> shape;
  private final Supplier<IntToDoubleFunction> decoder;
  private @Nullable IntToDoubleFunction values;

  /** The product of the shape must have been checked against the file. */
  NumericArray(List<Integer> shape, Supplier<IntToDoubleFunction> decoder) {
    this.shape = List.copyOf(shape);
    this.decoder = decoder;
  }

  int size() {
    return shape.stream().reduce(1, Math::multiplyExact);
  }

  /** Returns the length along an axis, which is 1 beyond the last. */
  int length(int axis) {
    return axis < shape.size() ? shape.get(axis) : 1;
  }

  double get(int index) {
    if (values == null) {
      values = decoder.get();
    }
    return values.applyAsDouble(index);
  }
}
