package org.clmd.nd4j.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.global.openblas_nolapack;
import org.clmd.api.Complex;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;

/** The half of a backend that OpenBLAS's LAPACK does, on the host. */
abstract class Lapack implements LinearAlgebraBackend {
  private static final int ROW_MAJOR = openblas.LAPACK_ROW_MAJOR;
  private static final int QR_BLOCK = 32;

  /** Returns LAPACK's version, unless OpenBLAS was built without it, as it is for Apple silicon. */
  static Optional<String> version() {
    int[] major = {0};
    int[] minor = {0};
    // A missing library fails here, and only a missing symbol below.
    Loader.load(openblas.class);
    try {
      openblas.LAPACKE_ilaver(major, minor, new int[1]);
      return Optional.of(major[0] + "." + minor[0]);
    } catch (UnsatisfiedLinkError e) {
      return Optional.empty();
    }
  }

  /** Returns whose decompositions are used. */
  static String library() {
    return version()
        .map(number -> "LAPACK " + number)
        .orElse("no LAPACK in this OpenBLAS, so Java's");
  }

  /** Returns a copy for LAPACK to overwrite. */
  private static Matrix work(Matrix a, Execution execution) {
    execution.report(0);
    if (!a.isFinite()) {
      throw new NumericalException("cannot decompose a matrix with a non-finite entry");
    }
    return a.copy();
  }

  private static void require(int info, String problem) {
    if (info != 0) {
      throw new NumericalException("LAPACK failed on " + problem + " (info " + info + ")");
    }
  }

  @Override
  public Matrix multiply(Matrix a, Matrix b, Execution execution) {
    if (a.columns() != b.rows()) {
      throw new InvalidInputException(
          "cannot multiply " + a.columns() + " columns into " + b.rows() + " rows");
    }
    Matrix c = Matrix.zeros(a.rows(), b.columns());
    if (a.data().length > 0 && b.data().length > 0) {
      openblas_nolapack.cblas_dgemm(
          openblas_nolapack.CblasRowMajor,
          openblas_nolapack.CblasNoTrans,
          openblas_nolapack.CblasNoTrans,
          a.rows(),
          b.columns(),
          a.columns(),
          1,
          a.data(),
          a.columns(),
          b.data(),
          b.columns(),
          0,
          c.data(),
          c.columns());
    }
    return c;
  }

  @Override
  public Matrix crossProduct(Matrix a, Execution execution) {
    int n = a.columns();
    Matrix c = Matrix.zeros(n, n);
    if (a.data().length > 0) {
      openblas.cblas_dsyrk(
          openblas.CblasRowMajor,
          openblas.CblasUpper,
          openblas.CblasTrans,
          n,
          a.rows(),
          1,
          a.data(),
          n,
          0,
          c.data(),
          n);
    }
    return mirrored(c);
  }

  /** Copies the upper triangle over the lower. */
  static Matrix mirrored(Matrix a) {
    for (int i = 0; i < a.rows(); i++) {
      for (int j = 0; j < i; j++) {
        a.set(i, j, a.get(j, i));
      }
    }
    return a;
  }

  @Override
  public Matrix updateQr(Matrix triangle, Matrix rows) {
    int n = triangle.columns();
    if (triangle.rows() != n || rows.columns() != n) {
      throw new InvalidInputException("the triangle must be square and as wide as the rows");
    }
    Matrix r = work(triangle, Execution.serial());
    if (rows.data().length > 0) {
      int block = Math.min(n, QR_BLOCK);
      require(
          openblas.LAPACKE_dtpqrt(
              ROW_MAJOR,
              rows.rows(),
              n,
              0,
              block,
              r.data(),
              n,
              work(rows, Execution.serial()).data(),
              n,
              new double[block * n],
              n),
          "a QR update");
    }
    return r;
  }

  @Override
  public Optional<Matrix> cholesky(Matrix a, Execution execution) {
    Matrix lower = work(a, execution);
    int n = a.rows();
    for (int i = 0; i < n; i++) {
      Arrays.fill(lower.data(), i * n + i + 1, (i + 1) * n, 0);
    }
    // The lower triangle by rows is the upper one by columns, which saves a transposed copy.
    return openblas.LAPACKE_dpotrf(openblas.LAPACK_COL_MAJOR, (byte) 'U', n, lower.data(), n) == 0
        ? Optional.of(lower)
        : Optional.empty();
  }

  @Override
  public SymmetricEigen symmetricEigen(Matrix a, Execution execution) {
    int n = a.rows();
    // LAPACK sorts upwards, so the eigenvalues of -A come out in the order wanted.
    Matrix vectors = work(a, execution);
    Arrays.setAll(vectors.data(), i -> -a.data()[i]);
    double[] values = new double[n];
    // Each call takes all of OpenBLAS's threads, and two at once spin against each other.
    synchronized (Lapack.class) {
      require(
          openblas.LAPACKE_dsyevd(ROW_MAJOR, (byte) 'V', (byte) 'U', n, vectors.data(), n, values),
          "a symmetric eigenproblem");
    }
    Arrays.setAll(values, i -> -values[i]);
    return new SymmetricEigen(Matrix.of(values), vectors);
  }

  @Override
  public Eigen eigen(Matrix a, Execution execution) {
    int n = a.rows();
    double[] re = new double[n];
    double[] im = new double[n];
    Matrix packed = Matrix.zeros(n, n);
    require(
        openblas.LAPACKE_dgeev(
            ROW_MAJOR,
            (byte) 'N',
            (byte) 'V',
            n,
            work(a, execution).data(),
            n,
            re,
            im,
            new double[n],
            n,
            packed.data(),
            n),
        "an eigenproblem");
    Matrix real = Matrix.zeros(n, n);
    Matrix imaginary = Matrix.zeros(n, n);
    for (int j = 0; j < n; j++) {
      // A conjugate pair shares two columns: the real and imaginary parts of its first vector.
      int first = im[j] < 0 ? j - 1 : j;
      for (int i = 0; i < n; i++) {
        real.set(i, j, packed.get(i, first));
        imaginary.set(i, j, im[j] == 0 ? 0 : Math.signum(im[j]) * packed.get(i, first + 1));
      }
    }
    return new Eigen(
        IntStream.range(0, n).mapToObj(j -> new Complex(re[j], im[j])).toList(), real, imaginary);
  }

  @Override
  public Svd svd(Matrix a, Execution execution) {
    int count = Math.min(a.rows(), a.columns());
    double[] values = new double[count];
    Matrix u = Matrix.zeros(a.rows(), count);
    Matrix vt = Matrix.zeros(count, a.columns());
    require(
        openblas.LAPACKE_dgesdd(
            ROW_MAJOR,
            (byte) 'S',
            a.rows(),
            a.columns(),
            work(a, execution).data(),
            a.columns(),
            values,
            u.data(),
            count,
            vt.data(),
            a.columns()),
        "a singular value decomposition");
    return new Svd(u, Matrix.of(values), vt.transpose());
  }
}
