package org.clmd.cli.internal.plot;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Values that are not negative, on a fine grid in x1 and x2, in bands of colour. */
public final class HeatMap implements Plot {
  private static final int[] RAMP = {
    0xFFF7E6, 0xFEE3A6, 0xFDC55E, 0xF59B2A, 0xD9690F, 0xA84206, 0x6B2000
  };

  private final String title;
  private final List<double[]> points;
  private final double[] values;

  public HeatMap(String title, List<double[]> points, double[] values) {
    this.title = title;
    this.points = points;
    this.values = values;
  }

  @Override
  public String description() {
    return title;
  }

  @Override
  public Chart<?, ?> chart(int width, int height) {
    XYChart chart = new XYChart(width, height);
    Style.apply(chart, title, "x1", "x2");
    chart
        .getStyler()
        .setDefaultSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
        .setMarkerSize((int) (width / Math.sqrt(points.size())));
    double band = Arrays.stream(values).max().orElseThrow() / RAMP.length;
    Map<Integer, List<Integer>> bands =
        IntStream.range(0, values.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    k -> Math.min(RAMP.length - 1, (int) (values[k] / band)),
                    TreeMap::new,
                    Collectors.toList()));
    bands.forEach(
        (level, members) ->
            chart
                .addSeries(
                    "up to " + Style.tick((level + 1) * band, 2),
                    members.stream().mapToDouble(k -> points.get(k)[0]).toArray(),
                    members.stream().mapToDouble(k -> points.get(k)[1]).toArray())
                .setMarker(SeriesMarkers.SQUARE)
                .setMarkerColor(new Color(RAMP[level])));
    return chart;
  }
}
