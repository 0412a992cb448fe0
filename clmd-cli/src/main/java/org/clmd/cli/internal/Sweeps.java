package org.clmd.cli.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.clmd.api.InvalidInputException;
import org.clmd.core.model.StateSpaceController;

/** Expands a law with swept parameters into one law for each combination of their values. */
final class Sweeps {
  private static final int MAX_LAWS = 100_000;
  private static final String NUMBER = "([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)";
  private static final Pattern SWEEP =
      Pattern.compile("([\\p{L}_]\\w*)=" + NUMBER + ":" + NUMBER + ":([1-9]\\d{0,8})");

  record Candidate(String text, Map<String, Double> parameters, StateSpaceController law) {
    String label() {
      return text
          + parameters.entrySet().stream()
              .map(e -> "  " + e.getKey() + "=" + Formats.brief(e.getValue()))
              .collect(Collectors.joining());
    }
  }

  private Sweeps() {}

  static List<Candidate> expand(
      List<String> laws,
      List<String> sweeps,
      BiFunction<String, Map<String, Double>, StateSpaceController> parser) {
    List<Map<String, Double>> points = List.of(Map.of());
    for (String sweep : sweeps) {
      points = cross(points, sweep, MAX_LAWS / laws.size());
    }
    List<Candidate> candidates = new ArrayList<>();
    for (String text : laws) {
      points.forEach(
          point -> candidates.add(new Candidate(text, point, parser.apply(text, point))));
    }
    return candidates;
  }

  private static List<Map<String, Double>> cross(
      List<Map<String, Double>> points, String sweep, int limit) {
    Matcher parts = SWEEP.matcher(sweep);
    if (!parts.matches() || points.get(0).containsKey(parts.group(1))) {
      throw new InvalidInputException(
          "cannot read the sweep '"
              + sweep
              + "'; give NAME=FROM:TO:COUNT, as in k=0:5:100, once for each name");
    }
    double from = Double.parseDouble(parts.group(2));
    double to = Double.parseDouble(parts.group(3));
    int count = Integer.parseInt(parts.group(4));
    if ((long) count * points.size() > limit || !Double.isFinite(to - from)) {
      throw new InvalidInputException(
          "the sweep '"
              + sweep
              + "' is too large; keep it finite, and to "
              + MAX_LAWS
              + " laws in all");
    }
    List<Map<String, Double>> crossed = new ArrayList<>();
    for (Map<String, Double> point : points) {
      for (int i = 0; i < count; i++) {
        Map<String, Double> next = new LinkedHashMap<>(point);
        next.put(parts.group(1), from + (to - from) * i / Math.max(1, count - 1));
        crossed.add(next);
      }
    }
    return crossed;
  }
}
