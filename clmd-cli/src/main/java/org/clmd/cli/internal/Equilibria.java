package org.clmd.cli.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Equilibrium;
import org.clmd.core.control.Margins;
import org.clmd.core.model.Plant;
import org.jspecify.annotations.Nullable;

/** Equilibria and their margins, as tables and as JSON. They speak of the plant's readings. */
final class Equilibria {
  /** The slowest eigenvalues are the ones that a reader needs; JSON has all. */
  private static final int SHOWN = 6;

  private Equilibria() {}

  static JsonArray json(Analysis analysis, Plant plant) {
    JsonArray entries = new JsonArray();
    for (Equilibrium equilibrium : analysis.equilibria()) {
      JsonObject entry = new JsonObject();
      entry.add("state", Formats.json(equilibrium.reading()));
      entry.add("eigenvalues", Formats.pairs(equilibrium.eigenvalues()));
      entry.addProperty("stable", equilibrium.stable());
      entry.addProperty("marginal", equilibrium.marginal());
      entry.add(
          "attracts",
          Formats.json(
              Stream.of(analysis.attractedTo(equilibrium))
                  .map(x -> plant.reading(x, equilibrium.input()))
                  .toList()));
      entry.add("input", Formats.json(equilibrium.input()));
      entry.addProperty("dimension", equilibrium.dimension());
      entry.add("extent", Formats.json(equilibrium.extent()));
      addRobustness(entry, equilibrium, plant);
      entries.add(entry);
    }
    return entries;
  }

  /** Adds the margins, and the share of stable models. */
  static void addRobustness(JsonObject entry, Equilibrium equilibrium, Plant plant) {
    JsonArray all = new JsonArray();
    for (Margins margins : equilibrium.margins()) {
      JsonObject one = new JsonObject();
      one.addProperty("input", plant.signals().inputs().get(all.size()));
      one.addProperty("gainMargin", Formats.finite(margins.gainMargin()));
      one.addProperty("lowerGainMargin", margins.lowerGainMargin());
      one.addProperty("phaseMargin", Formats.finite(margins.phaseMargin()));
      one.addProperty("delayMargin", Formats.finite(margins.delayMargin()));
      one.addProperty("gainCrossover", boxed(margins.gainCrossover()));
      one.addProperty("phaseCrossover", boxed(margins.phaseCrossover()));
      all.add(one);
    }
    entry.add("margins", all);
    entry.addProperty("stableShare", boxed(equilibrium.stableShare()));
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? value.getAsDouble() : null;
  }

  static List<List<String>> table(Analysis analysis, Plant plant) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "equilibrium (" + String.join(", ", plant.readings()) + ")",
            "stability",
            "attracts",
            "eigenvalues"));
    for (Equilibrium e : analysis.equilibria()) {
      rows.add(
          List.of(
              place(e, plant),
              stability(e) + share(e).map(share -> "; " + share + " are stable").orElse(""),
              analysis.attractedTo(e).length + " of " + analysis.samples().length + " samples",
              eigenvalues(e)));
    }
    return rows;
  }

  /** Returns a header, and a row for each input at each stable equilibrium. */
  static List<List<String>> margins(List<Equilibrium> equilibria, Plant plant) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("margins at", "input", "gain may be scaled", "phase", "delay", "crossover"));
    for (Equilibrium e : equilibria) {
      for (int j = 0; j < e.margins().size(); j++) {
        Margins margins = e.margins().get(j);
        rows.add(
            List.of(
                place(e, plant),
                plant.signals().inputs().get(j),
                "from "
                    + Formats.brief(margins.lowerGainMargin())
                    + (Double.isFinite(margins.gainMargin())
                        ? " to " + Formats.brief(margins.gainMargin())
                        : " up"),
                Double.isFinite(margins.phaseMargin())
                    ? String.format(Locale.ROOT, "%.1f deg", margins.phaseMargin())
                    : "any",
                Double.isFinite(margins.delayMargin())
                    ? Formats.brief(margins.delayMargin())
                    : "any",
                margins.gainCrossover().isPresent()
                    ? Formats.brief(margins.gainCrossover().getAsDouble()) + " rad/time"
                    : "-"));
      }
    }
    return rows;
  }

  static String stability(Equilibrium equilibrium) {
    return equilibrium.stable() ? "stable" : equilibrium.marginal() ? "marginal" : "unstable";
  }

  static Optional<String> share(Equilibrium equilibrium) {
    return equilibrium.stableShare().stream()
        .mapToObj(share -> Math.round(100 * share) + "% of models")
        .findFirst();
  }

  static String eigenvalues(Equilibrium equilibrium) {
    var all = equilibrium.eigenvalues();
    return all.size() <= SHOWN
        ? Formats.brief(all)
        : Formats.brief(all.subList(0, SHOWN)) + ", ...";
  }

  /** Returns a lone equilibrium's readings, less the rounding that its search leaves of a zero. */
  static double[] reading(Equilibrium e, Plant plant) {
    double[] y = e.reading();
    double[] sizes = plant.coverage().scales();
    Arrays.setAll(y, i -> !plant.hidesStates() && Math.abs(y[i]) < 1e-9 * sizes[i] ? 0 : y[i]);
    return y;
  }

  private static String place(Equilibrium e, Plant plant) {
    if (e.dimension() == 0) {
      return Formats.brief(reading(e, plant));
    }
    String kind =
        e.dimension() == 1
            ? "a line"
            : e.dimension() == 2 ? "a plane" : "a set of dimension " + e.dimension();
    return kind + " within " + Formats.brief(e.extent()[0]) + " to " + Formats.brief(e.extent()[1]);
  }
}
