package org.clmd.io;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.door.AtomicFile;
import org.clmd.io.internal.table.Dialect;
import org.clmd.io.internal.table.Memory;
import org.clmd.io.internal.table.Table;

/**
 * A file or stream that is still to be opened.
 *
 * @param rereadable whether it can be opened again
 */
record DataFile(String name, Opener opener, boolean rereadable) {
  interface Opener {
    InputStream open() throws IOException;
  }

  static DataFile of(Path path) {
    if (path.toString().equals("-")) {
      return of(System.in, "standard input");
    }
    // Not a channel's stream, which seeks and so fails on a named pipe.
    boolean plain = Files.isRegularFile(path) || !Files.exists(path);
    return new DataFile(
        path.toString(),
        () -> plain ? Files.newInputStream(path) : new FileInputStream(path.toFile()),
        plain);
  }

  /** The stream belongs to the caller, and stays open. */
  static DataFile of(InputStream in, String name) {
    InputStream borrowed =
        new FilterInputStream(in) {
          @Override
          public void close() {}
        };
    return new DataFile(name, () -> borrowed, false);
  }

  /** Returns one that can be read more than once, from memory if need be. */
  DataFile kept() {
    if (rereadable) {
      return this;
    }
    try (InputStream in = opener.open()) {
      byte[] bytes = Memory.whole(in);
      return new DataFile(name, () -> new ByteArrayInputStream(bytes), true);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Returns the name without its folder and endings. */
  String stem() {
    return name.replaceFirst("(?s).*[/\\\\]", "")
        .replaceFirst("(?i)(\\.[a-z]\\w{1,3})?(\\.gz)?$", "");
  }

  Source open(Dialect dialect, Predicate<String> wanted) {
    try {
      InputStream in = opener.open();
      try {
        Table table = FileKinds.open(in, name, dialect);
        return new Source(this, in, table, table.open(wanted));
      } catch (IOException | RuntimeException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  InvalidInputException unreadable(IOException e) {
    return new InvalidInputException("cannot read " + name + ": " + AtomicFile.reason(e), e);
  }
}
