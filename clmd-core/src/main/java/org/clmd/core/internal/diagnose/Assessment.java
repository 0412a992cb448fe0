package org.clmd.core.internal.diagnose;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.Excitation;
import org.clmd.core.internal.field.Remark;
import org.clmd.core.model.Verdict;

/**
 * A verdict, with how it was reached.
 *
 * @param samples how many the log had when the model was judged
 * @param horizon how long the free runs lasted, in the log's unit of time
 */
public record Assessment(
    Grade grade,
    Map<String, Double> fitPercent,
    Map<String, Double> linearFitPercent,
    List<Remark> remarks,
    long samples,
    double horizon)
    implements Verdict {

  @Override
  public List<Finding> findings() {
    return List.copyOf(remarks);
  }

  /**
   * Adds what the data themselves show.
   *
   * @param excitation inputs whose effect the data cannot tell; no free run on the same log tests
   *     it
   * @param faults readings that were set aside
   */
  public Assessment with(List<Remark> excitation, List<Remark> faults) {
    Grade most =
        excitation.stream().anyMatch(remark -> remark.code().equals(Excitation.NO_DITHER))
            ? Grade.POOR
            : excitation.isEmpty() ? Grade.GOOD : Grade.FAIR;
    return new Assessment(
        Collections.max(List.of(grade, most)),
        fitPercent,
        linearFitPercent,
        Stream.of(excitation, remarks, faults).flatMap(List::stream).toList(),
        samples,
        horizon);
  }

  /** Adds findings that leave the grade as it is. */
  public Assessment and(List<Remark> more) {
    return with(List.of(), more);
  }

  public void write(Archive archive) {
    archive.put("grade", grade.name());
    archive.put("outputs", List.copyOf(fitPercent.keySet()));
    archive.put("fit", Matrix.of(values(fitPercent), values(linearFitPercent)));
    archive.put("judged", (double) samples, horizon);
    Remark.write(remarks, archive);
  }

  private static double[] values(Map<String, Double> byName) {
    return byName.values().stream().mapToDouble(value -> value).toArray();
  }

  public static Optional<Assessment> read(Archive archive) {
    if (!archive.has("grade")) {
      return Optional.empty();
    }
    Optional<Grade> grade =
        Arrays.stream(Grade.values())
            .filter(known -> known.name().equals(archive.text("grade")))
            .findFirst();
    archive.require("grade", grade.isPresent());
    List<String> names = archive.texts("outputs");
    Matrix fit = archive.matrix("fit", 2, names.size());
    double[] judged = archive.nonNegative("judged", 2);
    return Optional.of(
        new Assessment(
            grade.orElseThrow(),
            byName(names, fit.row(0)),
            byName(names, fit.row(1)),
            Remark.read(archive),
            (long) judged[0],
            judged[1]));
  }

  static Map<String, Double> byName(List<String> names, double[] values) {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      map.put(names.get(i), values[i]);
    }
    return Collections.unmodifiableMap(map);
  }
}
