package org.clmd.io.internal;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.door.Contents;
import org.clmd.core.internal.door.Require;

/**
 * The model file's container, which docs/model-file.md describes: a header, entries and a checksum.
 */
public final class ArchiveCodec {
  /** The newest format that this release reads, and the one that it writes. */
  public static final int VERSION = 2;

  private static final byte[] MAGIC = "CLMD\r\n\032\n".getBytes(StandardCharsets.US_ASCII);
  private static final int MAX_ENTRIES = 100_000;
  private static final int MAX_TEXT = 1 << 20;
  private static final int CHUNK = 8192;

  /** Opens the same bytes, as often as asked. */
  @FunctionalInterface
  public interface Source {
    InputStream open() throws IOException;
  }

  private final DataInputStream in;

  /**
   * The bytes left before the checksum. No declared size may pass it, so none can force an
   * allocation.
   */
  private long left;

  private ArchiveCodec(DataInputStream in, long left) {
    this.in = in;
    this.left = left;
  }

  public static void write(Contents contents, OutputStream stream) throws IOException {
    CRC32 checksum = new CRC32();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(stream, checksum));
    out.write(MAGIC);
    out.writeInt(VERSION);
    out.writeInt(contents.texts().size());
    for (Map.Entry<String, List<String>> entry : contents.texts().entrySet()) {
      writeText(out, entry.getKey());
      out.writeInt(entry.getValue().size());
      for (String text : entry.getValue()) {
        writeText(out, text);
      }
    }
    out.writeInt(contents.matrices().size());
    ByteBuffer buffer = ByteBuffer.allocate(8 * CHUNK);
    for (Map.Entry<String, Matrix> entry : contents.matrices().entrySet()) {
      writeText(out, entry.getKey());
      out.writeInt(entry.getValue().rows());
      out.writeInt(entry.getValue().columns());
      double[] data = entry.getValue().data();
      for (int at = 0; at < data.length; at += CHUNK) {
        int count = Math.min(CHUNK, data.length - at);
        buffer.asDoubleBuffer().put(data, at, count);
        out.write(buffer.array(), 0, 8 * count);
      }
    }
    out.writeInt((int) checksum.getValue());
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (bytes.length > MAX_TEXT) {
      throw new InvalidInputException("a name or a note is longer than " + MAX_TEXT + " bytes");
    }
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  /** Checks the header and the checksum, and only then reads the entries. */
  public static Contents read(Source source, long size) throws IOException {
    int header = MAGIC.length + 4;
    try (DataInputStream in = new DataInputStream(source.open())) {
      verify(in, size);
    }
    Require.heap(size / 4.0, "it", "fit a smaller model");
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(source.open()))) {
      in.skipNBytes(header);
      return new ArchiveCodec(in, size - header - 4).entries();
    }
  }

  private static void verify(DataInputStream in, long size) throws IOException {
    byte[] header = in.readNBytes(MAGIC.length + 4);
    if (header.length < MAGIC.length + 4
        || !Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new InvalidInputException("it is not a clmd model file; make one with clmd fit");
    }
    int version = ByteBuffer.wrap(header).getInt(MAGIC.length);
    if (version > VERSION) {
      throw new InvalidInputException(
          "it has format version "
              + version
              + ", and this release reads up to "
              + VERSION
              + "; use a newer clmd");
    }
    CRC32 checksum = new CRC32();
    checksum.update(header);
    byte[] buffer = new byte[8 * CHUNK];
    for (long left = size - header.length - 4; left > 0; left -= buffer.length) {
      int count = (int) Math.min(buffer.length, left);
      in.readFully(buffer, 0, count);
      checksum.update(buffer, 0, count);
    }
    require(version > 0 && size >= header.length + 4 && in.readInt() == (int) checksum.getValue());
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new InvalidInputException("it is damaged or cut short; copy it again or fit afresh");
    }
  }

  private Contents entries() throws IOException {
    Contents contents = Contents.empty();
    for (int entry = count(MAX_ENTRIES); entry > 0; entry--) {
      String name = text();
      List<String> texts = new ArrayList<>();
      for (int i = count(MAX_ENTRIES); i > 0; i--) {
        texts.add(text());
      }
      contents.texts().put(name, List.copyOf(texts));
    }
    ByteBuffer buffer = ByteBuffer.allocate(8 * CHUNK);
    for (int entry = count(MAX_ENTRIES); entry > 0; entry--) {
      String name = text();
      int rows = count(Integer.MAX_VALUE);
      int columns = count(Integer.MAX_VALUE);
      require((long) rows * columns <= left / 8);
      Matrix matrix = Matrix.zeros(rows, columns);
      double[] data = matrix.data();
      for (int at = 0; at < data.length; at += CHUNK) {
        int count = Math.min(CHUNK, data.length - at);
        in.readFully(buffer.array(), 0, 8 * count);
        buffer.asDoubleBuffer().get(data, at, count);
      }
      left -= 8L * data.length;
      contents.matrices().put(name, matrix);
    }
    require(left == 0);
    return contents;
  }

  private int count(int max) throws IOException {
    left -= 4;
    require(left >= 0);
    int count = in.readInt();
    require(count >= 0 && count <= max);
    return count;
  }

  private String text() throws IOException {
    int length = count(MAX_TEXT);
    left -= length;
    require(left >= 0);
    return new String(in.readNBytes(length), StandardCharsets.UTF_8);
  }
}
