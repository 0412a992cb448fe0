package org.clmd.io;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
 * Reads trajectories from delimited text, xlsx and MAT files, any of them gzipped. It finds the
 * encoding, separator, decimal mark and header by itself. Setters return a changed copy.
 *
 * <p>Columns are chosen by name, in any case, or by number from 1. The defaults are x1, x2, ... for
 * the states, u1, u2, ... for the inputs, t or time, and trajectory for the group.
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
   * Returns a reader whose defaults are the columns, step and hold that a model was fitted with. It
   * reads the model's outputs: for a second-order model, the positions.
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

  /** Says whether each input is constant from one sample to the next. */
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
   * standard input.
   */
  public Trajectories read(Path... paths) {
    List<Path> files =
        Stream.of(paths).flatMap(path -> Folders.expand(path, settings.warnings).stream()).toList();
    TableReader reader = new TableReader(settings, files.size() > 1);
    files.forEach(
        file -> DataFiles.use(file, settings.decimal, table -> reader.addRuns(table, true)));
    return reader.trajectories();
  }

  /** Reads a stream, and leaves it open. Messages call it {@code name}. */
  public Trajectories read(InputStream in, String name) {
    TableReader reader = new TableReader(settings, false);
    DataFiles.use(in, name, settings.decimal, table -> reader.addRuns(table, true));
    return reader.trajectories();
  }

  /** Reads the times and inputs of one unbroken run as a law, whose breakpoints are those times. */
  public ControlLaw readInput(Path path) {
    TableReader reader = new TableReader(settings, false);
    DataFiles.use(path, settings.decimal, table -> reader.addRuns(table, false));
    Trajectories data = reader.trajectories();
    if (data.size() > 1) {
      throw new InvalidInputException(
          path
              + " holds "
              + data.size()
              + " runs, or has missing values between them; choose one run with --rows");
    }
    return ControlLaw.recorded(data.get(0), settings.hold);
  }

  /**
   * Reads the named columns, with one row for each data row. A missing value is an error. A file
   * with no header must have just these columns, in this order.
   */
  public double[][] readPoints(Path path, List<String> columns) {
    List<double[]> rows = new ArrayList<>();
    DataFiles.use(
        path,
        settings.decimal,
        table -> new TableReader(settings, false).addPoints(table, columns, rows));
    return rows.toArray(double[][]::new);
  }
}
