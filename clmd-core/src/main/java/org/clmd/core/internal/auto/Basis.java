package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Signals;
import org.clmd.api.Spec;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.NewtonBasis;
import org.clmd.core.internal.signal.Gaps;

/** Every choice that tuning makes. Given it, a fit is a plain linear problem whose parts merge. */
public final class Basis {
  /** Samples that a part of a run needs on each side, to be cut as the whole run would be. */
  public static final int OVERLAP = Window.MARGIN + Gaps.REACH + 2;

  /** The choices for one state's rate. */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  record Part(Features features, double[] ridges) {
    Posterior solve(Matrix factor, double count, LinearAlgebraBackend backend) {
      return new Posterior(features, features.orthonormalise(factor), count, ridges, backend);
    }
  }

  final Frame frame;
  final List<Part> parts;

  private Basis(Frame frame, List<Part> parts) {
    this.frame = frame;
    this.parts = parts;
  }

  static Basis of(Frame frame, List<Posterior> solutions) {
    return new Basis(frame, solutions.stream().map(p -> new Part(p.features, p.ridges)).toList());
  }

  public Signals signals() {
    return frame.signals();
  }

  /**
   * Returns the cell of the window grid that a sample lies in, given its time since its run began.
   */
  public static long cell(double sinceStart, double window) {
    return Window.cell(sinceStart, window);
  }

  /** Returns a window's duration. */
  public double window() {
    return frame.window();
  }

  /** Refuses data that were recorded otherwise than those that it was tuned on. */
  public void requireSame(Signals other) {
    Signals own = signals();
    if (!own.states().equals(other.states())
        || !own.inputs().equals(other.inputs())
        || own.hold() != other.hold()
        || own.secondOrder() != other.secondOrder()) {
      throw new InvalidInputException(
          "the model has "
              + describe(own)
              + " but the data have "
              + describe(other)
              + "; give data of the same signals");
    }
  }

  private static String describe(Signals signals) {
    return signals
        + (signals.hold() ? ", held" : "")
        + (signals.secondOrder() ? ", second order" : "");
  }

  void describe(Map<String, String> summary) {
    int n = signals().stateCount();
    Scaling scaling = frame.states();
    summary.put(
        "scaling",
        "centre "
            + list(n, i -> FittedModel.brief(scaling.offset()[i]))
            + "; scale "
            + list(
                n,
                i ->
                    scaling.factor()[i] == 0
                        ? "constant"
                        : FittedModel.brief(1 / scaling.factor()[i])));
    summary.put(
        "window",
        FittedModel.brief(frame.window())
            + "; "
            + frame.tests()
            + (frame.tests() == 1 ? " equation" : " equations")
            + " from each; quadrature "
            + frame.rule().spec().map(Spec::toString).orElse("custom"));
    for (Part part : parts) {
      Features features = part.features;
      NewtonBasis basis = features.basis();
      String shape =
          basis.rank() == 0
              ? "rank 0 (linear)"
              : "rank "
                  + basis.rank()
                  + "; kernel "
                  + basis.kernel().spec().map(Spec::toString).orElse("custom")
                  + "; length scales "
                  + list(
                      n,
                      i ->
                          features.lengths()[i] == Features.IGNORED
                              ? "inf"
                              : FittedModel.brief(features.lengths()[i]));
      int[] groups =
          IntStream.range(0, features.width()).map(features::group).distinct().sorted().toArray();
      summary.put(
          "d" + signals().states().get(features.state()) + "/dt",
          shape
              + "; ridge "
              + list(
                  groups.length, g -> String.format(Locale.ROOT, "%.0e", part.ridges[groups[g]])));
    }
  }

  private static String list(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(","));
  }

  public void write(Archive archive) {
    frame.write(archive);
    for (Part part : parts) {
      Archive own = archive.in(Integer.toString(part.features.state()));
      part.features.write(own);
      own.put("ridges", part.ridges);
    }
  }

  public static Basis read(Archive archive) {
    Frame frame = Frame.read(archive);
    List<Part> parts = new ArrayList<>();
    for (int state : frame.unknown()) {
      Archive own = archive.in(Integer.toString(state));
      parts.add(new Part(Features.read(own, state, frame), own.numbers("ridges", Features.GROUPS)));
    }
    return new Basis(frame, parts);
  }
}
