package org.clmd.cli.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.clmd.core.model.Model;
import org.clmd.core.model.Verdict;

/** A model's summary for scripts. */
final class ModelSummary {
  private ModelSummary() {}

  /** A model with no verdict has null for it and for its fits, and its warnings for findings. */
  static JsonObject json(Model model) {
    Optional<Verdict> verdict = model.verdict();
    JsonObject result = new JsonObject();
    result.addProperty(
        "verdict", verdict.map(v -> v.grade().name().toLowerCase(Locale.ROOT)).orElse(null));
    result.add("fitPercent", verdict.map(v -> Formats.json(v.fitPercent())).orElse(null));
    result.add(
        "linearFitPercent", verdict.map(v -> Formats.json(v.linearFitPercent())).orElse(null));
    JsonArray findings = new JsonArray();
    verdict.ifPresentOrElse(
        v -> v.findings().forEach(f -> findings.add(finding(f.code(), f.message(), f.options()))),
        () -> model.warnings().forEach(text -> findings.add(finding("warning", text, List.of()))));
    result.add("findings", findings);
    result.addProperty("method", model.method());
    result.add("outputs", Formats.json(model.outputs()));
    result.add("inputs", Formats.json(model.signals().inputs()));
    result.addProperty("order", model.signals().stateCount());
    result.add("delays", Formats.json(model.delays()));
    result.add("summary", Formats.json(model.summary()));
    return result;
  }

  private static JsonObject finding(String code, String message, List<String> options) {
    JsonObject finding = new JsonObject();
    finding.addProperty("code", code);
    finding.addProperty("message", message);
    finding.add("options", Formats.json(options));
    return finding;
  }
}
