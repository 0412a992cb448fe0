package org.clmd.cli.internal.plot;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.Styler;

/** One bar for each numbered item, stacked from named parts that are not negative. */
public final class BarPlot implements Plot {
  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final Map<String, List<Double>> parts;

  public BarPlot(String title, String xLabel, String yLabel, Map<String, List<Double>> parts) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.parts = parts;
  }

  @Override
  public String description() {
    return title + ": " + yLabel + " for each " + xLabel;
  }

  @Override
  public Chart<?, ?> chart(int width, int height) {
    CategoryChart chart = new CategoryChart(width, height);
    Style.apply(chart, title, xLabel, yLabel);
    chart
        .getStyler()
        .setStacked(true)
        .setAvailableSpaceFill(0.6)
        .setYAxisMin(0.0)
        .setLegendVisible(parts.size() > 1)
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendLayout(Styler.LegendLayout.Horizontal);
    parts.forEach(
        (name, heights) ->
            chart
                .addSeries(
                    Style.label(name),
                    IntStream.rangeClosed(1, heights.size()).mapToObj(Integer::toString).toList(),
                    heights)
                .setFillColor(Style.colour(chart.getSeriesMap().size() - 1)));
    return chart;
  }
}
