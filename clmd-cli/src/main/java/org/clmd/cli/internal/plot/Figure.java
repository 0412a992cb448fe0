package org.clmd.cli.internal.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGraphics2D;
import org.clmd.api.InvalidInputException;
import org.clmd.io.internal.door.AtomicFile;

/** Plots in a grid, as PNG or SVG. */
public record Figure(List<Plot> plots, int columns) {
  private static final int WIDTH = 560;
  private static final int HEIGHT = 360;
  private static final int MAX_PLOTS = 48;
  private static final double PIXELS = 1.5;

  /** Lays out up to 48 plots in two columns. */
  public Figure(List<Plot> plots) {
    this(plots.subList(0, Math.min(MAX_PLOTS, plots.size())), Math.min(2, plots.size()));
  }

  /** Fails early for a path that a figure cannot be written to. */
  public static void requireWritable(Path path) {
    if (!hasEnding(path, ".png") && !hasEnding(path, ".svg")) {
      throw new InvalidInputException(
          "cannot draw " + path + "; give a name that ends in .png or .svg");
    }
    AtomicFile.requireWritable(path);
  }

  private static boolean hasEnding(Path path, String ending) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(ending);
  }

  public void write(Path path) {
    byte[] bytes = hasEnding(path, ".svg") ? draw(this::writeSvg) : png();
    AtomicFile.write(path, out -> out.write(bytes));
  }

  public byte[] png() {
    return draw(this::writePng);
  }

  private static byte[] draw(AtomicFile.Content painter) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      new Font(Font.SANS_SERIF, Font.PLAIN, 1).getNumGlyphs();
    } catch (LinkageError | InternalError | RuntimeException e) {
      throw new InvalidInputException(
          "cannot draw, because Java finds no fonts; install fontconfig and a font such as DejaVu",
          e);
    }
    try {
      painter.writeTo(bytes);
    } catch (IOException e) {
      throw new InvalidInputException("cannot draw: " + AtomicFile.reason(e), e);
    }
    return bytes.toByteArray();
  }

  private Dimension size() {
    return new Dimension(WIDTH * columns, HEIGHT * ((plots.size() + columns - 1) / columns));
  }

  private void writePng(OutputStream out) throws IOException {
    BufferedImage image =
        new BufferedImage(
            (int) (PIXELS * size().width),
            (int) (PIXELS * size().height),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.scale(PIXELS, PIXELS);
    paint(graphics);
    ImageIO.setUseCache(false);
    ImageIO.write(image, "png", out);
  }

  private void writeSvg(OutputStream out) throws IOException {
    try {
      SVGGraphics2D graphics =
          new SVGGraphics2D(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
      graphics.setSVGCanvasSize(size());
      paint(graphics);
      graphics.stream(new OutputStreamWriter(out, UTF_8), true);
    } catch (ParserConfigurationException e) {
      throw new IOException(e);
    }
  }

  private void paint(Graphics2D graphics) {
    graphics.setColor(Color.WHITE);
    graphics.fill(new Rectangle(size()));
    for (int i = 0; i < plots.size(); i++) {
      Graphics2D cell =
          (Graphics2D) graphics.create(i % columns * WIDTH, i / columns * HEIGHT, WIDTH, HEIGHT);
      plots.get(i).chart(WIDTH, HEIGHT).paint(cell, WIDTH, HEIGHT);
    }
  }
}
