package org.clmd.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.cli.internal.plot.Centre;
import org.clmd.cli.internal.plot.Plot;
import org.clmd.cli.internal.plot.Plots;
import org.clmd.cli.internal.plot.Slices;
import org.clmd.cli.internal.plot.StepResponses;
import org.clmd.core.control.Validation;
import org.clmd.core.internal.door.Models;
import org.clmd.core.model.Model;
import org.clmd.core.model.Verdict;

/** The parts of a report that need no law: how good the model is, and what it learned. */
final class ModelSections {
  /** The lines of a summary that the verdict's own section gives. */
  private static final Set<String> IN_VERDICT = Set.of("verdict", "free-run fit", "linear model");

  private final Page page;
  private final Model model;

  ModelSections(Page page, Model model) {
    this.page = page;
    this.model = model;
  }

  void addVerdict() {
    model
        .verdict()
        .ifPresentOrElse(
            this::addGrade,
            () ->
                page.banner(
                    "none",
                    "No verdict",
                    "This model has not been run on data that were left out of its fit. Judge it on a log that it has not seen."));
    page.heading("Findings");
    List<Verdict.Finding> findings = model.verdict().map(Verdict::findings).orElse(List.of());
    findings.forEach(
        finding -> page.finding(finding.message(), String.join(" ", finding.options())));
    List<String> others =
        model.warnings().stream()
            .filter(
                warning ->
                    findings.stream().noneMatch(finding -> warning.contains(finding.message())))
            .toList();
    others.forEach(page::warning);
    if (findings.isEmpty() && others.isEmpty()) {
      page.paragraph("None.");
    }
  }

  private void addGrade(Verdict verdict) {
    String grade = verdict.grade().name().toLowerCase(Locale.ROOT);
    page.banner(
        grade,
        "Verdict: " + grade,
        switch (verdict.grade()) {
          case GOOD -> "The model follows data that were left out of its fit closely.";
          case FAIR ->
              "The model has the main behaviour, but misses some, or the data leave some in doubt.";
          case POOR -> "Do not design on this model.";
        });
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("free-run fit on data left out", "this model", "best linear model")));
    verdict
        .fitPercent()
        .forEach(
            (name, fit) ->
                rows.add(
                    List.of(
                        name,
                        percent(fit),
                        percent(verdict.linearFitPercent().getOrDefault(name, Double.NaN)))));
    page.table(rows, true);
  }

  private static String percent(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.1f%%", value) : "-";
  }

  void addLearned(Centre centre) {
    page.heading("What was learned");
    addSummary(label -> Models.brief(model).containsKey(label) && !IN_VERDICT.contains(label));
    page.attempt(
        () -> {
          Slices slices = new Slices(model, centre);
          String bands =
              slices.hasBands()
                  ? " A band holds 90% of the plants that the fit allows, and may be too narrow to see."
                  : " This method has no measure of its doubt, so there are no bands.";
          if (!model.hidesStates()) {
            addSlices(slices, centre, bands);
          } else if (model.signals().inputCount() > 0) {
            page.paragraph(
                "The states are the model's own, so it is shown by steps of each input, from the middle of the data to the ends of its range."
                    + bands);
            page.plots(new StepResponses(model, centre).plots());
          }
          page.plots(slices.inputCurves());
        });
  }

  private void addSlices(Slices slices, Centre centre, String bands) {
    List<Plot> plots = slices.field();
    page.paragraph(
        "Each curve moves one state from "
            + named(model.readings(), centre.state(0))
            + (model.signals().inputCount() == 0
                ? ""
                : ", with " + named(model.signals().inputs(), centre.input()))
            + "."
            + bands);
    if (plots.size() < slices.count()) {
      page.paragraph("Of " + slices.count() + " curves, these " + plots.size() + " change most.");
      addInputMatrix(centre.state(0));
    }
    page.plots(plots);
  }

  /** A constant g has no curve among those that change most. */
  private void addInputMatrix(double[] x) {
    if (model.signals().inputCount() > 0) {
      List<List<String>> rows =
          new ArrayList<>(List.of(Formats.join(List.of("g there"), model.signals().inputs())));
      double[][] g = model.inputMatrix(x);
      for (int i = 0; i < g.length; i++) {
        rows.add(
            Formats.join(
                List.of(model.readings().get(i)),
                DoubleStream.of(g[i]).mapToObj(Formats::brief).toList()));
      }
      page.table(rows, true);
    }
  }

  static String named(List<String> names, double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> names.get(i) + " = " + Formats.brief(values[i]))
        .collect(Collectors.joining(", "));
  }

  void addValidation(Optional<Validation> result) {
    page.heading("Measured against predicted");
    if (result.isEmpty()) {
      page.paragraph("No data were given. Name logs after the model to see it run against them.");
      return;
    }
    Validation validation = result.get();
    validation
        .failure()
        .ifPresentOrElse(
            failure -> page.warning("there is no score: " + failure),
            () -> page.table(ValidationOptions.scores(validation), true));
    validation.warning().ifPresent(page::warning);
    page.plots(Plots.validation(validation));
  }

  void addSettings() {
    Map<String, String> brief = Models.brief(model);
    if (brief.size() < model.summary().size()) {
      page.heading("Settings of the fit");
      addSummary(label -> !brief.containsKey(label));
    }
  }

  private void addSummary(Predicate<String> shown) {
    page.table(
        model.summary().entrySet().stream()
            .filter(line -> shown.test(line.getKey()))
            .map(line -> List.of(line.getKey(), line.getValue()))
            .toList(),
        false);
  }
}
