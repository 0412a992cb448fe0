package org.clmd.cli.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.clmd.api.Complex;
import org.clmd.core.control.Band;
import org.clmd.core.control.Validation;
import org.clmd.core.model.Plant;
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

  /** Returns a plot for each of a plant's readings and each input, since their units differ. */
  public static List<Plot> response(Plant plant, Prediction path, Optional<Band> band) {
    List<Plot> plots = new ArrayList<>();
    double[] times = path.times();
    for (int i = 0; i < plant.readings().size(); i++) {
      String name = plant.readings().get(i);
      CurvePlot plot =
          new CurvePlot((plant.hidesStates() ? "output " : "state ") + name, "t", name);
      if (band.isPresent()) {
        plot.area(
            "band",
            0,
            times,
            column(path, band.get()::lower, i),
            column(path, band.get()::upper, i));
      }
      plot.line(band.isPresent() ? "prediction" : "", 0, times, column(path, path::reading, i));
      plots.add(plot);
    }
    for (int j = 0; j < plant.signals().inputCount(); j++) {
      String name = plant.signals().inputs().get(j);
      CurvePlot plot = new CurvePlot("input " + name, "t", name);
      boolean late = plant.delays()[j] > 0;
      if (late) {
        plot.line("as it arrives", CurvePlot.GREY, times, column(path, path::arrivingInput, j));
      }
      plot.line(late ? "as commanded" : "", 1, times, column(path, path::input, j));
      plots.add(plot);
    }
    return plots;
  }

  static double[] column(Prediction path, IntFunction<double[]> rows, int i) {
    return IntStream.range(0, path.size()).mapToDouble(k -> rows.apply(k)[i]).toArray();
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
