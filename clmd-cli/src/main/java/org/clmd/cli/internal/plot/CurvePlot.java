package org.clmd.cli.internal.plot;

import java.awt.BasicStroke;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Lines and points on two axes. A NaN breaks a line, and a curve with no name stays out of the
 * legend.
 */
public final class CurvePlot implements Plot {
  /** The colour of a background. */
  public static final int GREY = -1;

  private static final int MAX_POINTS = 4000;

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Consumer<XYChart>> parts = new ArrayList<>();
  private final Axis across = new Axis();
  private final Axis up = new Axis();
  private int named;

  public CurvePlot(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  public void line(String name, int colour, double[] x, double[] y) {
    add(
        name,
        colour,
        x,
        y,
        series ->
            series.setLineStyle(
                new BasicStroke(1.3f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND)));
  }

  /** Adds a wide, pale line, for a reference that others are drawn over. */
  public void band(String name, int colour, double[] x, double[] y) {
    add(
        name,
        colour,
        x,
        y,
        series ->
            series
                .setLineStyle(new BasicStroke(4, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND))
                .setLineColor(Style.pale(colour)));
  }

  /** Shades between two curves. Add it before the lines that are to lie over it. */
  public void area(String name, int colour, double[] x, double[] low, double[] high) {
    int[] kept =
        IntStream.concat(IntStream.of(outline(low)), IntStream.of(outline(high)))
            .sorted()
            .distinct()
            .toArray();
    IntUnaryOperator round = k -> kept[Math.min(k, 2 * kept.length - 1 - k)];
    add(
        name,
        colour,
        IntStream.range(0, 2 * kept.length).mapToDouble(k -> x[round.applyAsInt(k)]).toArray(),
        IntStream.range(0, 2 * kept.length)
            .mapToDouble(k -> (k < kept.length ? low : high)[round.applyAsInt(k)])
            .toArray(),
        series ->
            series
                .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
                .setLineColor(Style.shade(colour))
                .setFillColor(Style.shade(colour)));
  }

  public void points(String name, int colour, Marker marker, double[] x, double[] y) {
    add(
        name,
        colour,
        x,
        y,
        series ->
            series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter).setMarker(marker));
  }

  /** Widens the vertical axis to at least this, so that a trifle does not look like a swing. */
  public void spanAtLeast(double span) {
    double middle = (up.range.getMin() + up.range.getMax()) / 2;
    if (up.range.getCount() > 0 && up.range.getMax() - up.range.getMin() < span) {
      double x = across.range.getMin();
      add(
          "",
          GREY,
          new double[] {x, x},
          new double[] {middle - span / 2, middle + span / 2},
          series -> series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter));
    }
  }

  public void logarithmic(boolean x, boolean y) {
    across.logarithmic = x;
    up.logarithmic = y;
  }

  private void add(String name, int colour, double[] x, double[] y, Consumer<XYSeries> style) {
    if (Arrays.stream(y).noneMatch(Double::isFinite)) {
      return;
    }
    int[] kept = outline(y);
    Arrays.stream(x).filter(Double::isFinite).forEach(across.range);
    Arrays.stream(y).filter(Double::isFinite).forEach(up.range);
    named += name.isEmpty() ? 0 : 1;
    parts.add(
        chart -> {
          XYSeries series =
              chart.addSeries(
                  "series " + chart.getSeriesMap().size(),
                  Arrays.stream(kept).mapToDouble(k -> x[k] / across.unit()).toArray(),
                  Arrays.stream(kept).mapToDouble(k -> y[k] / up.unit()).toArray());
          series
              .setMarker(SeriesMarkers.NONE)
              .setMarkerColor(Style.colour(colour))
              .setLineColor(Style.colour(colour))
              .setLabel(Style.label(name))
              .setShowInLegend(!name.isEmpty());
          style.accept(series);
        });
  }

  /** Thins a long curve to the extremes and breaks of each short stretch, which look the same. */
  private static int[] outline(double[] y) {
    int stretch = y.length / MAX_POINTS + 1;
    return IntStream.iterate(0, from -> from < y.length, from -> from + stretch)
        .flatMap(
            from -> {
              List<Integer> sorted =
                  IntStream.range(from, Math.min(y.length, from + stretch))
                      .boxed()
                      .sorted(Comparator.comparingDouble(k -> y[k]))
                      .toList();
              return IntStream.of(sorted.get(0), sorted.get(sorted.size() - 1)).sorted().distinct();
            })
        .toArray();
  }

  @Override
  public String description() {
    return title + ": " + yLabel + " against " + xLabel;
  }

  @Override
  public Chart<?, ?> chart(int width, int height) {
    XYChart chart = new XYChart(width, height);
    Style.apply(chart, title, xLabel, yLabel);
    XYStyler styler = chart.getStyler();
    styler
        .setMarkerSize(7)
        .setLegendVisible(named > 0)
        .setLegendPosition(
            named > 4 ? Styler.LegendPosition.OutsideE : Styler.LegendPosition.OutsideS)
        .setLegendLayout(named > 4 ? Styler.LegendLayout.Vertical : Styler.LegendLayout.Horizontal);
    parts.forEach(part -> part.accept(chart));
    if (across.range.getCount() > 0) {
      // XChart puts its ticks on evenly spaced samples; one unseen point between them gives round
      // ones.
      chart
          .addSeries("unseen", across.between(), up.between())
          .setMarker(SeriesMarkers.NONE)
          .setShowInLegend(false);
    }
    if (up.isFlat()) {
      styler.setYAxisMin(up.between()[0] - 0.1).setYAxisMax(up.between()[0] + 0.1);
    }
    styler
        .setXAxisLogarithmic(across.logarithmic)
        .setYAxisLogarithmic(up.logarithmic)
        .setXAxisLogarithmicDecadeOnly(across.spansDecades())
        // Level labels would touch at the end of each decade.
        .setXAxisLabelRotation(across.logarithmic && !across.spansDecades() ? 90 : 0);
    // With labels of our own, XChart would lay linear ticks on a logarithmic axis.
    styler.setxAxisTickLabelsFormattingFunction(across.logarithmic ? null : across::label);
    styler.setyAxisTickLabelsFormattingFunction(up.logarithmic ? null : up::label);
    return chart;
  }

  private static final class Axis {
    final DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    boolean logarithmic;

    /** Returns whether the values differ by rounding alone, which must not look like a swing. */
    boolean isFlat() {
      return !logarithmic
          && range.getCount() > 0
          && range.getMax() - range.getMin() < 1e-9 * Math.abs(range.getMax());
    }

    /** Returns whether a logarithmic axis is too long for ticks between its powers of ten. */
    boolean spansDecades() {
      return logarithmic && range.getMax() > 300 * range.getMin();
    }

    double[] between() {
      return new double[] {(range.getMin() + (range.getMax() - range.getMin()) / Math.PI) / unit()};
    }

    /** XChart's ticks fail on tiny ranges, so it is given values in this power of ten. */
    double unit() {
      double span = isFlat() ? Math.abs(range.getMax()) : range.getMax() - range.getMin();
      return span > 1e-300 && !logarithmic ? Math.pow(10, Math.floor(Math.log10(span))) : 1;
    }

    String label(double value) {
      return Style.tick(Math.abs(value) < 1e-9 ? 0 : value * unit(), 10);
    }
  }
}
