package org.clmd.io.internal.array;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.zip.InflaterInputStream;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Memory;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;

/**
 * A MAT file of version 5 to 7.
 *
 * <p>The library allocates whatever size a file states, and recurses without bound. So each
 * variable is unpacked within a limit, its structs and cells are walked here, and only plain arrays
 * that match their own length are handed over.
 */
public final class Mat5File {
  private static final int HEADER = 128;
  private static final String DAMAGED = "it is a damaged MAT file";

  // The types of elements.
  private static final int MATRIX = 14;
  private static final int COMPRESSED = 15;

  /** Bytes in a value of each type; those from 16 on are Unicode. */
  private static final int[] WIDTHS = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8, 0, 0, 1, 2, 4};

  // The classes of arrays.
  private static final int CELL = 1;
  private static final int STRUCT = 2;
  private static final int OBJECT = 3;
  private static final int CHAR = 4;
  private static final int SPARSE = 5;
  private static final int FUNCTION = 16;
  private static final int OPAQUE = 17;
  private static final int COMPLEX_FLAG = 0x800;

  private record Element(int type, ByteBuffer body) {
    String text() {
      String order = body.order() == ByteOrder.LITTLE_ENDIAN ? "LE" : "BE";
      Charset charset =
          WIDTHS[type] < 2
              ? StandardCharsets.UTF_8
              : Charset.forName("UTF-" + 8 * Math.min(4, WIDTHS[type]) + order);
      return charset.decode(body.duplicate()).toString();
    }
  }

  private final byte[] file;
  private final Variables variables = new Variables();

  private Mat5File(byte[] file) {
    this.file = file;
  }

  public static Variables read(byte[] file) throws IOException {
    Mat5File reader = new Mat5File(file);
    try {
      ByteOrder order = file[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
      ByteBuffer in = ByteBuffer.wrap(file).order(order).position(HEADER);
      int left = Memory.limit();
      while (in.remaining() >= 8) {
        Element element = element(in);
        if (element.type == COMPRESSED) {
          try (InputStream packed =
              new InflaterInputStream(
                  new ByteArrayInputStream(
                      file, element.body.arrayOffset(), element.body.limit()))) {
            byte[] bytes = Memory.atMost(packed, left);
            left -= bytes.length;
            element = element(ByteBuffer.wrap(bytes).order(order));
          }
        }
        reader.walk(element, "", 0);
      }
    } catch (RuntimeException e) {
      throw new IOException(DAMAGED, e);
    }
    return reader.variables;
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

  /** Adds an array, or all that it holds. At the top, it has its own name and no path. */
  private void walk(Element array, String given, int depth) throws IOException {
    variables.visit(given, depth);
    ByteBuffer body = array.body.duplicate().order(array.body.order());
    if (array.type != MATRIX || !body.hasRemaining()) {
      return;
    }
    int flags = element(body).body.getInt();
    int kind = flags & 0xff;
    List<Integer> shape = kind == OPAQUE ? List.of() : shape(element(body).body);
    long count = shape.stream().mapToLong(Integer::toUnsignedLong).reduce(1, Math::multiplyExact);
    String name = element(body).text();
    String path = depth == 0 ? name : given;
    // The data of objects follow the variables, as an array with no name.
    if (path.isEmpty() || count == 0) {
      return;
    }
    switch (kind) {
      case CELL -> {
        for (long k = 0; k < count; k++) {
          walk(element(body), Variables.cell(path, k), depth + 1);
        }
      }
      case STRUCT -> walkStruct(body, path, count, depth);
      case OBJECT -> variables.skip(path, element(body).text());
      case OPAQUE -> {
        // The name of the object system comes before that of the class.
        element(body);
        variables.skip(path, element(body).text());
      }
      case CHAR -> {
        if (count <= Variables.MAX_TEXT && shape.get(0) == 1) {
          variables.texts.put(path, element(body).text());
        }
      }
      case SPARSE -> variables.skip(path, "sparse");
      default -> {
        if (kind >= FUNCTION || kind == 0 || (flags & COMPLEX_FLAG) != 0) {
          variables.skip(
              path,
              kind == FUNCTION ? "function" : kind > FUNCTION || kind == 0 ? "object" : "complex");
          return;
        }
        Element values = element(body);
        if (values.type >= MATRIX
            || count * WIDTHS[values.type] != values.body.limit()
            || count > values.body.limit()) {
          throw new IOException(DAMAGED + ": an array's size does not match its contents");
        }
        variables.arrays.put(path, new NumericArray(shape, () -> decode(array.body, path)));
      }
    }
  }

  private static List<Integer> shape(ByteBuffer dimensions) {
    List<Integer> shape = new ArrayList<>();
    while (dimensions.hasRemaining()) {
      shape.add(dimensions.getInt());
    }
    return shape;
  }

  private void walkStruct(ByteBuffer body, String path, long count, int depth) throws IOException {
    int width = element(body).body.getInt();
    String names = StandardCharsets.ISO_8859_1.decode(element(body).body).toString();
    for (long k = 0; k < count && width > 0 && !names.isEmpty(); k++) {
      for (int at = 0; at < names.length(); at += width) {
        String name = names.substring(at, at + width).split("\0", -1)[0];
        walk(element(body), Variables.field(path, k, count, name), depth + 1);
      }
    }
  }

  private IntToDoubleFunction decode(ByteBuffer array, String path) {
    ByteBuffer single = ByteBuffer.allocate(HEADER + 8 + array.limit()).order(array.order());
    // The zeros stand where the header points to object data, which are not handed over.
    single.put(file, 0, HEADER - 12).putLong(0).put(file, HEADER - 4, 4);
    single.putInt(MATRIX).putInt(array.limit()).put(array.duplicate());
    try {
      Matrix matrix =
          (Matrix)
              Mat5.newReader(Sources.wrap(single.array()))
                  .readMat()
                  .getEntries()
                  .iterator()
                  .next()
                  .getValue();
      return matrix::getDouble;
    } catch (IOException | RuntimeException e) {
      throw new InvalidInputException("the MAT file's variable " + path + " is damaged", e);
    }
  }
}
