package org.clmd.command.internal;

import java.util.List;
import java.util.stream.Stream;

/** Several kernels in one argument, though each spec may hold commas of its own. */
public final class KernelList {
  private KernelList() {}

  /** Splits at each semicolon, and at each comma before a name, as in {@code rq:8,2,gaussian:3}. */
  public static List<String> split(String list) {
    return Stream.of(list.split(";|,(?=\\s*(?!auto\\b)[A-Za-z(])", -1)).map(String::strip).toList();
  }
}
