package org.clmd.io;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.AtomicFile;
import org.clmd.io.internal.table.Table;
import org.clmd.io.internal.table.Tables;

/** Turns paths into open tables. */
final class DataFiles {
  private static final Pattern DATA_NAME =
      Pattern.compile("(?i)[^.~].*\\.(csv|tsv|txt|dat|log|prn|xlsx|mat)(\\.gz)?");
  private static final Pattern NOTES_NAME = Pattern.compile("(?i)(\\.|~|readme|licen[cs]e).*");

  private DataFiles() {}

  static List<Path> expand(Path path, Consumer<String> warnings) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      Map<Boolean, List<Path>> isData =
          entries
              .sorted()
              .filter(entry -> !NOTES_NAME.matcher(entry.getFileName().toString()).matches())
              .collect(
                  Collectors.partitioningBy(
                      entry ->
                          Files.isRegularFile(entry)
                              && DATA_NAME.matcher(entry.getFileName().toString()).matches()));
      List<Path> files = isData.getOrDefault(true, List.of());
      List<Path> others = isData.getOrDefault(false, List.of());
      if (files.isEmpty()) {
        throw new InvalidInputException(
            "the folder " + path + " has no csv, tsv, txt, dat, log, prn, xlsx or mat file");
      }
      if (!others.isEmpty()) {
        warnings.accept(
            "passed over "
                + others.size()
                + " entries of "
                + path
                + " that are not data files, such as "
                + others.get(0).getFileName());
      }
      return files;
    } catch (IOException e) {
      throw unreadable(path.toString(), e);
    }
  }

  static void use(Path path, char decimal, Consumer<Table> user) {
    if (path.toString().equals("-")) {
      use(System.in, "standard input", decimal, user);
      return;
    }
    // Not a channel's stream, which seeks and so fails on a named pipe.
    try (InputStream in =
        Files.isRegularFile(path) || !Files.exists(path)
            ? Files.newInputStream(path)
            : new FileInputStream(path.toFile())) {
      use(in, path.toString(), decimal, user);
    } catch (IOException e) {
      throw unreadable(path.toString(), e);
    }
  }

  static void use(InputStream in, String name, char decimal, Consumer<Table> user) {
    try {
      user.accept(Tables.open(in, name, decimal));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  private static InvalidInputException unreadable(String name, IOException e) {
    return new InvalidInputException("cannot read " + name + ": " + AtomicFile.reason(e), e);
  }
}
