package org.clmd.nd4j.internal;

import java.util.ArrayList;
import java.util.List;
import org.clmd.api.Matrix;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.concurrency.AffinityManager;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Off-heap arrays of doubles for one thread, which are reused from tile to tile and freed together.
 */
final class Arena implements AutoCloseable {
  private final List<INDArray> used = new ArrayList<>();
  private final List<INDArray> spare = new ArrayList<>();

  /** Returns an array with any contents. */
  INDArray take(long rows, long columns) {
    for (int i = 0; i < spare.size(); i++) {
      if (spare.get(i).size(0) == rows && spare.get(i).size(1) == columns) {
        return keep(spare.remove(i));
      }
    }
    return keep(Nd4j.createUninitializedDetached(DataType.DOUBLE, 'c', rows, columns));
  }

  private INDArray keep(INDArray array) {
    used.add(array);
    return array;
  }

  INDArray upload(Matrix matrix) {
    INDArray array = take(matrix.rows(), matrix.columns());
    array.data().asNioDouble().put(matrix.data());
    Nd4j.getAffinityManager().tagLocation(array, AffinityManager.Location.HOST);
    return array;
  }

  static Matrix download(INDArray array) {
    Nd4j.getAffinityManager().ensureLocation(array, AffinityManager.Location.HOST);
    Matrix matrix = Matrix.zeros(array.rows(), array.columns());
    array.data().asNioDouble().get(matrix.data());
    return matrix;
  }

  /** Returns a · b, reading b as a matrix with as many rows as a has columns. */
  INDArray times(INDArray a, INDArray b) {
    return product(a, b.reshape(a.columns(), b.length() / a.columns()));
  }

  INDArray product(INDArray a, INDArray right) {
    INDArray product = take(a.rows(), right.columns());
    // BLAS writes by columns, and the transposed product by columns is the product by rows.
    Nd4j.gemm(right.transpose(), a.transpose(), product.transpose(), false, false, 1, 0);
    return product;
  }

  /** Makes every array free for reuse, and frees those that the last tile did not want. */
  void recycle() {
    spare.forEach(INDArray::close);
    spare.clear();
    spare.addAll(used);
    used.clear();
  }

  @Override
  public void close() {
    recycle();
    recycle();
  }
}
