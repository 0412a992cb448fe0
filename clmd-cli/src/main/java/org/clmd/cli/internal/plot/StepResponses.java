package org.clmd.cli.internal.plot;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.NumericalException;
import org.clmd.core.control.Band;
import org.clmd.core.control.Comparison;
import org.clmd.core.control.RestPoint;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.Integration;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.core.model.Prediction;

/** What a model with hidden states learned, in terms of what was measured: its steps from rest. */
public final class StepResponses {
  /**
   * Each step, as a share of the way to the end of the recorded range. Their spread shows
   * nonlinearity.
   */
  private static final double[] SIZES = {1, 0.5, -0.5, -1};

  private static final int STEPS = 300;
  private static final int MAX_INPUTS = 4;

  /**
   * A path is followed until it is this many half ranges out, where an unstable one has made its
   * point.
   */
  private static final Integration INTEGRATION = Integration.defaults().tolerance(1e-6).bound(10);

  private final Model model;
  private final Centre centre;
  private final double[] x;
  private final double[] u;

  /** Starts at the rest nearest the middle of the data, or with none, from the middle itself. */
  public StepResponses(Model model, Centre centre) {
    this.model = model;
    this.centre = centre;
    double[] state = centre.state(0);
    double[] input =
        IntStream.range(0, centre.input().length)
            .mapToDouble(j -> (centre.least(j) + centre.greatest(j)) / 2)
            .toArray();
    Optional<RestPoint> rest = rest(model, model.reading(state, input));
    x = rest.map(RestPoint::state).orElse(state);
    u = rest.map(RestPoint::input).orElse(input);
  }

  private static Optional<RestPoint> rest(Model model, double[] readings) {
    try {
      return Optional.of(RestPoint.near(model, readings));
    } catch (NumericalException e) {
      return Optional.empty();
    }
  }

  /** Returns a plot for each output and each of the first inputs. */
  public List<Plot> plots() {
    return IntStream.range(0, Math.min(MAX_INPUTS, u.length))
        .boxed()
        .flatMap(j -> plots(j).stream())
        .toList();
  }

  private List<Plot> plots(int j) {
    String input = model.signals().inputs().get(j);
    List<CurvePlot> plots =
        model.outputs().stream()
            .map(
                name ->
                    new CurvePlot(name + " after steps of " + input, "time after the step", name))
            .toList();
    double longest = Comparison.timeSpan(model, x);
    double span = Settling.span(run(model, x, j, level(j, 1), longest), longest);
    for (int s = 0; s < SIZES.length; s++) {
      double level = level(j, SIZES[s]);
      Prediction path = run(model, x, j, level, span);
      Optional<Band> band =
          Math.abs(SIZES[s]) == 1 && !model.draws(1, 0).isEmpty()
              ? Optional.of(
                  Band.of(
                      model,
                      Slices.SHARE,
                      draw ->
                          run(draw, RestPoint.start(draw, model.reading(x, u)), j, level, span)))
              : Optional.empty();
      for (int i = 0; i < plots.size(); i++) {
        if (band.isPresent()) {
          plots
              .get(i)
              .area(
                  "",
                  s,
                  path.times(),
                  Plots.column(path, band.get()::lower, i),
                  Plots.column(path, band.get()::upper, i));
        }
        plots
            .get(i)
            .line(
                "to " + Style.tick(level, 4),
                s,
                path.times(),
                Plots.column(path, path::reading, i));
      }
    }
    return List.copyOf(plots);
  }

  private double level(int j, double size) {
    return u[j] + Math.abs(size) * ((size > 0 ? centre.greatest(j) : centre.least(j)) - u[j]);
  }

  /** Runs from a little before the step, so that a dead time shows. */
  private Prediction run(Plant plant, double[] start, int j, double level, double span) {
    double[] stepped = Slices.with(u, j, level);
    double[] times =
        IntStream.rangeClosed(-STEPS / 20, STEPS).mapToDouble(k -> k * span / STEPS).toArray();
    ControlLaw step =
        ControlLaw.recorded(
            new double[] {times[0], 0, 2 * span}, new double[][] {u, stepped, stepped}, true);
    return plant.closeLoop(step).predict(start, times, INTEGRATION);
  }
}
