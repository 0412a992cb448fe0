package org.clmd.core.internal.door;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.clmd.api.Matrix;
import org.clmd.core.internal.field.Archive;

/** Named lists of text and named matrices: what goes into a model file, or across a network. */
public record Contents(SortedMap<String, List<String>> texts, SortedMap<String, Matrix> matrices) {
  public static Contents empty() {
    return new Contents(new TreeMap<>(), new TreeMap<>());
  }

  static Contents of(Archive archive) {
    return new Contents(archive.allTexts(), archive.allMatrices());
  }

  static Contents writtenBy(Consumer<Archive> writer) {
    Archive archive = new Archive();
    writer.accept(archive);
    return of(archive);
  }

  Archive archive() {
    Archive archive = new Archive();
    archive.allTexts().putAll(texts);
    archive.allMatrices().putAll(matrices);
    return archive;
  }
}
