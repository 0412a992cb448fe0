package org.clmd.io.internal.door;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.clmd.core.internal.door.Contents;
import org.clmd.io.internal.ArchiveCodec;

/** Contents as bytes in the model file's container, to cross a network. */
public final class Parcels {
  private Parcels() {}

  public static byte[] pack(Contents contents) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ArchiveCodec.write(contents, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public static Contents unpack(byte[] bytes) {
    try {
      return ArchiveCodec.read(() -> new ByteArrayInputStream(bytes), bytes.length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
