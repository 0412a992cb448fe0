package org.clmd.core.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.InputCurve;

/**
 * A model in standardised units, but for its parameters. Those are, in order: the weights of each
 * equation, the weights of each input's curve, the views, and the dead times if they are free.
 *
 * @param equations the rate of each state, and then each output
 * @param hidden whether the states are the model's own, and the frame's columns its outputs
 * @param views how many linear combinations of hidden states follow them in w. Their coefficients
 *     are parameters, so a kernel of a view can turn until it lines up with a nonlinearity
 * @param delays each input's dead time in windows, or where its search began
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Structure(
    Frame frame,
    List<Equation> equations,
    boolean hidden,
    List<CurveBasis> curves,
    int views,
    double[] delays,
    boolean freeDelays) {

  /** Returns a structure of measured states, given the rates of {@link Frame#unknown}. */
  public static Structure measured(Frame frame, List<Equation> rates) {
    Iterator<Equation> learned = rates.iterator();
    Scaling scaling = frame.states();
    List<Equation> equations = new ArrayList<>();
    for (int i = 0; i < scaling.size(); i++) {
      if (frame.isPosition(i)) {
        int velocity = frame.measured() + i;
        double unit = frame.window() * scaling.factor()[i];
        equations.add(
            new Equation(
                velocity,
                frame.varies(velocity) ? unit / scaling.factor()[velocity] : 0,
                unit * scaling.offset()[velocity],
                List.of()));
      } else {
        equations.add(frame.varies(i) ? learned.next() : Equation.of(List.of()));
      }
    }
    for (int i = 0; i < frame.measured(); i++) {
      equations.add(new Equation(i, 1, 0, List.of()));
    }
    return of(frame, equations, false);
  }

  /** Returns a structure whose inputs act at once, and as they are. */
  public static Structure of(Frame frame, List<Equation> equations, boolean hidden) {
    int m = frame.signals().inputCount();
    return new Structure(
        frame, equations, hidden, Collections.nCopies(m, CurveBasis.NONE), 0, new double[m], false);
  }

  public Structure withFrame(Frame other) {
    return new Structure(other, equations, hidden, curves, views, delays, freeDelays);
  }

  public Structure withEquations(List<Equation> others, int viewCount) {
    return new Structure(frame, others, hidden, curves, viewCount, delays, freeDelays);
  }

  public Structure withCurves(List<CurveBasis> others) {
    return new Structure(frame, equations, hidden, others, views, delays, freeDelays);
  }

  public Structure withDelays(double[] others, boolean free) {
    return new Structure(frame, equations, hidden, curves, views, others, free);
  }

  /** Returns the number of states. */
  public int order() {
    return equations.size() - outputs();
  }

  public int outputs() {
    return frame.measured();
  }

  public int inputs() {
    return delays.length;
  }

  /** Returns the length of w. */
  public int liftedSize() {
    return hidden ? order() + views : frame.angles().liftedSize();
  }

  /** Returns the first parameter of an equation; one past the last equation, that of the curves. */
  public int column(int equation) {
    int column = 0;
    for (int e = 0; e < equation; e++) {
      column += equations.get(e).width();
    }
    return column;
  }

  public int curveColumn(int input) {
    return column(equations.size())
        + curves.stream().limit(input).mapToInt(CurveBasis::width).sum();
  }

  public int viewColumn() {
    return curveColumn(inputs());
  }

  public int delayColumn() {
    return viewColumn() + views * order();
  }

  /** Returns the number of parameters. */
  public int width() {
    return delayColumn() + (freeDelays ? inputs() : 0);
  }

  public Stream<Equation.Term> terms() {
    return equations.stream().flatMap(equation -> equation.terms().stream());
  }

  public List<KernelBlock> kernels() {
    return terms()
        .map(Equation.Term::block)
        .filter(KernelBlock.class::isInstance)
        .map(KernelBlock.class::cast)
        .distinct()
        .toList();
  }

  /** Returns whether rates and outputs are linear in the states and in the inputs as they act. */
  public boolean isLinear() {
    return !frame.angles().any() && terms().allMatch(Equation.Term::isLinear);
  }

  public boolean hasCurves() {
    return curves.stream().anyMatch(curve -> curve.width() > 0);
  }

  public boolean hasDelays() {
    return freeDelays || Arrays.stream(delays).anyMatch(delay -> delay > 0);
  }

  /**
   * Returns for each parameter the group whose ridge it shares, or -1 if its prior is fixed, as are
   * those of the linear terms, the views and the dead times.
   */
  public int[] groups() {
    int[] groups = new int[width()];
    Arrays.fill(groups, -1);
    int next = 0;
    int column = 0;
    for (Equation equation : equations) {
      int first = next;
      for (int group : equation.groups()) {
        groups[column++] = group == Equation.LINEAR ? -1 : first + group;
        next = Math.max(next, first + group + 1);
      }
    }
    for (int j = 0; j < inputs(); j++) {
      Arrays.fill(groups, curveColumn(j), curveColumn(j + 1), next++);
    }
    return groups;
  }

  /** Returns a copy of a factor of all the parameters, in the orthonormal basis. */
  public Matrix orthonormal(Matrix factor) {
    Matrix result = factor.copy();
    for (int e = 0; e < equations.size(); e++) {
      equations.get(e).orthonormalise(result, column(e));
    }
    return result;
  }

  /** Returns the parameters with each kernel's weights as those of its plain values. */
  public double[] plain(double[] parameters) {
    double[] plain = parameters.clone();
    for (int e = 0, at = 0; e < equations.size(); at += equations.get(e++).width()) {
      equations.get(e).toPlain(plain, at);
    }
    return plain;
  }

  /** Returns the dead times, in windows. */
  public double[] delays(double[] parameters) {
    int first = delayColumn();
    return Dense.tabulate(
        inputs(), j -> freeDelays ? Math.max(0, parameters[first + j]) : delays[j]);
  }

  public InputCurve curve(int input, double[] parameters) {
    return curves.get(input).curve(parameters, curveColumn(input));
  }
}
