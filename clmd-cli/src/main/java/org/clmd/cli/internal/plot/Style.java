package org.clmd.cli.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.AxesChartStyler;

/** The look that all charts share. */
final class Style {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000
  };

  private static final int MAX_LABEL = 48;

  private Style() {}

  static Color colour(int index) {
    return new Color(index == CurvePlot.GREY ? 0xC8C8C8 : COLOURS[index % COLOURS.length]);
  }

  static Color pale(int index) {
    return new Color((colour(index).getRGB() >> 1 & 0x7F7F7F) + 0x808080);
  }

  static Color shade(int index) {
    return new Color((colour(index).getRGB() & 0xFFFFFF) | 0x40000000, true);
  }

  static void apply(Chart<? extends AxesChartStyler, ?> chart, String title, String x, String y) {
    chart.setTitle(label(title));
    chart.setXAxisTitle(label(x));
    chart.setYAxisTitle(label(y));
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    chart
        .getStyler()
        .setAxisTitleFont(font)
        .setAxisTickLabelsFont(font.deriveFont(11f))
        .setPlotGridLinesColor(new Color(0xE8E8E8))
        .setPlotGridLinesStroke(new BasicStroke(1))
        .setLocale(Locale.ROOT);
    chart
        .getStyler()
        .setChartBackgroundColor(Color.WHITE)
        .setChartTitleFont(font.deriveFont(Font.BOLD, 13f))
        .setLegendFont(font.deriveFont(11f))
        .setLegendBorderColor(Color.WHITE)
        .setLegendPadding(8);
  }

  static String label(String text) {
    String plain = text.replaceAll("\\p{Cc}", " ");
    return plain.isBlank()
        ? " "
        : plain.length() > MAX_LABEL ? plain.substring(0, MAX_LABEL - 3) + "..." : plain;
  }

  /** Writes a tick in few digits, at any size. */
  static String tick(double value, int digits) {
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(rounded.doubleValue());
    int exponent = rounded.precision() - rounded.scale() - 1;
    return size == 0 || (size >= 1e-3 && size < 1e6)
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }
}
