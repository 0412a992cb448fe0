package org.clmd.core.internal.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.Signals;
import org.clmd.api.Spec;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.InputCurve;

/** The lines of an automatic model's summary. */
final class Summary {
  private Summary() {}

  /** Takes how many samples the model holds now. */
  static void addVerdict(Assessment assessment, long samples, Map<String, String> summary) {
    summary.put("verdict", assessment.grade().name().toLowerCase(Locale.ROOT));
    summary.put("free-run fit", percentages(assessment.fitPercent()));
    summary.put("linear model", percentages(assessment.linearFitPercent()));
    summary.put(
        "judged on",
        "stretches left out of the fit, up to "
            + FittedModel.brief(assessment.horizon())
            + " long"
            + (samples == assessment.samples()
                ? ""
                : ", when the basis was chosen on " + assessment.samples() + " samples"));
  }

  private static String percentages(Map<String, Double> fit) {
    return fit.entrySet().stream()
        .map(
            entry ->
                entry.getKey()
                    + String.format(
                        Locale.ROOT,
                        entry.getValue() > 99.9 ? " %.3f%%" : " %.1f%%",
                        entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** Says in plain words what was learned. */
  static void addLearned(JudgedModel model, Estimate estimate, Map<String, String> summary) {
    Structure structure = estimate.structure();
    Signals signals = model.signals();
    if (structure.hidden()) {
      Behaviour.describe(model, structure, summary);
    } else {
      summary.put("learned", kind(structure));
      for (int i = 0; i < structure.order(); i++) {
        summary.put("rate of " + signals.states().get(i), Formula.of(estimate, i));
      }
    }
    double[] delays = model.delays();
    if (structure.hasDelays()) {
      summary.put(
          "dead time",
          list(
              delays.length,
              j -> signals.inputs().get(j) + " " + FittedModel.brief(delays[j]),
              ", "));
    }
    for (int j = 0; j < delays.length; j++) {
      if (structure.curves().get(j).width() > 0) {
        summary.put(Formula.input(structure, j), curve(model.dynamics().curves().get(j)));
      }
    }
  }

  private static String kind(Structure structure) {
    if (structure.kernels().isEmpty()) {
      boolean linear = structure.terms().allMatch(Equation.Term::isLinear);
      return (linear
              ? "a linear plant"
              : structure.terms().allMatch(term -> ((Monomial) term.block()).degree() <= 1)
                  ? "a bilinear plant"
                  : "a polynomial plant")
          + (structure.frame().angles().any() ? " in the sines and cosines of its angles" : "");
    }
    boolean constant = structure.terms().noneMatch(term -> term.channel() > 0 && !term.isLinear());
    return "a nonlinear plant"
        + (structure.inputs() == 0
            ? ""
            : constant
                ? " whose inputs act alike everywhere"
                : " whose inputs' effect depends on the state");
  }

  /** Gives a curve at the ends, the quarters and the middle of its data. */
  private static String curve(InputCurve curve) {
    double low = curve.pieces().get(0, 0);
    double high = curve.pieces().get(curve.pieces().rows() - 1, 0);
    return list(
        5,
        q ->
            FittedModel.brief(curve.value(low + q * (high - low) / 4))
                + " at "
                + FittedModel.brief(low + q * (high - low) / 4),
        ", ");
  }

  static void addDetails(
      JudgedModel model, Structure structure, double[] ridges, Map<String, String> summary) {
    Frame frame = structure.frame();
    Scaling scaling = frame.states();
    summary.put(
        "scaling",
        "centre "
            + list(scaling.size(), i -> FittedModel.brief(scaling.offset()[i]), ",")
            + "; scale "
            + list(
                scaling.size(),
                i -> frame.varies(i) ? FittedModel.brief(1 / scaling.factor()[i]) : "constant",
                ","));
    if (structure.hidden()) {
      summary.put("basis", kernels(structure.kernels()) + "; " + structure.width() + " parameters");
      return;
    }
    summary.put(
        "window",
        FittedModel.brief(frame.window())
            + "; "
            + frame.tests()
            + (frame.tests() == 1 ? " equation" : " equations")
            + " from each; quadrature "
            + frame.rule().spec().map(Spec::toString).orElse("custom"));
    List<String> names = frame.signals().states();
    for (int state : frame.unknown()) {
      Equation rate = structure.equations().get(state);
      summary.put(
          "d" + names.get(state) + "/dt",
          kernels(
                  rate.terms().stream()
                      .map(Equation.Term::block)
                      .filter(KernelBlock.class::isInstance)
                      .map(KernelBlock.class::cast)
                      .distinct()
                      .toList())
              + "; ridge "
              + Arrays.stream(ridges, structure.column(state), structure.column(state + 1))
                  .mapToObj(ridge -> String.format(Locale.ROOT, "%.0e", ridge))
                  .distinct()
                  .collect(Collectors.joining(",")));
    }
    int[] unknown = frame.unknown();
    summary.put(
        "held-out error",
        list(
            unknown.length,
            r -> names.get(unknown[r]) + " " + FittedModel.brief(model.heldOutError()[unknown[r]]),
            ", "));
  }

  private static String kernels(List<KernelBlock> blocks) {
    return blocks.isEmpty() ? "rank 0" : list(blocks.size(), b -> kernel(blocks.get(b)), " + ");
  }

  private static String kernel(KernelBlock block) {
    double[] lengths = block.lengths();
    return "rank "
        + block.width()
        + "; kernel "
        + block.basis().kernel().spec().map(Spec::toString).orElse("custom")
        + "; length scales "
        + list(
            lengths.length,
            k -> lengths[k] < KernelBlock.IGNORED ? FittedModel.brief(lengths[k]) : "inf",
            ",");
  }

  static String list(int count, IntFunction<String> item, String separator) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }
}
