package org.clmd.core.internal.field;

import java.util.List;
import java.util.stream.IntStream;
import org.clmd.core.model.Verdict;

/** A finding of the verdict. */
public record Remark(String code, String message, List<String> options) implements Verdict.Finding {
  public static Remark of(String code, String message, String... options) {
    return new Remark(code, message, List.of(options));
  }

  public static void write(List<Remark> remarks, Archive archive) {
    archive.put("codes", remarks.stream().map(Remark::code).toList());
    archive.put("messages", remarks.stream().map(Remark::message).toList());
    for (int i = 0; i < remarks.size(); i++) {
      archive.put("options/" + i, remarks.get(i).options);
    }
  }

  /** Reads what was written, or nothing from a file of format 1. */
  public static List<Remark> read(Archive archive) {
    if (!archive.has("codes")) {
      return List.of();
    }
    List<String> codes = archive.texts("codes");
    List<String> messages = archive.texts("messages");
    archive.require("messages", messages.size() == codes.size());
    return IntStream.range(0, codes.size())
        .mapToObj(i -> new Remark(codes.get(i), messages.get(i), archive.texts("options/" + i)))
        .toList();
  }
}
