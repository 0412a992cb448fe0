package org.clmd.io.internal.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.clmd.io.internal.table.TimeColumn;

/** NumPy's .npy arrays, alone or as the parts of an .npz file. Pickled objects are never loaded. */
public final class NumPyFile {
  public static final String MAGIC = "\223NUMPY";

  private static final int MAX_HEADER = 1 << 20;
  private static final long NO_TIME = Long.MIN_VALUE;
  private static final int MAX_AXES = 32;
  private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\(([\\d\\s,L]*)\\)");
  private static final Pattern PLAIN = Pattern.compile("'descr':\\s*'([^']*)'");
  private static final Pattern FIELD = Pattern.compile("\\('([^']*)',\\s*'([^']*)'\\)");
  private static final Pattern TYPE =
      Pattern.compile("([<>|=])([a-zA-Z])(\\d{1,6})(?:\\[(\\w+)])?");

  /** A plain array has one field, with no name. */
  private record Field(String name, String type) {}

  private NumPyFile() {}

  /** Reads arrays by their file names. A lone one has the name "", and no header. */
  public static Variables read(Map<String, byte[]> parts) throws IOException {
    Variables variables = new Variables();
    for (Map.Entry<String, byte[]> part : parts.entrySet()) {
      try {
        add(variables, part.getKey().replaceFirst("\\.npy$", ""), part.getValue());
      } catch (RuntimeException e) {
        throw new IOException("it is a damaged NumPy file", e);
      }
    }
    return variables;
  }

  private static void add(Variables variables, String path, byte[] bytes) throws IOException {
    ByteBuffer in =
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length() + 2);
    int length = bytes[MAGIC.length()] == 1 ? Short.toUnsignedInt(in.getShort()) : in.getInt();
    String header =
        new String(bytes, in.position(), Math.min(MAX_HEADER, length), StandardCharsets.UTF_8);
    int start = in.position() + length;
    List<Integer> shape = shape(header);
    int count = shape.stream().reduce(1, Math::multiplyExact);
    List<Field> fields = fields(header);
    String label = path.isEmpty() ? "the array" : path;
    if (fields.isEmpty()
        || !fields.stream().allMatch(field -> TYPE.matcher(field.type).matches())) {
      variables.skip(label, "Python objects or nested records");
      return;
    }
    int stride = fields.stream().mapToInt(field -> width(type(field))).reduce(0, Math::addExact);
    if ((long) count * stride != bytes.length - start) {
      throw new IOException(
          "it is a damaged NumPy file: an array's size does not match its contents");
    }
    IntUnaryOperator order =
        header.matches("(?s).*'fortran_order':\\s*True.*") ? k -> k : k -> rowMajor(shape, k);
    int offset = start;
    for (Field field : fields) {
      String name = field.name.isEmpty() ? path : Variables.field(path, 0, 1, field.name);
      variables.visit(name, 0);
      MatchResult type = type(field);
      int first = offset;
      offset += width(type);
      if (type.group(2).matches("[iubMm]") || field.type.matches(".f[48]")) {
        IntToDoubleFunction values = values(bytes, type, k -> first + order.applyAsInt(k) * stride);
        variables.arrays.put(name, new NumericArray(shape, () -> values));
      } else if (!type.group(2).matches("[USV]")) {
        variables.skip(name.isEmpty() ? label : name, "type " + field.type);
      }
    }
  }

  private static List<Integer> shape(String header) {
    List<Integer> shape = new ArrayList<>();
    for (String length :
        SHAPE
            .matcher(header)
            .results()
            .findFirst()
            .orElseThrow()
            .group(1)
            .split("[\\s,L]+", MAX_AXES)) {
      if (!length.isEmpty()) {
        shape.add(Integer.valueOf(length));
      }
    }
    return shape;
  }

  /** Returns the fields, or none if they are nested or are arrays themselves. */
  private static List<Field> fields(String header) {
    Matcher plain = PLAIN.matcher(header);
    if (plain.find()) {
      return List.of(new Field("", plain.group(1)));
    }
    boolean flat = FIELD.matcher(header).replaceAll("").matches("(?s).*'descr':\\s*\\[[\\s,]*].*");
    return FIELD
        .matcher(header)
        .results()
        .filter(found -> flat)
        .map(found -> new Field(found.group(1), found.group(2)))
        .toList();
  }

  private static MatchResult type(Field field) {
    return TYPE.matcher(field.type).results().findFirst().orElseThrow();
  }

  private static int width(MatchResult type) {
    return Integer.parseInt(type.group(3)) * (type.group(2).equals("U") ? 4 : 1);
  }

  /** Returns where an array in C's order keeps what MATLAB's order has at k. */
  private static int rowMajor(List<Integer> shape, int k) {
    int index = 0;
    int rest = k;
    for (int length : shape) {
      index = index * length + rest % length;
      rest /= length;
    }
    return index;
  }

  private static IntToDoubleFunction values(byte[] bytes, MatchResult type, IntUnaryOperator at)
      throws IOException {
    ByteBuffer data =
        ByteBuffer.wrap(bytes)
            .order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    String kind = type.group(2);
    Scalar scalar =
        Scalar.valueOf(
            kind.replaceAll("[Mm]", "i").replace('b', 'u').toUpperCase(Locale.ROOT)
                + type.group(3));
    if (!kind.equalsIgnoreCase("m")) {
      return k -> scalar.get(data, at.applyAsInt(k));
    }
    String symbol = String.valueOf(type.group(4));
    var unit =
        TimeColumn.unit(symbol.equals("m") ? "min" : symbol.replace('D', 'd'))
            .filter(known -> scalar == Scalar.I8)
            .orElseThrow(
                () ->
                    new IOException(
                        "its times count in '" + symbol + "'; convert them to seconds"));
    return k -> {
      long ticks = data.getLong(at.applyAsInt(k));
      return ticks == NO_TIME ? Double.NaN : TimeColumn.seconds((double) ticks, unit);
    };
  }
}
