package org.clmd.nd4j.internal;

import java.util.List;
import java.util.function.BiConsumer;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.Matrix;
import org.clmd.api.WeightedSamples;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Kernel sums by ND4J, one bounded tile of pairs at a time. A task owns a block of columns and
 * visits the blocks of rows in order, so results do not depend on the thread count.
 */
final class Nd4jBackend extends Lapack {
  /**
   * Summing along groups is a dense product, whose cost for each pair grows with the rows of a
   * tile.
   */
  private static final int ROWS = 256;

  private static final int COLUMNS = 1024;

  private static final double SMALL_PRODUCT = 1e7;

  /** As measured on a CPU, where each operation is a separate pass over a tile. */
  private static final double PAIR_COST = 60;

  /** Gives the (G·C) × Q integrals of a block of rows at each of a task's points. */
  private static void eachTile(
      Kernel kernel,
      List<Block> rows,
      Matrix points,
      Arena arena,
      BiConsumer<Block, INDArray> user) {
    for (Block block : rows) {
      Execution.serial().report(0);
      if (block.samples().points().columns() != points.columns()) {
        throw new InvalidInputException("rows and columns must have the same coordinates");
      }
      user.accept(
          block,
          arena.times(
              arena.upload(block.weights()), KernelTile.of(kernel, block.points(), points, arena)));
      arena.recycle();
    }
  }

  @Override
  public Matrix gram(Kernel kernel, WeightedSamples samples, Execution execution) {
    return mirrored(gram(kernel, samples, samples, true, execution));
  }

  @Override
  public Matrix crossProduct(Matrix a, Execution execution) {
    if (a.data().length == 0) {
      return super.crossProduct(a, execution);
    }
    try (Arena arena = new Arena()) {
      INDArray uploaded = arena.upload(a);
      return mirrored(Arena.download(arena.product(uploaded.transpose(), uploaded)));
    }
  }

  /** Small products stay on the host, where they take less time than copying them would. */
  @Override
  public Matrix multiply(Matrix a, Matrix b, Execution execution) {
    if (a.columns() != b.rows() || (double) a.data().length * b.columns() < SMALL_PRODUCT) {
      return super.multiply(a, b, execution);
    }
    try (Arena arena = new Arena()) {
      return Arena.download(arena.product(arena.upload(a), arena.upload(b)));
    }
  }

  @Override
  public double pairCost() {
    return PAIR_COST;
  }

  @Override
  public Matrix gram(
      Kernel kernel, WeightedSamples rows, WeightedSamples columns, Execution execution) {
    return gram(kernel, rows, columns, false, execution);
  }

  private static Matrix gram(
      Kernel kernel,
      WeightedSamples rows,
      WeightedSamples columns,
      boolean upperOnly,
      Execution execution) {
    if (rows.weights().columns() != columns.weights().columns()) {
      throw new InvalidInputException("rows and columns must have the same channels");
    }
    List<Block> rowBlocks = Block.split(rows, ROWS);
    List<Block> columnBlocks = Block.split(columns, COLUMNS);
    List<Matrix> parts =
        execution.map(
            columnBlocks,
            column -> {
              Matrix part = Matrix.zeros(rows.groupCount(), column.groups());
              try (Arena kept = new Arena();
                  Arena arena = new Arena()) {
                Matrix weights = column.weights();
                INDArray byGroup =
                    kept.upload(
                        Matrix.wrap(
                                column.groups(),
                                weights.data().length / column.groups(),
                                weights.data())
                            .transpose());
                eachTile(
                    kernel,
                    rowBlocks.stream()
                        .filter(row -> !upperOnly || row.firstGroup() <= column.lastGroup())
                        .toList(),
                    column.points(),
                    arena,
                    (row, sums) ->
                        add(
                            Arena.download(
                                arena.times(sums.reshape(row.groups(), byGroup.rows()), byGroup)),
                            part,
                            row.firstGroup(),
                            0));
              }
              return part;
            });
    Matrix gram = Matrix.zeros(rows.groupCount(), columns.groupCount());
    for (int b = 0; b < parts.size(); b++) {
      add(parts.get(b), gram, 0, columnBlocks.get(b).firstGroup());
    }
    return gram;
  }

  @Override
  public Matrix integrals(
      Kernel kernel, WeightedSamples samples, Matrix centres, Execution execution) {
    int channels = samples.weights().columns();
    Matrix result =
        Matrix.zeros(Math.multiplyExact(samples.groupCount(), channels), centres.rows());
    List<Block> rows = Block.split(samples, ROWS);
    execution.forEach(
        (centres.rows() + COLUMNS - 1) / COLUMNS,
        task -> {
          int from = task * COLUMNS;
          try (Arena arena = new Arena()) {
            eachTile(
                kernel,
                rows,
                Block.rows(centres, from, Math.min(centres.rows(), from + COLUMNS)),
                arena,
                (row, sums) ->
                    add(Arena.download(sums), result, row.firstGroup() * channels, from));
          }
        });
    return result;
  }

  @Override
  public Matrix superpose(
      Kernel kernel, WeightedSamples samples, Matrix coefficients, Execution execution) {
    if (coefficients.rows() != samples.groupCount()) {
      throw new InvalidInputException("there must be one row of coefficients for each group");
    }
    int outputs = coefficients.columns();
    Matrix result = Matrix.zeros(samples.points().rows(), samples.weights().columns() * outputs);
    List<Block> rows = Block.split(samples, ROWS);
    List<Block> columns = Block.split(samples, COLUMNS);
    execution.forEach(
        columns.size(),
        task -> {
          Block column = columns.get(task);
          int count = column.to() - column.from();
          Matrix part = Matrix.zeros(outputs, samples.weights().columns() * count);
          try (Arena arena = new Arena()) {
            eachTile(
                kernel,
                rows,
                column.points(),
                arena,
                (row, sums) ->
                    add(
                        Arena.download(
                            arena.times(
                                arena.upload(
                                    Block.rows(coefficients, row.firstGroup(), row.lastGroup() + 1)
                                        .transpose()),
                                sums)),
                        part,
                        0,
                        0));
          }
          for (int k = 0; k < part.columns(); k++) {
            for (int s = 0; s < outputs; s++) {
              result.set(column.from() + k % count, k / count * outputs + s, part.get(s, k));
            }
          }
        });
    return result;
  }

  private static void add(Matrix part, Matrix whole, int row, int column) {
    for (int i = 0; i < part.rows(); i++) {
      for (int j = 0; j < part.columns(); j++) {
        whole.data()[(row + i) * whole.columns() + column + j] += part.get(i, j);
      }
    }
  }

  @Override
  public String description() {
    return library() + " decompositions; sums in ND4J on " + Nd4j.getExecutioner().type();
  }
}
