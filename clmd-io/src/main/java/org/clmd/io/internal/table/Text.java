package org.clmd.io.internal.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A text file, in whatever encoding its beginning shows.
 *
 * @param lines those of its beginning that are not blank
 * @param bytes whether each char is one byte, still to be decoded
 */
record Text(BufferedReader reader, List<String> lines, boolean bytes) {
  private static final int HEAD = 1 << 17;
  private static final int PROBED_LINES = 60;

  /** A byte of an ASCII character's wide form is zero in more than this share of places. */
  private static final double MOSTLY = 0.8;

  /** Opens a stream whose first bytes are given as Latin-1. */
  static Text open(InputStream in, String start) throws IOException {
    Charset charset = charset(start);
    if (start.startsWith("\357\273\277")) {
      in.skipNBytes(3);
    }
    BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset), HEAD);
    char[] buffer = new char[HEAD];
    reader.mark(HEAD);
    int size = 0;
    for (int got = 0; got >= 0 && size < HEAD; got = reader.read(buffer, size, HEAD - size)) {
      size += got;
    }
    reader.reset();
    String head = new String(buffer, 0, size);
    if (head.strip().indexOf(0) >= 0 && head.indexOf(0) < 256) {
      throw new IOException("it is not text, xlsx, or a MAT, HDF5 or NumPy file; export it as CSV");
    }
    return new Text(
        reader,
        head.lines().filter(line -> !line.isBlank()).toList(),
        charset.equals(StandardCharsets.ISO_8859_1));
  }

  /** Returns the last lines of the beginning, which are the likeliest to be data. */
  List<String> probed() {
    return lines.subList(Math.max(0, lines.size() - PROBED_LINES), lines.size());
  }

  /**
   * Byte encodings are all read as Latin-1, and the rare cell that is not ASCII is decoded by
   * itself.
   */
  private static Charset charset(String start) {
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
      return StandardCharsets.UTF_16;
    }
    if (isZero(start, 1, 4) && isZero(start, 2, 4) && isZero(start, 0, 4) != isZero(start, 3, 4)) {
      return Charset.forName(isZero(start, 0, 4) ? "UTF-32BE" : "UTF-32LE");
    }
    if (isZero(start, 0, 2)) {
      return StandardCharsets.UTF_16BE;
    }
    return isZero(start, 1, 2) ? StandardCharsets.UTF_16LE : StandardCharsets.ISO_8859_1;
  }

  private static boolean isZero(String start, int first, int stride) {
    return IntStream.iterate(first, i -> i < start.length(), i -> i + stride)
            .filter(i -> start.charAt(i) == 0)
            .count()
        > MOSTLY * start.length() / stride;
  }

  String decode(String field) {
    if (!bytes) {
      return field;
    }
    byte[] raw = field.getBytes(StandardCharsets.ISO_8859_1);
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(raw)).toString();
    } catch (CharacterCodingException e) {
      return new String(raw, Charset.forName("windows-1252"));
    }
  }
}
