package org.clmd.command.internal;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Standard output, which remembers a failure and can tell a reader that has left from a fault. */
final class ResultWriter extends Writer {
  /** Ends a command whose reader has left. */
  static final class ReaderLeft extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private Writer sink;
  private boolean needed = true;
  private @Nullable IOException failure;

  ResultWriter(Writer sink) {
    this.sink = sink;
  }

  void redirect(Writer other) {
    sink = other;
  }

  /** Says whether the command has nothing else to give, and so ends when its reader leaves. */
  void setNeeded(boolean needed) {
    this.needed = needed;
  }

  Optional<IOException> failure() {
    return Optional.ofNullable(failure);
  }

  @Override
  public void write(char[] text, int offset, int length) {
    if (failure == null) {
      try {
        sink.write(text, offset, length);
        sink.flush();
      } catch (IOException e) {
        failure = e;
        if (needed && isClosedPipe(e)) {
          throw new ReaderLeft();
        }
      }
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}

  /** Java gives only the system's words, in the user's language; so break a pipe to learn them. */
  static boolean isClosedPipe(@Nullable Throwable failure) {
    if (!(failure instanceof IOException)) {
      return false;
    }
    String message = String.valueOf(failure.getMessage());
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel end = pipe.sink()) {
        end.write(ByteBuffer.allocate(1));
      }
    } catch (IOException e) {
      if (message.equals(e.getMessage())) {
        return true;
      }
    }
    // On Windows, Java's own pipes are sockets.
    return message.matches("Broken pipe|The pipe (is being closed|has been ended)");
  }
}
