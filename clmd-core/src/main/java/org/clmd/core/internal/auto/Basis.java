package org.clmd.core.internal.auto;

import java.util.Optional;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Signals;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.NoiseLevels;
import org.clmd.core.internal.basis.StoredStructure;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.basis.Window;
import org.clmd.core.internal.diagnose.Assessment;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.refine.Anchor;
import org.clmd.core.internal.signal.Gaps;

/** Every choice that tuning makes. Given it, a fit is a plain linear problem whose parts merge. */
public final class Basis {
  /** Samples that a part of a run needs on each side, to be cut as the whole run would be. */
  public static final int OVERLAP = Window.MARGIN + Gaps.REACH + 2;

  /**
   * What a refined model's problem is linearised about.
   *
   * @param span how long one filter runs
   * @param heldOutError that of the integral equations, on the tuning sample
   */
  @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
  record Refinement(Anchor anchor, double span, double[] heldOutError) {}

  /** Without a refinement, its precisions are the ridges of the integral equations. */
  final Estimate estimate;

  final Optional<Refinement> refinement;
  final Optional<Assessment> assessment;

  private Basis(
      Estimate estimate, Optional<Refinement> refinement, Optional<Assessment> assessment) {
    this.estimate = estimate;
    this.refinement = refinement;
    this.assessment = assessment;
  }

  /** Returns a basis for the integral equations; the estimate's precisions are their ridges. */
  static Basis integral(Estimate estimate, Optional<Assessment> assessment) {
    return new Basis(estimate, Optional.empty(), assessment);
  }

  /** Returns a basis for one more step from a refined estimate. */
  static Basis refined(
      Anchor anchor,
      double span,
      NoiseLevels fitted,
      double[] heldOutError,
      Optional<Assessment> assessment) {
    return new Basis(
        anchor.estimate().withNoise(fitted),
        Optional.of(new Refinement(anchor, span, heldOutError)),
        assessment);
  }

  Structure structure() {
    return estimate.structure();
  }

  Frame frame() {
    return structure().frame();
  }

  public Signals signals() {
    return frame().signals();
  }

  /**
   * Returns the cell of the window grid that a sample lies in, given its time since its run began.
   */
  public static long cell(double sinceStart, double window) {
    return Window.cell(sinceStart, window);
  }

  /**
   * Returns the duration of the stretches that are folded in whole: windows, or a filter's spans.
   */
  public double window() {
    return refinement.map(Refinement::span).orElse(frame().window());
  }

  /** Returns whether a stretch needs inputs from before its {@link #OVERLAP}. */
  public boolean hasDelays() {
    return structure().hasDelays();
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

  public void write(Archive archive) {
    StoredStructure.write(estimate, archive);
    assessment.ifPresent(known -> known.write(archive.in("verdict")));
    refinement.ifPresent(
        known -> {
          NoiseLevels filter = known.anchor.estimate().noise();
          archive.put("refined/processNoise", filter.process());
          archive.put("refined/sensorNoise", filter.sensors());
          archive.put("refined/damping", known.anchor.damping());
          archive.put("refined/scales", known.anchor.variance(), known.span);
          archive.put("refined/heldOutError", known.heldOutError);
        });
  }

  public static Basis read(Archive archive) {
    if (!archive.has("layout")) {
      return integral(StoredStructure.readFormat1(archive), Optional.empty());
    }
    Estimate estimate = StoredStructure.read(archive);
    Structure structure = estimate.structure();
    archive.require("layout", !structure.hidden());
    Optional<Assessment> assessment = Assessment.read(archive.in("verdict"));
    if (!archive.has("refined/scales")) {
      archive.require("layout", !structure.hasCurves() && !structure.hasDelays());
      return integral(estimate, assessment);
    }
    Archive refined = archive.in("refined");
    double[] scales = refined.numbers("scales", 2);
    refined.require("scales", scales[0] > 0 && scales[1] > 0);
    NoiseLevels filter =
        new NoiseLevels(
            refined.nonNegative("processNoise", structure.order()),
            refined.nonNegative("sensorNoise", structure.outputs()));
    return refined(
        new Anchor(
            estimate.withNoise(filter),
            refined.nonNegative("damping", structure.width()),
            scales[0]),
        scales[1],
        estimate.noise(),
        refined.numbers("heldOutError", structure.order()),
        assessment);
  }
}
