package org.clmd.io.internal.door;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** An empty file beside another, which goes when it is closed or the JVM stops, as on Ctrl-C. */
final class TemporaryFile implements AutoCloseable {
  final Path path;
  private final Thread hook = new Thread(this::abandon, "clmd temporary file");
  private boolean abandoned;

  TemporaryFile(Path sibling) throws IOException {
    path =
        sibling.resolveSibling(
            ".clmd-" + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp");
    unlessStopping(() -> Runtime.getRuntime().addShutdownHook(hook));
    try {
      create();
    } catch (IOException e) {
      unlessStopping(() -> Runtime.getRuntime().removeShutdownHook(hook));
      throw e;
    }
  }

  private synchronized void create() throws IOException {
    if (abandoned) {
      throw new IOException("the program is stopping");
    }
    Files.createFile(path);
  }

  private synchronized void abandon() {
    abandoned = true;
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // The JVM is stopping, and nobody is left to tell.
    }
  }

  private static void unlessStopping(Runnable change) {
    try {
      change.run();
    } catch (IllegalStateException e) {
      // A program may save its model from a shutdown hook of its own.
    }
  }

  @Override
  public void close() throws IOException {
    try {
      Files.deleteIfExists(path);
    } finally {
      unlessStopping(() -> Runtime.getRuntime().removeShutdownHook(hook));
    }
  }
}
