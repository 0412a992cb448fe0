package org.clmd.io.internal.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;

/** Tells a file's kind from its first bytes, whatever it is called. */
public final class Tables {
  private static final int SNIFF = 1024;

  /** The most that a compressed text file may unpack to. */
  private static final long MAX_UNPACKED = 1L << 34;

  private Tables() {}

  /**
   * Opens a table.
   *
   * @param decimal the decimal mark, or 0 to find it
   */
  public static Table open(InputStream stream, String source, char decimal) throws IOException {
    InputStream in = new BufferedInputStream(stream, 1 << 16);
    if (peek(in).startsWith("\037\213")) {
      in =
          new BufferedInputStream(
              new GZIPInputStream(in, 1 << 16) {
                @Override
                public int read(byte[] buffer, int at, int length) throws IOException {
                  if (inf.getBytesWritten() > MAX_UNPACKED) {
                    throw new IOException("it unpacks to more than 16 GB");
                  }
                  return super.read(buffer, at, length);
                }
              },
              1 << 16);
    }
    String head = peek(in);
    if (head.startsWith("MATLAB 7.3") || head.contains("\211HDF\r\n")) {
      throw new IOException(
          "it is a version 7.3 MAT file (HDF5); in MATLAB, load it and save it again with save('file.mat', '-v7')");
    }
    if (head.startsWith("\001IM", 125) || head.startsWith("\001\000MI", 124)) {
      return new MatTable(source, MatVariables.read(whole(in)));
    }
    if (head.startsWith("\320\317\021\340")) {
      throw new IOException("it is an old or encrypted Excel file; save it as xlsx or CSV");
    }
    return new CellTable(
        source,
        head.startsWith("PK\003\004") ? new SheetRows(whole(in)) : new TextRows(in, head),
        decimal);
  }

  private static String peek(InputStream in) throws IOException {
    in.mark(SNIFF);
    String head = new String(in.readNBytes(SNIFF), StandardCharsets.ISO_8859_1);
    in.reset();
    return head;
  }

  /**
   * Returns the most bytes that a MAT or xlsx file, which is held in memory, may have or unpack to.
   */
  static int memoryLimit() {
    return (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);
  }

  static byte[] whole(InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(memoryLimit() + 1);
    if (bytes.length > memoryLimit()) {
      throw tooLarge();
    }
    return bytes;
  }

  static IOException tooLarge() {
    return new IOException(
        "it holds more than "
            + (memoryLimit() >> 20)
            + " MB (an eighth of the heap, and at most 1 GB); raise -Xmx or save it as CSV");
  }
}
