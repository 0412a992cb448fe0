package org.clmd.io.internal.array;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.table.Memory;

/**
 * A MAT file of version 7.3, or any other HDF5 file. A group is a struct. MATLAB keeps the elements
 * of cells and struct arrays in the group #refs#, and lists their addresses. Links are never
 * followed, since they may lead to other files.
 */
public final class Hdf5File {
  private static final String CLASS = "MATLAB_class";

  private final Variables variables = new Variables();
  private final Map<Long, Node> referenced = new HashMap<>();

  /** The bytes that may still be decoded. */
  private long left = Memory.limit();

  private Hdf5File() {}

  /**
   * The file is in memory, so there is nothing to close, and arrays are decoded when they are used.
   */
  public static Variables read(byte[] bytes) throws IOException {
    Hdf5File reader = new Hdf5File();
    try {
      HdfFile file = HdfFile.fromBytes(bytes);
      if (file.getChildren().get("#refs#") instanceof Group group) {
        group.getChildren().values().stream()
            .filter(node -> !node.isLink())
            .forEach(node -> reader.referenced.put(node.getAddress(), node));
      }
      reader.walkStruct(file, "", 0);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      // The library trusts the sizes and addresses that a file states.
      throw new IOException(
          "it is a damaged HDF5 or version 7.3 MAT file; if it opens in MATLAB, save it again with save('file.mat', '-v7')",
          e);
    }
    return reader.variables;
  }

  private void walk(Node node, String path, int depth) throws IOException {
    variables.visit(path, depth);
    if (node.isLink()) {
      variables.skip(path, "link");
      return;
    }
    Attribute attribute = node.getAttribute(CLASS);
    String kind =
        attribute == null || attribute.getSizeInBytes() > Variables.MAX_TEXT
            ? ""
            : String.valueOf(attribute.getData());
    if (node.getAttribute("MATLAB_sparse") != null) {
      variables.skip(path, "sparse");
    } else if (node.getAttribute("MATLAB_object_decode") != null) {
      variables.skip(path, kind);
    } else if (node instanceof Group group) {
      walkStruct(group, path, depth);
    } else if (node instanceof Dataset data
        && node.getAttribute("MATLAB_empty") == null
        && !data.isEmpty()) {
      add(data, path, kind, depth);
    }
  }

  private void walkStruct(Group group, String path, int depth) throws IOException {
    for (Node child : group.getChildren().values()) {
      if (child instanceof Dataset data
          && data.getDataType() instanceof Reference
          && data.getAttribute(CLASS) == null) {
        List<Node> elements = elements(data);
        for (int k = 0; k < elements.size(); k++) {
          walk(
              elements.get(k),
              Variables.field(path, k, elements.size(), child.getName()),
              depth + 1);
        }
      } else if (!child.getName().startsWith("#")) {
        walk(child, Variables.field(path, 0, 1, child.getName()), depth + 1);
      }
    }
  }

  private void add(Dataset data, String path, String kind, int depth) throws IOException {
    if (data.getDataType() instanceof Reference) {
      List<Node> elements = elements(data);
      for (int k = 0; k < elements.size(); k++) {
        walk(elements.get(k), Variables.cell(path, k), depth + 1);
      }
    } else if (!(data.getDataType() instanceof FixedPoint
        || data.getDataType() instanceof FloatingPoint)) {
      if (data.getJavaType() != String.class) {
        variables.skip(path, data.isCompound() ? "complex or compound" : "not numbers");
      }
    } else if (kind.equals("char")) {
      if (data.getSize() <= Variables.MAX_TEXT) {
        Object codes = decode(data);
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < Array.getLength(codes); k++) {
          text.append((char) ((Number) Array.get(codes, k)).intValue());
        }
        variables.texts.put(path, text.toString());
      }
    } else if (!data.isScalar()) {
      // HDF5 lists the fastest axis last.
      List<Integer> shape = new ArrayList<>();
      Arrays.stream(data.getDimensions()).forEach(length -> shape.add(0, length));
      if (size(data.getDimensions()) > Integer.MAX_VALUE) {
        throw Memory.tooLarge();
      }
      variables.arrays.put(path, new NumericArray(shape, () -> values(data, path)));
    }
  }

  private static double size(int[] dimensions) {
    return Arrays.stream(dimensions)
        .mapToDouble(Integer::toUnsignedLong)
        .reduce(1, (a, b) -> a * b);
  }

  private List<Node> elements(Dataset data) throws IOException {
    List<Node> elements = new ArrayList<>();
    for (long address : (long[]) decode(data)) {
      Node element = referenced.get(address);
      if (element == null) {
        return List.of();
      }
      elements.add(element);
    }
    return elements;
  }

  private Object decode(Dataset data) throws IOException {
    double width = data.getDataType().getSize();
    double bytes = size(data.getDimensions()) * width;
    double chunk =
        data instanceof ChunkedDataset chunked ? size(chunked.getChunkDimensions()) * width : 0;
    if (Math.max(bytes, chunk) > left) {
      throw Memory.tooLarge();
    }
    left -= (long) bytes;
    return data.getDataFlat();
  }

  private IntToDoubleFunction values(Dataset data, String path) {
    try {
      Object flat = decode(data);
      return flat instanceof double[] doubles
          ? k -> doubles[k]
          : k -> ((Number) Array.get(flat, k)).doubleValue();
    } catch (IOException e) {
      throw new InvalidInputException(
          "cannot read the variable " + path + ": " + e.getMessage(), e);
    } catch (RuntimeException | LinkageError | StackOverflowError | OutOfMemoryError e) {
      throw new InvalidInputException(
          "the variable " + path + " is damaged, or is packed otherwise than by gzip or LZF", e);
    }
  }
}
