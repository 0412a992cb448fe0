package org.clmd.nd4j.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Pointer;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Matrix;
import org.clmd.api.Plugins;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.api.VectorKernel;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.PaperEstimator;
import org.clmd.core.model.GramMatrix;
import org.clmd.core.model.ScldmdModel;
import org.clmd.kernels.Kernels;
import org.clmd.testkit.BackendContract;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;

class NativeBackendsTest {
  @Nested
  class OnNd4j extends BackendContract {
    @Override
    protected LinearAlgebraBackend backend() {
      return Plugins.backend("nd4j");
    }
  }

  @Nested
  class Mixed extends BackendContract {
    @Override
    protected LinearAlgebraBackend backend() {
      return Plugins.backend("lapack");
    }
  }

  private static Trajectories runs(int count, int length) {
    Random random = new Random(1);
    return Trajectories.of(
        Stream.generate(
                () ->
                    Trajectory.of(
                        "",
                        IntStream.range(0, length).asDoubleStream().toArray(),
                        Matrix.wrap(length, 2, random.doubles(2L * length, -1, 1).toArray()),
                        Matrix.wrap(length, 1, random.doubles(length).toArray())))
            .limit(count)
            .toList());
  }

  @Test
  void theBackendsAgreeOnGramMatricesOfSeveralTiles() {
    Trajectories data = runs(50, 47);
    VectorKernel general =
        (x, y, value) -> Arrays.setAll(value.data(), k -> k % 3 == 0 ? 1 + x[k / 3] * y[k / 3] : 0);
    for (PaperEstimator<ScldmdModel> estimator :
        List.of(
            Clmd.scldmd().rangeKernel(Kernels.exponential(5)),
            Clmd.scldmd().rangeKernel(Kernels.matern(1, 0.5)).controlKernel(general))) {
      ScldmdModel java = estimator.backend("java").fit(data);
      ScldmdModel nd4j = estimator.backend("nd4j").fit(data);
      assertClose(nd4j.rangeGram(), java.rangeGram());
      assertClose(nd4j.controlGram(), java.controlGram());
    }
  }

  private static void assertClose(GramMatrix actual, GramMatrix expected) {
    double[] values = Matrix.of(expected.toArray()).data();
    assertThat(Matrix.of(actual.toArray()).data())
        .containsExactly(values, within(1e-12 * Arrays.stream(values).max().orElseThrow()));
  }

  @Test
  void fitsFreeTheirTilesAndLeaveTheDefaultTypeAlone() {
    Estimator<?> estimator =
        Clmd.scldmd().rangeKernel(Kernels.gaussian(1)).ridge(1e-6).backend("nd4j");
    Trajectories data = runs(20, 25);
    for (int i = 0; i < 20; i++) {
      estimator.fit(data);
    }
    long before = residentBeyondHeap();
    for (int i = 0; i < 100; i++) {
      estimator.fit(data);
    }
    // The tiles of these fits come to over 1 GB.
    assertThat(residentBeyondHeap() - before).isLessThan(100 << 20);
    assertThat(Nd4j.defaultFloatingPointType()).isEqualTo(DataType.FLOAT);
  }

  /** The tests' heap is fixed and touched at the start, so only native memory can grow. */
  private static long residentBeyondHeap() {
    return Pointer.physicalBytes() - Runtime.getRuntime().totalMemory();
  }

  /** Lists the backends, as a JVM with no natives sees them. */
  static final class Lister {
    private Lister() {}

    public static void main(String[] args) {
      Plugins.list().forEach(System.out::println);
    }
  }

  @Test
  void missingNativesGiveOneMessageAndLeaveJavaWorking() throws Exception {
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(jar -> !jar.matches(".*-(linux|macosx|windows)-[^/]*\\.jar"))
            .collect(Collectors.joining(File.pathSeparator));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                path,
                Lister.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).isZero();
    assertThat(output)
        .contains(
            "name=java, available=true", "the backend 'nd4j' cannot load its native libraries")
        .doesNotContain("\tat ");
  }
}
