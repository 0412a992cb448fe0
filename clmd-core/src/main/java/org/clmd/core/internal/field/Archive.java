package org.clmd.core.internal.field;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Spec;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.jspecify.annotations.Nullable;

/** A model's contents as named lists of text and named matrices, ready for a file or a network. */
public final class Archive {
  private final SortedMap<String, List<String>> texts;
  private final SortedMap<String, Matrix> matrices;
  private final String prefix;

  public Archive() {
    this(new TreeMap<>(), new TreeMap<>(), "");
  }

  private Archive(
      SortedMap<String, List<String>> texts, SortedMap<String, Matrix> matrices, String prefix) {
    this.texts = texts;
    this.matrices = matrices;
    this.prefix = prefix;
  }

  /** Returns a view whose names begin with {@code name/}. */
  public Archive in(String name) {
    return new Archive(texts, matrices, prefix + name + "/");
  }

  public SortedMap<String, List<String>> allTexts() {
    return texts;
  }

  public SortedMap<String, Matrix> allMatrices() {
    return matrices;
  }

  public void put(String name, List<String> values) {
    texts.put(prefix + name, values);
  }

  public void put(String name, String value) {
    put(name, List.of(value));
  }

  public void put(String name, Matrix value) {
    matrices.put(prefix + name, value);
  }

  public void put(String name, double... values) {
    put(name, Dense.row(values));
  }

  public void put(String name, Scaling scaling) {
    put(name, Matrix.of(scaling.offset(), scaling.factor()));
  }

  public void put(String name, Map<String, String> pairs) {
    put(name, pairs.entrySet().stream().flatMap(e -> Stream.of(e.getKey(), e.getValue())).toList());
  }

  public void put(String name, Signals signals) {
    Archive part = in(name);
    part.put("states", signals.states());
    part.put("inputs", signals.inputs());
    part.put("flags", signals.hold() ? 1 : 0, signals.secondOrder() ? 1 : 0);
    part.put("notes", signals.notes());
  }

  /** Returns the name under which a provider rebuilds a plug-in. */
  public static String spec(Optional<Spec> spec, String kind) {
    return spec.orElseThrow(
            () ->
                new InvalidInputException(
                    "the "
                        + kind
                        + " has no spec, so it cannot be stored; give it a provider and override spec()"))
        .toString();
  }

  public boolean has(String name) {
    return texts.containsKey(prefix + name) || matrices.containsKey(prefix + name);
  }

  public List<String> texts(String name) {
    return found(name, texts.get(prefix + name));
  }

  public String text(String name) {
    require(name, texts(name).size() == 1);
    return texts(name).get(0);
  }

  /** Returns a matrix of the given shape, where -1 stands for any size. */
  public Matrix matrix(String name, int rows, int columns) {
    Matrix matrix = found(name, matrices.get(prefix + name));
    require(
        name,
        (rows < 0 || matrix.rows() == rows)
            && (columns < 0 || matrix.columns() == columns)
            && matrix.isFinite());
    return matrix;
  }

  public double[] numbers(String name, int count) {
    return matrix(name, 1, count).data();
  }

  public double[] nonNegative(String name, int count) {
    double[] values = numbers(name, count);
    require(name, Arrays.stream(values).allMatch(value -> value >= 0));
    return values;
  }

  public double number(String name) {
    return numbers(name, 1)[0];
  }

  /** Returns whole numbers from 0 to {@code max}. */
  public int[] indices(String name, int count, int max) {
    double[] values = numbers(name, count);
    require(name, Arrays.stream(values).allMatch(v -> v >= 0 && v <= max && v == Math.rint(v)));
    return Arrays.stream(values).mapToInt(v -> (int) v).toArray();
  }

  public Scaling scaling(String name, int size) {
    Matrix rows = matrix(name, 2, size);
    return new Scaling(rows.row(0), rows.row(1));
  }

  public Map<String, String> pairs(String name) {
    List<String> flat = texts(name);
    require(name, flat.size() % 2 == 0);
    Map<String, String> pairs = new LinkedHashMap<>();
    for (int i = 0; i < flat.size(); i += 2) {
      pairs.put(flat.get(i), flat.get(i + 1));
    }
    return pairs;
  }

  public Signals signals(String name) {
    Archive part = in(name);
    int[] flags = part.indices("flags", 2, 1);
    return Signals.of(part.texts("states"), part.texts("inputs"))
        .withHold(flags[0] == 1)
        .withSecondOrder(flags[1] == 1)
        .withNotes(part.pairs("notes"));
  }

  public void require(String name, boolean valid) {
    if (!valid) {
      throw new InvalidInputException("its entry '" + prefix + name + "' is malformed");
    }
  }

  private <T> T found(String name, @Nullable T value) {
    if (value == null) {
      throw new InvalidInputException("it has no entry '" + prefix + name + "'");
    }
    return value;
  }
}
