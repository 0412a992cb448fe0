package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.clmd.io.Samples.DATA;
import static org.clmd.io.Samples.REFERENCE;
import static org.clmd.io.Samples.models;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.clmd.api.Kernel;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.Spec;
import org.clmd.api.Trajectories;
import org.clmd.core.Clmd;
import org.clmd.core.model.Model;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExportTest {
  private static final Signals ODD =
      Signals.of(List.of("a*/ \"b\"\n\\", "%{ coding: ??/ θ"), List.of("'); exit(1) #\\"));
  private static final double[] X = {0.7, -1.2};

  @TempDir Path folder;

  private static List<Model> subjects() {
    Trajectories free = DataReader.of().inputs().read(REFERENCE);
    return Stream.concat(
            models(Trajectories.of(ODD, DATA.list())).stream(),
            Stream.of(
                Clmd.auto().rank(0).fit(free),
                Clmd.scldmd()
                    .rangeKernel(
                        Plugins.kernel(
                            "2*gaussian:1[2/0.5]*polynomial:4,2+matern:3,1.5[2,1/2]+linear:1[1/3]"))
                    .ridge(1e-2)
                    .fit(DATA),
                Clmd.scldmd().rangeKernel(Kernels.exponential(5)).ridge(1e-2).fit(free)))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Export.class)
  void theCodeMatchesJava(Export language) throws Exception {
    for (Model model : subjects()) {
      Toolchain tools = new Toolchain(language, folder);
      double[] u = Arrays.copyOf(new double[] {0.4}, model.signals().inputCount());
      assertThat(tools.numbers(model, tools.field(X, u)))
          .containsExactly(model.field(X, u), within(1e-9));
    }
  }

  @Test
  void aKernelThatIsCodeIsRefusedByName() {
    Kernel opaque =
        new Kernel() {
          @Override
          public double value(double[] x, double[] y) {
            return Math.cos(x[0] - y[0]);
          }

          @Override
          public Optional<Spec> spec() {
            return Optional.of(Spec.of("cosine", 1));
          }
        };
    assertThatThrownBy(() -> Export.C.source(Clmd.scldmd().rangeKernel(opaque).fit(DATA)))
        .hasMessageContaining("cosine:1 cannot be exported");
  }
}
