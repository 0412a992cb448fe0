package org.clmd.cli.internal.plot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.core.control.Margins;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The gain and the phase of a loop that is cut at one input, with its margins marked. */
public final class Bode {
  private static final String FREQUENCY = "frequency, rad/time";

  /**
   * The plot ends this many times beyond its last margin, or a turn later if dead time is turning
   * the phase.
   */
  private static final double BEYOND = 100;

  private static final double MAX_LAG = 360;

  private final Margins margins;
  private final double[] frequencies;
  private final double[] decibels;
  private final double[] phases;

  private Bode(Margins margins) {
    this.margins = margins;
    double[] all = margins.frequencies();
    double[] angles = margins.phases();
    double last = Math.max(margins.gainCrossover().orElse(0), margins.phaseCrossover().orElse(0));
    double floor = angles[nearest(all, last)] - MAX_LAG;
    int[] kept =
        IntStream.range(0, all.length)
            .takeWhile(
                k ->
                    all[k] <= last
                        || (angles[k] >= floor && (last == 0 || all[k] <= BEYOND * last)))
            .filter(k -> all[k] > 0)
            .toArray();
    double[] gains = margins.magnitudes();
    frequencies = IntStream.of(kept).mapToDouble(k -> all[k]).toArray();
    decibels =
        IntStream.of(kept)
            .mapToDouble(k -> gains[k] > 0 ? 20 * Math.log10(gains[k]) : Double.NaN)
            .toArray();
    phases = IntStream.of(kept).mapToDouble(k -> angles[k]).toArray();
  }

  /** Returns the two plots, or none if nothing is fed back to this input. */
  public static List<Plot> of(Margins margins, String input) {
    if (DoubleStream.of(margins.magnitudes()).allMatch(gain -> gain == 0)) {
      return List.of();
    }
    Bode bode = new Bode(margins);
    return List.of(bode.gain(input), bode.phase(input));
  }

  private Plot gain(String input) {
    CurvePlot plot = curve("Bode plot at " + input + ": gain", "loop gain, dB", decibels, 0);
    margins
        .phaseCrossover()
        .ifPresent(
            frequency -> {
              double margin = 20 * Math.log10(margins.gainMargin());
              mark(plot, "gain margin " + Style.tick(margin, 3) + " dB", frequency, -margin, 0);
            });
    return plot;
  }

  private Plot phase(String input) {
    double phase =
        phases[
            nearest(
                frequencies, margins.gainCrossover().orElse(margins.phaseCrossover().orElse(0)))];
    double critical = 360 * Math.ceil(phase / 360 - 1e-9) - 180;
    CurvePlot plot = curve("Bode plot at " + input + ": phase", "phase, degrees", phases, critical);
    margins
        .gainCrossover()
        .ifPresent(
            frequency ->
                mark(
                    plot,
                    "phase margin " + Style.tick(margins.phaseMargin(), 3) + " degrees",
                    frequency,
                    critical + Math.copySign(margins.phaseMargin(), phase - critical),
                    critical));
    return plot;
  }

  private CurvePlot curve(String title, String label, double[] values, double critical) {
    CurvePlot plot = new CurvePlot(title, FREQUENCY, label);
    plot.logarithmic(true, false);
    plot.line(
        "",
        CurvePlot.GREY,
        new double[] {frequencies[0], frequencies[frequencies.length - 1]},
        new double[] {critical, critical});
    plot.line("", 0, frequencies, values);
    return plot;
  }

  private static void mark(
      CurvePlot plot, String name, double frequency, double value, double critical) {
    // A margin at zero frequency lies off a logarithmic axis; the table has it.
    if (frequency > 0) {
      plot.line(name, 1, new double[] {frequency, frequency}, new double[] {value, critical});
      plot.points("", 1, SeriesMarkers.CIRCLE, new double[] {frequency}, new double[] {value});
    }
  }

  private static int nearest(double[] sorted, double value) {
    int found = Arrays.binarySearch(sorted, value);
    return Math.min(sorted.length - 1, found >= 0 ? found : -found - 1);
  }
}
