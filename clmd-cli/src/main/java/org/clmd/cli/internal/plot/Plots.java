package org.clmd.cli.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.api.Signals;
import org.clmd.core.control.Validation;
import org.clmd.core.model.Prediction;
import org.clmd.core.model.SingularSpectrum;
import org.clmd.core.model.Spectrum;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The plots of predictions, validations and spectra. */
public final class Plots {
  private static final int MAX_RUNS = 5;

  /** A residual under this share of an eigenvalue's size marks it as sound. */
  private static final double SOUND = 0.1;

  private Plots() {}

  public static double[] state(Prediction path, int i) {
    return IntStream.range(0, path.size()).mapToDouble(k -> path.state(k)[i]).toArray();
  }

  /** Returns a plot for each state and each input, since their units differ. */
  public static List<Plot> response(Signals signals, Prediction path) {
    List<Plot> plots = new ArrayList<>();
    for (int i = 0; i < signals.stateCount(); i++) {
      plots.add(signal("state", signals.states().get(i), 0, path, state(path, i)));
    }
    for (int j = 0; j < signals.inputCount(); j++) {
      int input = j;
      plots.add(
          signal(
              "input",
              signals.inputs().get(j),
              1,
              path,
              IntStream.range(0, path.size()).mapToDouble(k -> path.input(k)[input]).toArray()));
    }
    return plots;
  }

  private static Plot signal(
      String kind, String name, int colour, Prediction path, double[] values) {
    CurvePlot plot = new CurvePlot(kind + " " + name, "t", name);
    plot.line("", colour, path.times(), values);
    return plot;
  }

  /**
   * Returns, for each state, the record beside the prediction and then their difference, on a few
   * runs.
   */
  public static List<Plot> validation(Validation validation) {
    List<Validation.Run> all = validation.runs();
    int count = Math.min(MAX_RUNS, all.size());
    String which = count < all.size() ? " (" + count + " of " + all.size() + " runs)" : "";
    List<Plot> plots = new ArrayList<>();
    for (int i = 0; i < validation.states().size(); i++) {
      String name = validation.states().get(i);
      String time = count > 1 ? "t, run after run" : "t";
      CurvePlot both = new CurvePlot(name + which, time, name);
      CurvePlot residual = new CurvePlot("residual of " + name, time, "measured - predicted");
      double end = 0;
      for (int r = 0; r < count; r++) {
        Validation.Run run = all.get((2 * r + 1) * all.size() / (2 * count));
        double[] own = run.times();
        double shift = count == 1 || own.length == 0 ? 0 : end - own[0];
        double[] times = Arrays.stream(own).map(t -> t + shift).toArray();
        double[] measured = run.measured(i);
        double[] predicted = run.predicted(i);
        both.band(r == 0 ? "measured" : "", 0, times, measured);
        both.line(r == 0 ? "predicted" : "", 1, times, predicted);
        residual.line(
            "",
            2,
            times,
            IntStream.range(0, times.length)
                .mapToDouble(k -> measured[k] - predicted[k])
                .toArray());
        end = Arrays.stream(times).max().orElse(end);
      }
      plots.addAll(List.of(both, residual));
    }
    return plots;
  }

  public static Plot spectrum(Spectrum spectrum) {
    List<Complex> values = spectrum.eigenvalues();
    double[] residuals = spectrum.residuals();
    double floor = 1e-6 * values.stream().mapToDouble(Complex::abs).max().orElse(0);
    CurvePlot plot = new CurvePlot("Liouville eigenvalues", "real part", "imaginary part");
    for (boolean sound : new boolean[] {false, true}) {
      List<Complex> some =
          IntStream.range(0, values.size())
              .filter(j -> (residuals[j] <= SOUND * values.get(j).abs() + floor) == sound)
              .mapToObj(values::get)
              .toList();
      plot.points(
          sound ? "residual under 10% of the modulus" : "larger: may be spurious",
          sound ? 0 : CurvePlot.GREY,
          SeriesMarkers.CIRCLE,
          some.stream().mapToDouble(Complex::re).toArray(),
          some.stream().mapToDouble(Complex::im).toArray());
    }
    return plot;
  }

  public static Plot spectrum(SingularSpectrum spectrum) {
    double[] values = Arrays.stream(spectrum.singularValues()).filter(value -> value > 0).toArray();
    CurvePlot plot = new CurvePlot("singular values", "index", "sigma");
    plot.logarithmic(false, true);
    plot.points(
        "",
        0,
        SeriesMarkers.CIRCLE,
        IntStream.rangeClosed(1, values.length).asDoubleStream().toArray(),
        values);
    return plot;
  }
}
