package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.basis.Assembly;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Monomial;
import org.clmd.core.internal.basis.Structure;

/** One rate of a model of measured states, for people to read. */
final class Formula {
  /** A term that moves the rate by less than this share of what the largest does is left out. */
  private static final double NEGLIGIBLE = 2e-3;

  /** Products are written about the data's mean if that is this many deviations from zero. */
  private static final double FAR = 4;

  private final Structure structure;
  private final Frame frame;

  /** For the lifted states and then the inputs: name, origin, and the scaling that remains. */
  private final List<String> names = new ArrayList<>();

  private final Scaling scaling;

  /** The coefficient of each product of those. */
  private final Map<List<Integer>, Double> sum = new LinkedHashMap<>();

  private Formula(Structure structure, boolean linear) {
    this.structure = structure;
    frame = structure.frame();
    int[] sources = frame.angles().sources();
    Scaling lifted = frame.lifted();
    int size = sources.length;
    double[] offsets =
        Dense.tabulate(
            size + structure.inputs(),
            k -> k < size ? lifted.offset()[k] : frame.inputs().offset()[k - size]);
    double[] factors =
        Dense.tabulate(
            offsets.length, k -> k < size ? lifted.factor()[k] : frame.inputs().factor()[k - size]);
    for (int k = 0; k < offsets.length; k++) {
      String name = k >= size ? input(structure, k - size) : coordinate(k, sources[k]);
      if (!linear && Math.abs(offsets[k] * factors[k]) > FAR) {
        double origin = Double.parseDouble(number(offsets[k]));
        name = "(" + name + (origin < 0 ? " + " : " - ") + number(Math.abs(origin)) + ")";
        offsets[k] -= origin;
      }
      names.add(name);
    }
    scaling = new Scaling(offsets, factors);
  }

  /** Returns the equation if it is a polynomial, or else what it depends on. */
  static String of(Estimate estimate, int state) {
    Structure structure = estimate.structure();
    Frame frame = structure.frame();
    if (frame.isPosition(state)) {
      return frame.signals().states().get(frame.measured() + state);
    }
    Equation rate = structure.equations().get(state);
    if (rate.terms().stream().anyMatch(term -> term.block() instanceof KernelBlock)) {
      return words(frame, rate);
    }
    Formula formula =
        new Formula(structure, rate.terms().stream().allMatch(Equation.Term::isLinear));
    double unit = Assembly.unitRate(structure, state);
    rate.forEachTerm(
        structure.column(state), (term, at) -> formula.add(term, unit * estimate.parameters()[at]));
    return formula.toString();
  }

  static String input(Structure structure, int j) {
    String name = structure.frame().signals().inputs().get(j);
    return structure.curves().get(j).width() > 0 ? "curve(" + name + ")" : name;
  }

  private static String words(Frame frame, Equation rate) {
    int[] sources = frame.angles().sources();
    List<String> curves = new ArrayList<>();
    for (Equation.Term term : rate.terms()) {
      if (term.block() instanceof KernelBlock kernel) {
        String states =
            Arrays.stream(kernel.active())
                .map(k -> sources[k])
                .distinct()
                .mapToObj(frame.signals().states()::get)
                .collect(Collectors.joining(", "));
        curves.add(
            "kernel("
                + states
                + ")"
                + (term.channel() == 0
                    ? ""
                    : " " + frame.signals().inputs().get(term.channel() - 1)));
      }
    }
    boolean bilinear =
        rate.terms().stream()
            .anyMatch(term -> term.block() instanceof Monomial && !term.isLinear());
    return (bilinear ? "bilinear" : "linear") + " terms + " + String.join(" + ", curves);
  }

  private String coordinate(int k, int state) {
    String name = frame.signals().states().get(state);
    return frame.angles().periods()[state] > 0 ? (k == state ? "sin(" : "cos(") + name + ")" : name;
  }

  private void add(Equation.Term term, double weight) {
    List<Integer> factors = new ArrayList<>(((Monomial) term.block()).factors());
    if (term.channel() > 0) {
      factors.add(structure.liftedSize() + term.channel() - 1);
    }
    // Each factor is a multiple of its variable plus a constant; every choice between them is a
    // term.
    for (int choice = 0; choice < 1 << factors.size(); choice++) {
      double coefficient = weight;
      List<Integer> product = new ArrayList<>();
      for (int f = 0; f < factors.size(); f++) {
        int k = factors.get(f);
        boolean variable = ((choice >> f) & 1) == 1;
        coefficient *= variable ? scaling.factor()[k] : scaling.apply(k, 0);
        if (variable) {
          product.add(k);
        }
      }
      sum.merge(product, coefficient, Double::sum);
    }
  }

  /** Returns a term's typical size over the data. */
  private double size(Map.Entry<List<Integer>, Double> term) {
    return term.getKey().stream()
        .mapToDouble(k -> 1 / scaling.factor()[k])
        .reduce(Math.abs(term.getValue()), (a, b) -> a * b);
  }

  /** Returns the same, with each variable as far from zero as it usually is. */
  private double reach(Map.Entry<List<Integer>, Double> term) {
    return term.getKey().stream()
        .mapToDouble(k -> Math.hypot(1, scaling.apply(k, 0)))
        .reduce(size(term), (a, b) -> a * b);
  }

  @Override
  public String toString() {
    double largest =
        sum.entrySet().stream()
            .filter(term -> !term.getKey().isEmpty())
            .mapToDouble(this::size)
            .max()
            .orElse(0);
    String text =
        sum.entrySet().stream()
            .filter(term -> reach(term) > NEGLIGIBLE * largest)
            .sorted(
                Comparator.comparingInt(
                    term -> term.getKey().isEmpty() ? Integer.MAX_VALUE : term.getKey().size()))
            .map(
                term ->
                    (term.getValue() < 0 ? " - " : " + ")
                        + number(Math.abs(term.getValue()))
                        + product(term.getKey()))
            .collect(Collectors.joining());
    return text.isEmpty() ? "0" : (text.startsWith(" -") ? "-" : "") + text.substring(3);
  }

  private String product(List<Integer> factors) {
    return factors.stream()
        .distinct()
        .map(
            k ->
                " "
                    + names.get(k)
                    + (Collections.frequency(factors, k) > 1
                        ? "^" + Collections.frequency(factors, k)
                        : ""))
        .collect(Collectors.joining());
  }

  static String number(double value) {
    return String.format(Locale.ROOT, "%.4g", value);
  }
}
