package org.clmd.cli.internal.plot;

import java.util.List;
import java.util.Map;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.Styler;

/** One bar for each item, stacked from named parts that are not negative. */
public final class BarPlot implements Plot {
  /** As much text as fits side by side under a chart. */
  private static final int LEVEL_CHARACTERS = 64;

  private final String title;
  private final List<String> items;
  private final String yLabel;
  private final Map<String, List<Double>> parts;

  public BarPlot(String title, List<String> items, String yLabel, Map<String, List<Double>> parts) {
    this.title = title;
    this.items = items;
    this.yLabel = yLabel;
    this.parts = parts;
  }

  @Override
  public String description() {
    return title + ": " + yLabel + " for " + String.join(", ", items);
  }

  @Override
  public Chart<?, ?> chart(int width, int height) {
    CategoryChart chart = new CategoryChart(width, height);
    Style.apply(chart, title, "", yLabel);
    chart
        .getStyler()
        .setStacked(true)
        .setAvailableSpaceFill(0.6)
        .setXAxisLabelRotation(
            items.size() * items.stream().mapToInt(String::length).max().orElse(0)
                    > LEVEL_CHARACTERS
                ? 45
                : 0)
        .setYAxisMin(0.0)
        .setLegendVisible(parts.size() > 1)
        .setLegendPosition(Styler.LegendPosition.OutsideS)
        .setLegendLayout(Styler.LegendLayout.Horizontal);
    chart.getStyler().setyAxisTickLabelsFormattingFunction(value -> Style.tick(value, 6));
    parts.forEach(
        (name, heights) ->
            chart
                .addSeries(Style.label(name), items.stream().map(Style::label).toList(), heights)
                .setFillColor(Style.colour(chart.getSeriesMap().size() - 1)));
    return chart;
  }
}
