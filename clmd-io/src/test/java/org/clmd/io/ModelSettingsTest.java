package org.clmd.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.clmd.io.Samples.DATA;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.clmd.api.DelegatingBackend;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.VectorKernel;
import org.clmd.core.Clmd;
import org.clmd.core.Estimator;
import org.clmd.core.control.Analysis;
import org.clmd.core.control.Validator;
import org.clmd.core.internal.door.Models;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.Feedback;
import org.clmd.core.model.Model;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelSettingsTest {
  private static final Feedback LAW = Feedback.linear(new double[] {-2, -2});

  @TempDir Path folder;

  private static long threadsStartedBy(Model model) {
    long before = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
    Validator.of(model).validate(DATA);
    Analysis.of(model, LAW).equilibria();
    if (model instanceof AutoModel auto) {
      auto.update(DATA).spectrum(LAW).eigenvalues();
    } else if (model instanceof CldmdModel cldmd) {
      cldmd.spectrum(LAW).eigenvalues();
    }
    return ManagementFactory.getThreadMXBean().getTotalStartedThreadCount() - before;
  }

  @Test
  void theLimitOnThreadsOutlastsTheFitAndComesWithALoadedModel() {
    Path file = folder.resolve("plant.clmd");
    for (Estimator<?> estimator :
        List.of(
            Clmd.auto().rank(4).ridge(1e-4),
            Clmd.cldmd().rangeKernel(Kernels.gaussian(5)).ridge(1e-3))) {
      Model model = estimator.threads(1).fit(DATA);
      ModelFile.save(model, file);
      assertThat(threadsStartedBy(ModelFile.load(file, Plugins.backend(), 2))).isPositive();
      assertThat(threadsStartedBy(ModelFile.load(file, Plugins.backend(), 1))).isZero();
      assertThat(threadsStartedBy(model)).isZero();
    }
  }

  @Test
  void aModelGivesItsSettingsAsValues() {
    LinearAlgebraBackend backend = new DelegatingBackend(Plugins.backend("java")) {};
    VectorKernel code =
        (x, y, value) -> Arrays.setAll(value.data(), k -> k % 3 == 0 ? 1 + x[0] * y[0] : 0);
    Kernel range = Kernels.gaussian(5);
    Model model =
        Clmd.scldmd()
            .rangeKernel(range)
            .controlKernel(code)
            .ridge(1e-3)
            .backend(backend)
            .threads(3)
            .fit(DATA);
    assertThat(Models.settings(model))
        .isEqualTo(
            new Models.Settings(
                "scldmd", Models.version(), List.of(range), Optional.of(code), backend, 3));
    assertThatThrownBy(() -> Export.C.source(model))
        .hasMessageContaining("a vector kernel needs terms()");
  }
}
