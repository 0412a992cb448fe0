package org.clmd.io;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.runs.LongLayout;
import org.clmd.io.internal.runs.Tracks;
import org.clmd.io.internal.table.Cells;
import org.clmd.io.internal.table.ColumnChoice;
import org.clmd.io.internal.table.Columns;
import org.jspecify.annotations.Nullable;

/**
 * Opens files in turn as tables with one time column. Files that each have all the signals are
 * runs. Files that each have some, the tags of a long table, and columns with their own times are
 * joined.
 */
final class Sources implements AutoCloseable {
  private final ReadSettings settings;
  private final ColumnChoice choice;
  private final boolean needsStates;
  private final Deque<DataFile> files;

  /** The one last handed out, and at most one more. */
  private final Deque<Source> open = new ArrayDeque<>();

  private boolean several;

  Sources(List<DataFile> files, ReadSettings settings, boolean needsStates) {
    this.files = new ArrayDeque<>(files);
    this.settings = settings;
    this.needsStates = needsStates;
    choice = settings.columns;
  }

  /** Returns whether there is more than one table, once the first is open. */
  boolean areSeveral() {
    return several;
  }

  boolean hasNext() {
    return open.size() > 1 || !files.isEmpty();
  }

  /** Closes the last table, and returns the next if there is one. */
  @Nullable Source next() {
    boolean first = open.isEmpty();
    if (!first) {
      open.remove().close();
    }
    if (open.isEmpty() && files.isEmpty()) {
      return null;
    }
    Source source = open.isEmpty() ? openNext() : open.element();
    if (first && !files.isEmpty()) {
      if (isPart(source)) {
        return join(source);
      }
      several = true;
    }
    return withOneTime(source);
  }

  private Source openNext() {
    open.add(files.remove().open(settings.dialect(), choice.wanted()));
    Source source = open.getLast();
    List<String> keys = keys(source.columns());
    if (keys.isEmpty() || !keys.stream().allMatch(source.columns()::has)) {
      Optional<LongLayout> layout = LongLayout.of(source.table(), source.columns(), choice);
      if (layout.isPresent()) {
        Tracks tracks = tracks();
        tracks.addTags(source.table(), source.columns(), layout.get(), choice.wanted());
        open.removeLast();
        open.add(source.as(tracks.table()));
      }
    }
    return open.getLast();
  }

  private Tracks tracks() {
    return new Tracks(choice, settings.unit, settings.warnings);
  }

  private List<String> keys(Columns columns) {
    return Stream.concat(
            needsStates ? choice.stateKeys(columns).stream() : Stream.empty(),
            choice.inputKeys(columns).stream())
        .toList();
  }

  private Source withOneTime(Source source) {
    Columns columns = source.columns();
    List<String> keys = keys(columns);
    if (choice.step().isPresent()
        || !keys.stream().allMatch(columns::has)
        || keys.stream().map(key -> choice.timeOf(columns, columns.require(key))).distinct().count()
            < 2
        || keys.stream().anyMatch(key -> !hasTime(columns, columns.require(key)))) {
      return source;
    }
    Map<String, Integer> chosen = new LinkedHashMap<>();
    keys.forEach(key -> chosen.put(key, columns.require(key)));
    Tracks tracks = tracks();
    tracks.addColumns(source.table(), columns, chosen);
    return source.as(tracks.table());
  }

  private static boolean hasTime(Columns columns, int column) {
    return columns.ownTime(column) >= 0;
  }

  /** Returns the wanted signals that a file has: as column, file.column, or the file's own name. */
  private Map<String, Integer> signals(Source source) {
    Columns columns = source.columns();
    String stem = source.file().stem();
    Map<String, Integer> found = new LinkedHashMap<>();
    Stream.concat(keys(columns).stream(), Stream.of(stem).filter(name -> name.matches("[xu]\\d+")))
        .forEach(
            key -> {
              boolean prefixed =
                  key.startsWith(stem + ".") && columns.has(key.substring(stem.length() + 1));
              int lone = key.equalsIgnoreCase(stem) ? source.loneSignal(choice) : -1;
              if (columns.has(key) || prefixed) {
                found.put(
                    key,
                    columns.require(columns.has(key) ? key : key.substring(stem.length() + 1)));
              } else if (lone >= 0) {
                found.put(key, lone);
              }
            });
    return found;
  }

  /**
   * Returns whether the first file has only some of the signals. By default names, the second
   * tells.
   */
  private boolean isPart(Source first) {
    Columns columns = first.columns();
    if (choice.stateKeys(columns).isEmpty() || !keys(columns).stream().allMatch(columns::has)) {
      return true;
    }
    if (choice.model != null || (choice.states != null && choice.inputs != null)) {
      return false;
    }
    Map<String, Integer> second = signals(openNext());
    return !second.isEmpty() && Collections.disjoint(second.keySet(), signals(first).keySet());
  }

  private Source join(Source first) {
    Tracks tracks = tracks();
    int unused = 0;
    int used = 0;
    while (!open.isEmpty() || !files.isEmpty()) {
      Source source = open.isEmpty() ? openNext() : open.element();
      Map<String, Integer> signals = signals(source);
      for (String name : signals.keySet()) {
        tracks.sourceOf(name).ifPresent(other -> refuse(first, name, other, source));
      }
      if (signals.isEmpty()) {
        unused++;
      } else {
        used++;
        tracks.addColumns(source.table(), source.columns(), signals);
      }
      open.remove().close();
    }
    if (used > 0 && unused > 0) {
      settings.warnings.accept(
          "passed over "
              + unused
              + " of "
              + (used + unused)
              + " files, which have none of the signals");
    }
    open.add(used == 0 ? first : first.as(tracks.table()));
    return open.element();
  }

  /**
   * Files that share a signal are runs, so the first lacks a column; or else they cannot be paired.
   */
  private void refuse(Source first, String name, String other, Source source) {
    String problem = Cells.quote(name) + " is in both " + other + " and " + source.table().source();
    try {
      choice.plan(first.columns(), needsStates);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          e.getMessage() + "; nor can the files be joined, as " + problem, e);
    }
    throw new InvalidInputException(
        "the files cannot be joined, as "
            + problem
            + "; name it as FILE.COLUMN, or give one run's files");
  }

  @Override
  public void close() {
    files.clear();
    while (!open.isEmpty()) {
      open.remove().close();
    }
  }
}
