package org.clmd.cli.internal.plot;

import java.awt.BasicStroke;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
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
  private final DoubleSummaryStatistics xRange = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics yRange = new DoubleSummaryStatistics();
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

  public void points(String name, int colour, Marker marker, double[] x, double[] y) {
    add(
        name,
        colour,
        x,
        y,
        series ->
            series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter).setMarker(marker));
  }

  public void logarithmic(boolean x, boolean y) {
    parts.add(chart -> chart.getStyler().setXAxisLogarithmic(x).setYAxisLogarithmic(y));
  }

  private void add(String name, int colour, double[] x, double[] y, Consumer<XYSeries> style) {
    if (Arrays.stream(y).noneMatch(Double::isFinite)) {
      return;
    }
    int[] kept = outline(y);
    Arrays.stream(x).filter(Double::isFinite).forEach(xRange);
    Arrays.stream(y).filter(Double::isFinite).forEach(yRange);
    named += name.isEmpty() ? 0 : 1;
    parts.add(
        chart -> {
          XYSeries series =
              chart.addSeries(
                  "series " + chart.getSeriesMap().size(),
                  Arrays.stream(kept).mapToDouble(k -> x[k] / unit(xRange)).toArray(),
                  Arrays.stream(kept).mapToDouble(k -> y[k] / unit(yRange)).toArray());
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
    if (xRange.getCount() > 0) {
      // XChart puts its ticks on evenly spaced samples; one unseen point between them gives round
      // ones.
      chart
          .addSeries("unseen", between(xRange), between(yRange))
          .setMarker(SeriesMarkers.NONE)
          .setShowInLegend(false);
    }
    styler.setxAxisTickLabelsFormattingFunction(ticks(xRange, styler.isXAxisLogarithmic()));
    styler.setyAxisTickLabelsFormattingFunction(ticks(yRange, styler.isYAxisLogarithmic()));
    return chart;
  }

  private static double[] between(DoubleSummaryStatistics range) {
    return new double[] {
      (range.getMin() + (range.getMax() - range.getMin()) / Math.PI) / unit(range)
    };
  }

  /** XChart's ticks fail on tiny ranges, so it is given values in this power of ten. */
  private static double unit(DoubleSummaryStatistics range) {
    double span = range.getMax() - range.getMin();
    return span > 1e-300 ? Math.pow(10, Math.floor(Math.log10(span))) : 1;
  }

  private static Function<Double, String> ticks(
      DoubleSummaryStatistics range, boolean logarithmic) {
    return value ->
        Style.tick(!logarithmic && Math.abs(value) < 1e-9 ? 0 : value * unit(range), 10);
  }
}
