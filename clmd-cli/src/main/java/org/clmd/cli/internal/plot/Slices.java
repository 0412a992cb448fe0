package org.clmd.cli.internal.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;

/**
 * What a model learned, as curves through the middle of its data: f and g along each state, and
 * each input's curve. A band holds 90% of the plants drawn from the fit's doubt.
 */
public final class Slices {
  static final double SHARE = 0.9;
  static final String BAND = "90% band";

  /** With 99 draws, the 5th and the 95th are the band's edges. */
  private static final int DRAWS = 99;

  private static final int POINTS = 81;

  /** Up to this many slices are all drawn. Of more, flat ones are left out, and the dullest. */
  private static final int FEW = 12;

  private static final int MOST = 24;

  /** A change under this share of a rate's range over the data is none. */
  private static final double FLAT = 1e-6;

  /** No plot's height is under this share of that range. */
  private static final double LEAST_SPAN = 0.05;

  /** One rate's f, or its g for one input, along one state. */
  private record Slice(int rate, int input, int state) {
    static final int DRIFT = -1;
  }

  private final Model model;
  private final Centre centre;
  private final double[] x;
  private final double[] u;
  private final List<Plant> draws;

  /** Each rate's range over the data. */
  private final double[] ranges;

  public Slices(Model model, Centre centre) {
    this.model = model;
    this.centre = centre;
    x = centre.state(0);
    u = centre.input();
    draws = model.draws(DRAWS, 0);
    double[][] states = model.coverage().samples();
    double[][] inputs = model.coverage().inputSamples();
    List<double[]> rates =
        IntStream.range(0, states.length).mapToObj(k -> model.field(states[k], inputs[k])).toList();
    ranges =
        IntStream.range(0, x.length)
            .mapToDouble(i -> range(rates.stream().mapToDouble(rate -> rate[i])))
            .toArray();
  }

  public boolean hasBands() {
    return !draws.isEmpty();
  }

  /** Returns how many slices of f and g there are, drawn or not. */
  public int count() {
    return all().size();
  }

  /** A second-order model's positions move at their velocities, which is nothing learned. */
  private List<Slice> all() {
    List<Slice> slices = new ArrayList<>();
    for (int i = model.signals().secondOrder() ? model.outputs().size() : 0; i < x.length; i++) {
      for (int j = Slice.DRIFT; j < u.length; j++) {
        for (int along = 0; along < x.length; along++) {
          slices.add(new Slice(i, j, along));
        }
      }
    }
    return slices;
  }

  /** Returns f and g along the states. */
  public List<Plot> field() {
    List<Slice> all = all();
    if (all.size() <= FEW) {
      return all.stream().map(this::plot).toList();
    }
    Map<Slice, Double> changes =
        all.stream().collect(Collectors.toMap(slice -> slice, this::change));
    Set<Slice> liveliest =
        all.stream()
            .filter(slice -> changes.getOrDefault(slice, 0.0) > FLAT)
            .sorted(Comparator.comparingDouble(slice -> -changes.getOrDefault(slice, 0.0)))
            .limit(MOST)
            .collect(Collectors.toSet());
    return all.stream().filter(liveliest::contains).map(this::plot).toList();
  }

  /** Returns how much a slice changes its rate, as a share of that rate's range. */
  private double change(Slice slice) {
    double change =
        multiplier(slice) * range(DoubleStream.of(grid(slice)).map(at -> value(model, slice, at)));
    return ranges[slice.rate] > 0 ? change / ranges[slice.rate] : 0;
  }

  /** Returns the typical size of what a slice is multiplied by. */
  private double multiplier(Slice slice) {
    return slice.input == Slice.DRIFT ? 1 : model.coverage().inputScales()[slice.input];
  }

  private double[] grid(Slice slice) {
    double[] ends = Centre.extent(model, slice.state);
    return grid(ends[0], ends[1]);
  }

  private double value(Plant plant, Slice slice, double at) {
    double[] state = with(x, slice.state, at);
    return slice.input == Slice.DRIFT
        ? plant.field(state, u)[slice.rate]
        : plant.inputMatrix(state)[slice.rate][slice.input];
  }

  private Plot plot(Slice slice) {
    List<String> states = model.signals().states();
    String rate = "d" + states.get(slice.rate) + "/dt";
    String along = states.get(slice.state);
    String part =
        slice.input != Slice.DRIFT
            ? "g"
            : DoubleStream.of(u).allMatch(value -> value == 0) ? "f" : "f + g u";
    CurvePlot plot =
        new CurvePlot(
            part + " of " + states.get(slice.rate) + " along " + along,
            along,
            slice.input == Slice.DRIFT
                ? rate
                : rate + " per unit of " + model.signals().inputs().get(slice.input));
    double[] grid = grid(slice);

    double[] values = draw(plot, grid, (plant, at) -> value(plant, slice, at));
    plot.spanAtLeast(LEAST_SPAN * ranges[slice.rate] / multiplier(slice));
    boolean[] covered = new boolean[grid.length];
    for (int k = 0; k < grid.length; k++) {
      covered[k] = model.coverage().contains(with(x, slice.state, grid[k]));
    }
    // Each uncovered stretch reaches its neighbours, so that one point alone still shows.
    IntPredicate outside =
        k ->
            !(covered[k]
                && covered[Math.max(0, k - 1)]
                && covered[Math.min(grid.length - 1, k + 1)]);
    plot.line(
        "away from the data",
        1,
        grid,
        IntStream.range(0, grid.length)
            .mapToDouble(k -> outside.test(k) ? values[k] : Double.NaN)
            .toArray());
    return plot;
  }

  /** Returns the curve of each input that does not act in proportion to its value. */
  public List<Plot> inputCurves() {
    double[][] g = model.inputMatrix(x);
    List<Plot> plots = new ArrayList<>();
    for (int input = 0; input < u.length; input++) {
      int j = input;
      int i =
          IntStream.range(0, x.length)
              .boxed()
              .max(
                  Comparator.comparingDouble(
                      row -> ranges[row] > 0 ? Math.abs(g[row][j]) / ranges[row] : 0))
              .orElseThrow();
      ToDoubleBiFunction<Plant, Double> curve =
          (plant, at) ->
              u[j] + (plant.field(x, with(u, j, at))[i] - plant.field(x, u)[i]) / g[i][j];
      double[] grid = grid(centre.least(j), centre.greatest(j));
      // The paper's methods have no curves, but their fields carry rounding well above the last
      // digit.
      double bend = range(DoubleStream.of(grid).map(at -> curve.applyAsDouble(model, at) - at));
      if (g[i][j] != 0 && bend > 1e-3 * range(DoubleStream.of(grid))) {
        String name = model.signals().inputs().get(j);
        CurvePlot plot = new CurvePlot("input curve of " + name, name, "effective " + name);
        draw(plot, grid, curve);
        plots.add(plot);
      }
    }
    return plots;
  }

  /** Draws a function of the model over its band, and returns its values. */
  private double[] draw(CurvePlot plot, double[] grid, ToDoubleBiFunction<Plant, Double> function) {
    if (hasBands()) {
      List<double[]> sorted =
          DoubleStream.of(grid)
              .mapToObj(
                  at ->
                      draws.stream()
                          .mapToDouble(draw -> function.applyAsDouble(draw, at))
                          .sorted()
                          .toArray())
              .toList();
      int edge = (int) Math.round((1 - SHARE) / 2 * (DRAWS + 1)) - 1;
      plot.area(
          BAND,
          0,
          grid,
          sorted.stream().mapToDouble(values -> values[edge]).toArray(),
          sorted.stream().mapToDouble(values -> values[values.length - 1 - edge]).toArray());
    }
    double[] values = DoubleStream.of(grid).map(at -> function.applyAsDouble(model, at)).toArray();
    plot.line("model", 0, grid, values);
    return values;
  }

  private static double[] grid(double from, double to) {
    return IntStream.range(0, POINTS)
        .mapToDouble(k -> from + (to - from) * k / (POINTS - 1))
        .toArray();
  }

  private static double range(DoubleStream values) {
    DoubleSummaryStatistics all = values.summaryStatistics();
    return all.getMax() - all.getMin();
  }

  static double[] with(double[] values, int i, double value) {
    double[] result = values.clone();
    result[i] = value;
    return result;
  }
}
