package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.clean.Cleaned;
import org.clmd.core.internal.clean.Cleaner;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.internal.field.Sketch;
import org.clmd.core.model.AutoModel;

/**
 * Data folded into a fixed basis, in memory that does not grow. Batch fits, streams, updates and
 * clusters all go through it. It is mutable, and serves one thread at a time.
 */
public final class Accumulator {
  /** Windows in one task, or steps if they are filtered. Results then do not depend on threads. */
  private static final int CHUNK = 1700;

  private static final int FILTERED_CHUNK = 4096;

  /**
   * Part of a run: the samples from {@code from} up to {@code to}, which are whole cells of the
   * window grid, with {@link Basis#OVERLAP} more on each side where the run has them.
   *
   * @param start the time at which the whole run began
   */
  public record Piece(Trajectory samples, int from, int to, double start) {
    public static Piece whole(Trajectory run) {
      return new Piece(run, 0, run.size(), run.time(0));
    }

    /** Returns what this piece owns of a stretch of its samples, given their times. */
    private Piece within(Trajectory part, double[] times) {
      int skipped = Arrays.binarySearch(times, part.time(0));
      IntUnaryOperator place = k -> Math.max(0, Math.min(part.size(), k - skipped));
      return new Piece(part, place.applyAsInt(from), place.applyAsInt(to), start);
    }
  }

  final Basis basis;
  final Sketch sketch;

  /** The two halves of the windows, each of which tests a fit to the other. */
  final Factors[] halves;

  final LinearAlgebraBackend backend;

  /** What cleaning has set aside. */
  List<Remark> faults = List.of();

  public Accumulator(Basis basis, LinearAlgebraBackend backend) {
    this(basis, new Sketch(basis.signals()), Factors.empty(basis), Factors.empty(basis), backend);
  }

  private Accumulator(
      Basis basis, Sketch sketch, Factors first, Factors second, LinearAlgebraBackend backend) {
    this.basis = basis;
    this.sketch = sketch;
    this.halves = new Factors[] {first, second};
    this.backend = backend;
  }

  public void add(Trajectories data, Execution execution) {
    basis.requireSame(data.signals());
    add(Cleaner.clean(data, periods()), execution);
  }

  void add(Cleaned cleaned, Execution execution) {
    faults = Faults.join(faults, Faults.of(cleaned));
    fold(cleaned.data().list().stream().map(Piece::whole).toList(), execution);
  }

  /** Cleans each piece by itself, and folds it in. */
  public void add(List<Piece> pieces, Execution execution) {
    List<Piece> sound = new ArrayList<>();
    for (Piece piece : pieces) {
      Cleaned cleaned =
          Cleaner.clean(Trajectories.of(basis.signals(), List.of(piece.samples)), periods());
      faults = Faults.join(faults, Faults.of(cleaned));
      double[] times = piece.samples.times();
      cleaned.data().forEach(part -> sound.add(piece.within(part, times)));
    }
    fold(sound, execution);
  }

  private void fold(List<Piece> pieces, Execution execution) {
    boolean filtered = basis.refinement.isPresent();
    List<List<Window>> windows = List.of(new ArrayList<>(), new ArrayList<>());
    for (Piece piece : pieces) {
      sketch.add(
          piece.samples,
          piece.from,
          piece.to,
          piece.from < piece.to && piece.samples.time(piece.from) == piece.start);
      for (Window window :
          Window.cut(piece.samples, piece.from, piece.to, piece.start, basis.window())) {
        if (filtered || window.isSound()) {
          windows.get(filtered ? 0 : window.half()).add(window);
        }
      }
    }
    List<List<Window>> chunks = new ArrayList<>();
    for (List<Window> half : windows) {
      long count =
          filtered
              ? Math.min(
                  half.size(), half.stream().mapToLong(Window::steps).sum() / FILTERED_CHUNK + 1)
              : (half.size() + CHUNK - 1) / CHUNK;
      for (int i = 0; i < count; i++) {
        chunks.add(
            half.subList(
                (int) ((long) i * half.size() / count), (int) ((i + 1L) * half.size() / count)));
      }
    }
    // Waves bound the number of factors alive at once.
    int wave = 2 * execution.threads();
    for (int from = 0; from < chunks.size(); from += wave) {
      execution.withStage("fitting").report((double) from / chunks.size());
      List<List<Window>> some = chunks.subList(from, Math.min(chunks.size(), from + wave));
      List<Factors> factors =
          Execution.serial()
              .withThreads(execution.threads())
              .map(some, chunk -> Factors.of(basis, chunk, backend));
      for (int i = 0; i < some.size(); i++) {
        int half = filtered ? 0 : some.get(i).get(0).half();
        halves[half] = halves[half].merge(factors.get(i), backend);
      }
    }
    execution.withStage("fitting").report(1);
  }

  /** Returns each state's full turn, or 0 if it is no angle. */
  public double[] periods() {
    return basis.frame().angles().periods();
  }

  /** Adds what another accumulator in the same basis holds. */
  public void merge(Accumulator other) {
    sketch.merge(other.sketch);
    faults = Faults.join(faults, other.faults);
    Arrays.setAll(halves, half -> halves[half].merge(other.halves[half], backend));
  }

  /** Solves for the model, which takes this accumulator over. */
  public AutoModel solve() {
    return Automatic.solve(this);
  }

  public void write(Archive archive) {
    sketch.write(archive.in("sketch"));
    Remark.write(faults, archive.in("faults"));
    halves[0].write(archive.in("half0"));
    halves[1].write(archive.in("half1"));
  }

  public static Accumulator read(Archive archive, Basis basis, LinearAlgebraBackend backend) {
    Accumulator accumulator =
        new Accumulator(
            basis,
            Sketch.read(archive.in("sketch"), basis.signals()),
            Factors.read(archive.in("half0"), basis),
            Factors.read(archive.in("half1"), basis),
            backend);
    accumulator.faults = Remark.read(archive.in("faults"));
    return accumulator;
  }
}
