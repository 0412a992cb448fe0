package org.clmd.io;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.core.internal.door.Require;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Model;
import org.clmd.io.internal.door.Folders;

/**
 * Reads trajectories from delimited text, serial logs, and xlsx, LabVIEW, MAT, HDF5 and NumPy
 * files, any of them gzipped. It finds the encoding, separator, decimal mark and header by itself.
 * Setters return a changed copy.
 *
 * <p>Columns are chosen by name, in any case, or by number from 1. The defaults are x1, x2, ... for
 * the states, u1, u2, ... for the inputs, t or time, and trajectory for the group.
 *
 * <p>Signals may have their own rates: in blank cells, in files of their own, or as the tags of a
 * long table. Each sample then has a row, and a state between its samples is not {@link
 * org.clmd.api.Trajectory#measured measured}. Repeated and disordered times are mended, with a
 * warning.
 */
public final class DataReader {
  private final ReadSettings settings;

  private DataReader(ReadSettings settings) {
    this.settings = settings;
  }

  /** Returns a reader with the defaults. */
  public static DataReader of() {
    return new DataReader(new ReadSettings());
  }

  /**
   * Returns a reader whose defaults are the columns, step, time unit and hold that a model was
   * fitted with. It reads the model's outputs: for a second-order model, the positions.
   */
  public static DataReader forModel(Model model) {
    Signals measured =
        Signals.of(model.outputs(), model.signals().inputs()).withNotes(model.signals().notes());
    return of().with(
            s -> {
              s.columns.model = measured;
              s.hold = model.signals().hold();
            });
  }

  private DataReader with(Consumer<ReadSettings> change) {
    ReadSettings copy = settings.copy();
    change.accept(copy);
    return new DataReader(copy);
  }

  /** Sets the state columns. */
  public DataReader states(String... columns) {
    return with(s -> s.columns.states = List.of(columns));
  }

  /** Sets the input columns; give none for a plant with no input. */
  public DataReader inputs(String... columns) {
    return with(s -> s.columns.inputs = List.of(columns));
  }

  /**
   * Sets the time column, in place of any step. Stamps, and numbers from 1e5 up, count from the
   * file's first.
   */
  public DataReader time(String column) {
    return with(
        s -> {
          s.columns.time = column;
          s.columns.dt = null;
        });
  }

  /**
   * Sets the unit of the time column's numbers, which are then converted to seconds. Without it,
   * they keep their unit, unless the column's name ends in one in brackets.
   *
   * @since 1.1.0
   */
  public DataReader timeUnit(TimeUnit unit) {
    return with(s -> s.unit = unit);
  }

  /**
   * Sets the order of day, month and year, for a file whose dates can all be read in more than one.
   *
   * @since 1.1.0
   */
  public DataReader dates(DateOrder order) {
    return with(s -> s.dates = order);
  }

  /** Sets the step between rows, in place of any time column. */
  public DataReader dt(double step) {
    return with(
        s -> {
          s.columns.dt = Require.positive("dt", step);
          s.columns.time = null;
        });
  }

  /**
   * Sets the column that tells runs apart, which may be interleaved. Without one, each file is one
   * run.
   */
  public DataReader group(String column) {
    return with(s -> s.columns.group = column);
  }

  /**
   * Reads each file's data rows {@code from} up to {@code to}, counted from 0. Long.MAX_VALUE means
   * the end.
   */
  public DataReader rows(long from, long to) {
    if (from < 0 || to <= from) {
      throw new InvalidInputException(
          "rows " + from + ":" + to + " are no range; give FROM:TO with 0 <= FROM < TO");
    }
    return with(
        s -> {
          s.from = from;
          s.to = to;
        });
  }

  /**
   * Says whether each input is constant from one sample to the next, and so over its blank cells.
   */
  public DataReader hold(boolean hold) {
    return with(s -> s.hold = hold);
  }

  /**
   * Sets the decimal mark, a point or a comma, for a file in which numbers such as 1,234 leave it
   * in doubt.
   */
  public DataReader decimal(char mark) {
    if (mark != '.' && mark != ',') {
      throw new InvalidInputException("the decimal mark must be '.' or ',', not '" + mark + "'");
    }
    return with(s -> s.decimal = mark);
  }

  /** Sends warnings, such as the count of dropped rows, here in place of the system logger. */
  public DataReader warnings(Consumer<String> listener) {
    return with(s -> s.warnings = listener);
  }

  /**
   * Reads files, and the data files directly inside folders in order of name. The path {@code -} is
   * standard input. Files that each hold all the signals are runs; files that each hold some are
   * joined on time.
   */
  public Trajectories read(Path... paths) {
    return TableReader.readAll(files(paths), settings, true);
  }

  /** Reads a stream, and leaves it open. Messages call it {@code name}. */
  public Trajectories read(InputStream in, String name) {
    return TableReader.readAll(List.of(DataFile.of(in, name)), settings, true);
  }

  /**
   * Opens logs that may be larger than the heap, and reads as much of them as fits. The caller
   * closes the result.
   *
   * @since 1.1.0
   */
  public DataStream stream(Path... paths) {
    return new DataStream(new TableReader(files(paths), settings, true));
  }

  /**
   * Shows what is in logs before any fit. What this reader does not set, such as which columns are
   * states, is guessed from names and values.
   *
   * @since 1.1.0
   */
  public Inspection inspect(Path... paths) {
    return Inspector.inspect(files(paths), settings);
  }

  private List<DataFile> files(Path... paths) {
    return Stream.of(paths)
        .flatMap(path -> Folders.expand(path, settings.warnings).stream())
        .map(DataFile::of)
        .toList();
  }

  /** Reads the times and inputs of one unbroken run as a law, whose breakpoints are those times. */
  public ControlLaw readInput(Path path) {
    Trajectories data = TableReader.readAll(List.of(DataFile.of(path)), settings, false);
    if (data.size() > 1) {
      throw new InvalidInputException(
          path
              + " holds "
              + data.size()
              + " runs, or has missing values between them; choose one run with --rows");
    }
    return ControlLaw.recorded(data.get(0), settings.holds());
  }

  /**
   * Reads the named columns, with one row for each data row. A missing value is an error. A file
   * with no header must have just these columns, in this order.
   */
  public double[][] readPoints(Path path, List<String> columns) {
    return Points.read(DataFile.of(path), columns, settings);
  }
}
