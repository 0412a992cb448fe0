package org.clmd.io.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The bound on files that are held in memory: all but text. */
public final class Memory {
  private Memory() {}

  /** Returns the most bytes that such a file may have or unpack to. */
  public static int limit() {
    return (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 8);
  }

  public static byte[] whole(InputStream in) throws IOException {
    return atMost(in, limit());
  }

  /** Reads to the end, which must come within what is left of the limit. */
  public static byte[] atMost(InputStream in, int left) throws IOException {
    byte[] bytes = in.readNBytes(left + 1);
    if (bytes.length > left) {
      throw tooLarge();
    }
    return bytes;
  }

  /** Unpacks a zip file's parts, without trusting the sizes that it states. */
  public static Map<String, byte[]> unzip(byte[] bytes) throws IOException {
    Map<String, byte[]> parts = new LinkedHashMap<>();
    int left = limit();
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          byte[] part = atMost(in, left);
          left -= part.length;
          CRC32 checksum = new CRC32();
          checksum.update(part);
          if (checksum.getValue() != entry.getCrc()) {
            throw new IOException("its part " + Cells.quote(entry.getName()) + " is damaged");
          }
          parts.put(entry.getName(), part);
        }
      }
    } catch (RuntimeException e) {
      throw new IOException("it is a damaged zip file", e);
    }
    return parts;
  }

  public static IOException tooLarge() {
    return new IOException(
        "it holds more than "
            + (limit() >> 20)
            + " MB (an eighth of the heap, and at most 1 GB); raise -Xmx or save it as CSV");
  }
}
