package org.clmd.io.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;

/**
 * The real numeric arrays of a MAT file of version 5 to 7.
 *
 * <p>The library allocates whatever size a file states, and recurses into cells and structs. So
 * each variable is first unpacked within a bound and checked against its own length, and only plain
 * arrays are handed over.
 */
final class MatVariables {
  private static final int HEADER = 128;
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;
  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int COMPLEX_FLAG = 0x800;

  /** Bytes in a value of each stored type. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};

  /** The numeric arrays by name. */
  final Map<String, Matrix> arrays = new LinkedHashMap<>();

  /** How many variables were of other kinds. */
  int others;

  private record Element(int type, ByteBuffer body) {}

  private MatVariables() {}

  static MatVariables read(byte[] file) throws IOException {
    MatVariables variables = new MatVariables();
    try {
      ByteOrder order = file[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      ByteBuffer in = ByteBuffer.wrap(file).order(order).position(HEADER);
      long unpacked = 0;
      while (in.remaining() >= 8) {
        Element element = element(in);
        if (element.type == COMPRESSED) {
          byte[] bytes =
              Tables.whole(
                  new InflaterInputStream(
                      new ByteArrayInputStream(
                          file, element.body.arrayOffset(), element.body.limit())));
          unpacked += bytes.length;
          if (unpacked > Tables.memoryLimit()) {
            throw Tables.tooLarge();
          }
          element = element(ByteBuffer.wrap(bytes).order(order));
        }
        variables.add(file, element);
      }
    } catch (RuntimeException e) {
      throw new IOException("it is a damaged MAT file", e);
    }
    return variables;
  }

  private static Element element(ByteBuffer in) {
    int tag = in.getInt();
    boolean small = tag >>> 16 != 0;
    int length = small ? tag >>> 16 : in.getInt();
    if (length < 0 || length > (small ? 4 : in.remaining())) {
      throw new BufferUnderflowException();
    }
    Element element = new Element(tag & 0xffff, in.slice(in.position(), length).order(in.order()));
    int padded = small ? 4 : element.type == COMPRESSED ? length : (length + 7) / 8 * 8;
    in.position(Math.min(in.limit(), in.position() + padded));
    return element;
  }

  private void add(byte[] file, Element element) throws IOException {
    if (element.type != MATRIX
        || !isPlainArray(element.body.duplicate().order(element.body.order()))) {
      others++;
      return;
    }
    ByteBuffer single =
        ByteBuffer.allocate(HEADER + 16 + element.body.limit()).order(element.body.order());
    // The zeros stand where the header points to object data, which are not handed over.
    single
        .put(file, 0, HEADER - 12)
        .putLong(0)
        .put(file, HEADER - 4, 4)
        .putInt(MATRIX)
        .putInt(element.body.limit())
        .put(element.body);
    try {
      for (MatFile.Entry entry :
          Mat5.newReader(Sources.wrap(Arrays.copyOf(single.array(), single.position())))
              .readMat()
              .getEntries()) {
        arrays.put(entry.getName(), (us.hebi.matlab.mat.types.Matrix) entry.getValue());
      }
    } catch (IOException e) {
      throw new IOException("it is a damaged MAT file", e);
    }
  }

  private static boolean isPlainArray(ByteBuffer body) throws IOException {
    int flags = body.hasRemaining() ? element(body).body.getInt() : 0;
    if ((flags & 0xff) < FIRST_NUMERIC_CLASS
        || (flags & 0xff) > LAST_NUMERIC_CLASS
        || (flags & COMPLEX_FLAG) != 0) {
      return false;
    }
    ByteBuffer dimensions = element(body).body;
    long count = 1;
    while (dimensions.hasRemaining()) {
      count = Math.multiplyExact(count, Integer.toUnsignedLong(dimensions.getInt()));
    }
    boolean named = element(body).body.hasRemaining();
    Element values = element(body);
    if (count * WIDTHS[values.type] != values.body.limit() || count > values.body.limit()) {
      throw new IOException(
          "it is a damaged MAT file: an array's size does not match its contents");
    }
    return named && count > 0;
  }
}
