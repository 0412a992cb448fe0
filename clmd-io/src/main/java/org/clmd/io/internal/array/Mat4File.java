package org.clmd.io.internal.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A MAT file of version 4: matrices one after another, each below five integers and its name. The
 * first integer's digits give the byte order, a zero, the type of the values and the kind of
 * matrix.
 */
public final class Mat4File {
  private static final int HEADER = 20;
  private static final int MAX_NAME = 256;
  private static final List<Scalar> TYPES =
      List.of(Scalar.F8, Scalar.F4, Scalar.I4, Scalar.I2, Scalar.U2, Scalar.U1);
  private static final int TEXT = 1;
  private static final int SPARSE = 2;

  private Mat4File() {}

  /** Returns whether these bytes, given as Latin-1, begin such a file. */
  public static boolean begins(String head) {
    ByteBuffer in = ByteBuffer.wrap(head.getBytes(StandardCharsets.ISO_8859_1));
    return order(in) != null;
  }

  /** Returns the byte order in which a sound header stands next, if there is one. */
  private static @Nullable ByteOrder order(ByteBuffer file) {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      ByteBuffer in = file.slice().order(order);
      if (in.remaining() > HEADER) {
        int type = in.getInt(0) - (order == ByteOrder.BIG_ENDIAN ? 1000 : 0);
        int name = in.getInt(16);
        if (type >= 0
            && type / 10 < TYPES.size()
            && type % 10 <= SPARSE
            && in.getInt(4) >= 0
            && in.getInt(8) >= 0
            && in.getInt(12) >>> 1 == 0
            && name > 1
            && name <= Math.min(MAX_NAME, in.remaining() - HEADER)) {
          return order;
        }
      }
    }
    return null;
  }

  public static Variables read(byte[] file) throws IOException {
    Variables variables = new Variables();
    Map<String, NumericArray> texts = new HashMap<>();
    for (ByteBuffer in = ByteBuffer.wrap(file); in.hasRemaining(); ) {
      ByteOrder order = order(in);
      if (order == null) {
        throw new IOException("it is a damaged MAT file of version 4");
      }
      int type = in.order(order).getInt() % 1000;
      List<Integer> shape = List.of(in.getInt(), in.getInt());
      int parts = 1 + in.getInt();
      byte[] nameBytes = new byte[in.getInt()];
      in.get(nameBytes);
      String name = new String(nameBytes, StandardCharsets.ISO_8859_1).split("\0", -1)[0];
      variables.visit(name, 0);
      Scalar scalar = TYPES.get(type / 10);
      double bytes = (double) shape.get(0) * shape.get(1) * scalar.width * parts;
      if (bytes > in.remaining()) {
        throw new IOException("it is a damaged MAT file: it ends within a variable");
      }
      ByteBuffer values = in.slice().order(order);
      in.position(in.position() + (int) bytes);
      NumericArray array = new NumericArray(shape, () -> k -> scalar.get(values, k * scalar.width));
      if (parts > 1 || type % 10 == SPARSE) {
        variables.skip(name, parts > 1 ? "complex" : "sparse");
      } else if (bytes > 0) {
        (type % 10 == TEXT ? texts : variables.arrays).put(name, array);
      }
    }
    return texts.containsKey("Aclass") ? ModelicaResult.read(texts, variables) : variables;
  }
}
