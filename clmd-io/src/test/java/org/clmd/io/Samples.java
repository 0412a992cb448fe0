package org.clmd.io;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.clmd.api.Trajectories;
import org.clmd.core.Clmd;
import org.clmd.core.model.Model;
import org.clmd.kernels.Kernels;
import org.clmd.kernels.VectorKernels;
import org.dhatim.fastexcel.Workbook;

/** Small data and models that the tests share. */
final class Samples {
  static final Path REFERENCE =
      Path.of("../data/reference/duffing-exponential-ridge/trajectories.csv");
  static final Trajectories DATA = DataReader.of().read(REFERENCE);

  private Samples() {}

  static String flat(Trajectories data) {
    return data.list().stream()
        .map(
            run ->
                IntStream.range(0, run.size())
                    .mapToObj(
                        k ->
                            run.time(k)
                                + Arrays.toString(run.state(k))
                                + Arrays.toString(run.input(k)))
                    .toList())
        .toList()
        .toString();
  }

  static Trajectories read(DataReader reader, byte[] bytes) {
    return reader.read(new ByteArrayInputStream(bytes), "log");
  }

  static Trajectories read(DataReader reader, String text) {
    return read(reader, text.getBytes(StandardCharsets.UTF_8));
  }

  static List<Model> models(Trajectories data) {
    return List.of(
        Clmd.auto().rank(12).ridge(1e-4).fit(data),
        Clmd.scldmd()
            .rangeKernel(Kernels.exponential(5))
            .controlKernel(Kernels.gaussian(3), Kernels.matern(4, 2.5))
            .ridge(1e-3)
            .fit(data),
        Clmd.cldmd()
            .rangeKernel(Kernels.gaussian(1))
            .controlKernel(
                VectorKernels.separable(new double[][] {{2, 1}, {1, 1}}, Kernels.polynomial(3, 4)))
            .cutoff(1e-5)
            .fit(data));
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (OutputStream zip = new GZIPOutputStream(out)) {
      zip.write(bytes);
    }
    return out.toByteArray();
  }

  static byte[] workbook(String csv) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", "1.0")) {
      book.newWorksheet("Notes").value(0, 0, "Rig 4");
      var sheet = book.newWorksheet("Data");
      List<String> lines = csv.lines().toList();
      for (int r = 0; r < lines.size(); r++) {
        String[] cells = lines.get(r).split(",", -1);
        for (int c = 0; c < cells.length; c++) {
          if (r == 0) {
            sheet.value(r + 2, c + 1, cells[c]);
          } else if (cells[c].contains("T")) {
            sheet.value(r + 2, c + 1, LocalDateTime.parse(cells[c]));
            sheet.style(r + 2, c + 1).format("yyyy-mm-dd hh:mm:ss.000").set();
          } else {
            sheet.value(r + 2, c + 1, Double.valueOf(cells[c]));
          }
        }
      }
    }
    return out.toByteArray();
  }
}
