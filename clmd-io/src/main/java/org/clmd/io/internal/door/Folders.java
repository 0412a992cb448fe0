package org.clmd.io.internal.door;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;

/** Which files of a folder are read as data. */
public final class Folders {
  private static final Pattern DATA_NAME =
      Pattern.compile(
          "(?i)[^.~].*\\.(csv|tsv|txt|dat|log|prn|lvm|xlsx|mat|npy|npz|h5|hdf5)(\\.gz)?");
  private static final Pattern NOTES_NAME = Pattern.compile("(?i)(\\.|~|readme|licen[cs]e).*");

  private Folders() {}

  /** Returns the data files of a folder in order, or else the path itself. */
  public static List<Path> expand(Path path, Consumer<String> warnings) {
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
            "the folder "
                + path
                + " has no csv, tsv, txt, dat, log, prn, lvm, xlsx, mat, npy, npz or h5 file");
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
      throw new InvalidInputException("cannot read " + path + ": " + AtomicFile.reason(e), e);
    }
  }
}
