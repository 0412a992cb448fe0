package org.clmd.spark.internal;

import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A partition is an iterator that may be far larger than memory. */
final class Iterators {
  private Iterators() {}

  static <T> Stream<T> stream(Iterator<T> items) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(items, Spliterator.ORDERED), false);
  }

  static <T, R> Iterator<R> map(Iterator<T> items, Function<T, R> function) {
    return stream(items).map(function).iterator();
  }
}
