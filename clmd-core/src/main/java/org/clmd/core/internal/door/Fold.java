package org.clmd.core.internal.door;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clmd.api.Execution;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Signals;
import org.clmd.api.Trajectory;
import org.clmd.core.AutoEstimator;
import org.clmd.core.Estimator;
import org.clmd.core.internal.auto.Accumulator;
import org.clmd.core.internal.auto.Automatic;
import org.clmd.core.internal.auto.Basis;
import org.clmd.core.internal.clean.Positions;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.model.Model;

/** A tuned basis, into which parts of the data are folded apart and then merged. */
public final class Fold {
  /** Samples that a part of a run needs on each side, to be cut as the whole run would be. */
  public static final int OVERLAP = Basis.OVERLAP;

  /** Samples that a sum holds before it folds them in. */
  private static final int BATCH = 1 << 16;

  private final Basis basis;
  private final double memory;

  private Fold(Basis basis, double memory) {
    this.basis = basis;
    this.memory = memory;
  }

  /** Returns whether this estimator's data can be folded. Other models hold every sample. */
  public static boolean serves(Estimator<?> estimator) {
    return estimator instanceof AutoEstimator;
  }

  /**
   * Takes the basis of a model that was fitted to a sample of the data, and has no hidden states.
   */
  public static Fold of(Model tuned) {
    // The basis's own dead times are a step of the fit away from the model's, so leave room.
    return new Fold(Automatic.basisOf(tuned), 2 * Arrays.stream(tuned.delays()).max().orElse(0));
  }

  public static Fold read(Contents contents) {
    Archive archive = contents.archive();
    return new Fold(Basis.read(archive.in("basis")), archive.number("memory"));
  }

  public Contents contents() {
    return Contents.writtenBy(
        archive -> {
          basis.write(archive.in("basis"));
          archive.put("memory", memory);
        });
  }

  /**
   * Returns how much time a part of a run needs before it, besides {@link #OVERLAP}, for dead time.
   */
  public double memory() {
    return memory;
  }

  public Signals signals() {
    return basis.signals();
  }

  /** Returns a window's duration. */
  public double window() {
    return basis.window();
  }

  /** Returns the cell of the window grid for a sample, given its time since its run began. */
  public long cell(double sinceStart) {
    return Basis.cell(sinceStart, basis.window());
  }

  public Sum begin(LinearAlgebraBackend backend) {
    return new Sum(new Accumulator(basis, backend));
  }

  public Sum resume(Contents sum, LinearAlgebraBackend backend) {
    return new Sum(Accumulator.read(sum.archive(), basis, backend));
  }

  /** The data folded so far, in memory that does not grow. It serves one thread. */
  public static final class Sum {
    private final Accumulator accumulator;
    private final List<Accumulator.Piece> batch = new ArrayList<>();
    private int held;

    private Sum(Accumulator accumulator) {
      this.accumulator = accumulator;
    }

    /**
     * Adds the samples from {@code from} up to {@code to}, which are whole cells with {@link
     * #OVERLAP} more on each side where the run has them.
     *
     * @param start the time at which the whole run began
     */
    public void add(Trajectory samples, int from, int to, double start) {
      batch.add(new Accumulator.Piece(samples, from, to, start));
      held += samples.size();
      if (held >= BATCH) {
        flush();
      }
    }

    /** Adds a whole run of positions, with the velocities that it shows. */
    public void addPositions(Trajectory run) {
      double[] periods = Arrays.copyOf(accumulator.periods(), run.stateCount());
      for (Trajectory part : Positions.withVelocities(run, periods)) {
        add(part, 0, part.size(), part.time(0));
      }
    }

    public void merge(Sum other) {
      other.flush();
      accumulator.merge(other.accumulator);
    }

    public Contents contents() {
      flush();
      return Contents.writtenBy(accumulator::write);
    }

    public Model solve() {
      flush();
      return accumulator.solve();
    }

    private void flush() {
      if (!batch.isEmpty()) {
        accumulator.add(batch, Execution.serial());
      }
      batch.clear();
      held = 0;
    }
  }
}
