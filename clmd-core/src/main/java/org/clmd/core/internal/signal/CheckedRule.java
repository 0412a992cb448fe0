package org.clmd.core.internal.signal;

import java.util.List;
import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Quadrature;
import org.clmd.api.Spec;
import org.clmd.core.internal.algebra.Checks;

/** A rule whose answers are checked against the times that it was asked about. */
public final class CheckedRule implements Quadrature {
  private final Quadrature rule;

  private CheckedRule(Quadrature rule) {
    this.rule = rule;
  }

  public static Quadrature of(Quadrature rule) {
    return rule instanceof CheckedRule ? rule : new CheckedRule(rule);
  }

  @Override
  public double[] weights(double[] times) {
    double[] weights = rule.weights(times);
    if (weights.length != times.length) {
      throw refusal(weights.length + " weights", times, "one for each time");
    }
    return weights;
  }

  @Override
  public List<Stencil> steps(double[] times) {
    List<Stencil> steps = rule.steps(times);
    if (steps.size() != times.length - 1) {
      throw refusal(steps.size() + " steps", times, "one fewer than there are times");
    }
    for (Stencil step : steps) {
      if (step.first() < 0 || step.first() > times.length - step.weights().length) {
        throw refusal(
            "a step with " + step.weights().length + " weights from sample " + step.first(),
            times,
            "weights only to samples that exist");
      }
      if (!Checks.finite(step.weights())) {
        throw refusal("a weight that is not finite", times, "finite weights");
      }
    }
    return steps;
  }

  private InvalidInputException refusal(String given, double[] times, String wanted) {
    return new InvalidInputException(
        "the quadrature rule"
            + spec().map(spec -> " " + spec).orElse("")
            + " gave "
            + given
            + " for "
            + times.length
            + " times; it must give "
            + wanted);
  }

  @Override
  public Optional<Spec> spec() {
    return rule.spec();
  }
}
