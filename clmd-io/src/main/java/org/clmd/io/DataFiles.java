package org.clmd.io;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.door.AtomicFile;
import org.clmd.io.internal.table.Table;
import org.clmd.io.internal.table.Tables;

/** Turns paths into open tables. */
final class DataFiles {
  private DataFiles() {}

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
