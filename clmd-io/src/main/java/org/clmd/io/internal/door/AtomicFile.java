package org.clmd.io.internal.door;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import org.clmd.api.InvalidInputException;

/** Writes a file whole or not at all: a full disk or a kill leaves the old one as it was. */
public final class AtomicFile {
  private static final Path DESCRIPTORS = Path.of("/dev/fd");

  /** Linux's own limit. */
  private static final int MAX_LINKS = 40;

  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  public static void write(Path path, String text) {
    write(path, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public static void write(Path path, Content content) {
    try {
      Path target = target(path);
      if (isStream(target)) {
        stream(target, content);
      } else {
        replace(target, content);
      }
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  /** Fails now, before any long work, where {@link #write} would fail for its path. */
  public static void requireWritable(Path path) {
    try {
      Path target = target(path);
      if (!isStream(target)) {
        // Only trying shows whether a folder takes new files.
        new TemporaryFile(target).close();
      }
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  private static InvalidInputException unwritable(Path path, IOException e) {
    return new InvalidInputException("cannot write " + path + ": " + reason(e), e);
  }

  /** Follows links to the file itself, or to one of this process's open descriptors. */
  private static Path target(Path path) throws IOException {
    Path target = path.toAbsolutePath();
    for (int links = 0; !isDescriptor(target) && Files.isSymbolicLink(target); links++) {
      if (links == MAX_LINKS) {
        throw new IOException("its links form a loop");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    Path folder = target.getParent();
    if (folder == null || Files.isDirectory(target)) {
      throw new IOException("it is a folder; name a file");
    }
    if (!Files.isDirectory(folder)) {
      throw new IOException("the folder " + folder + " does not exist");
    }
    try {
      Files.readAttributes(target, BasicFileAttributes.class);
    } catch (NoSuchFileException e) {
      // A new file. Any other failure, as for a name that is too long, would recur on writing.
    }
    if (isDescriptor(target) && !Files.exists(target)) {
      throw new IOException("that descriptor is not open");
    }
    if (!isDescriptor(target) && Files.exists(target) && isReadOnly(target)) {
      throw new IOException("it is read-only; name another file, or make it writable");
    }
    return target;
  }

  private static boolean isDescriptor(Path path) throws IOException {
    Path folder = path.getParent();
    return folder != null
        && Files.isDirectory(folder)
        && Files.isDirectory(DESCRIPTORS)
        && folder.toRealPath().equals(DESCRIPTORS.toRealPath());
  }

  /** A device, a pipe or a file that the shell opened must not be replaced. */
  private static boolean isStream(Path target) throws IOException {
    return isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target));
  }

  /** The superuser may write anything, so the file's own permissions count too. */
  private static boolean isReadOnly(Path file) throws IOException {
    return !Files.isWritable(file)
        || (hasPermissions(file)
            && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file)).contains("w"));
  }

  private static boolean hasPermissions(Path file) {
    return Files.getFileAttributeView(file, PosixFileAttributeView.class) != null;
  }

  private static void stream(Path target, Content content) throws IOException {
    if (isDescriptor(target) && target.endsWith("1")) {
      // Opening it again would lose the shell's place in the file.
      buffered(new FileOutputStream(FileDescriptor.out), content);
    } else {
      try (OutputStream out = new FileOutputStream(target.toFile(), true)) {
        buffered(out, content);
      }
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    try (TemporaryFile temporary = new TemporaryFile(target)) {
      try (FileChannel channel = FileChannel.open(temporary.path, StandardOpenOption.WRITE)) {
        if (Files.exists(target) && hasPermissions(target)) {
          Files.setPosixFilePermissions(temporary.path, Files.getPosixFilePermissions(target));
        }
        buffered(Channels.newOutputStream(channel), content);
        channel.force(true);
      }
      Files.move(temporary.path, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static void buffered(OutputStream sink, Content content) throws IOException {
    OutputStream out = new BufferedOutputStream(sink, 1 << 16);
    content.writeTo(out);
    out.flush();
  }

  /** Says in words why a file could not be read or written. */
  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "there is no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission is denied";
    }
    String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
    return reason == null ? "it ends early or is damaged" : reason;
  }
}
