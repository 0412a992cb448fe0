package org.clmd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.clmd.api.Signals;
import org.clmd.api.Trajectory;
import org.clmd.core.control.Band;
import org.clmd.core.model.ControlLaw;
import org.clmd.core.model.KnownPlant;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.clmd.kernels.Kernels;
import org.junit.jupiter.api.Test;

class BandTest {
  private static final KnownPlant LAG =
      KnownPlant.of(Signals.of(1, 1), (x, u, d) -> d[0] = u[0] - x[0]);

  /** Returns the share of a fresh, exact run that the band holds, and the band's mean width. */
  private static double[] coverage(Plant truth, int rows) {
    Model model = Clmd.auto().rank(0).fit(KnownPlants.log(truth, new double[1], rows, 0.2, 0.01));
    Trajectory run = KnownPlants.log(truth, new double[1], 200, 0.2, 0).get(0);
    ControlLaw input = ControlLaw.recorded(run, true);
    Band band =
        Band.of(model, 0.9, plant -> plant.closeLoop(input).predict(run.state(0), run.times()));
    return new double[] {
      IntStream.range(1, 200)
          .mapToDouble(
              k ->
                  band.lower(k)[0] <= run.state(k, 0) && run.state(k, 0) <= band.upper(k)[0]
                      ? 1
                      : 0)
          .average()
          .orElseThrow(),
      IntStream.range(1, 200)
          .mapToDouble(k -> band.upper(k)[0] - band.lower(k)[0])
          .average()
          .orElseThrow()
    };
  }

  @Test
  void aTrueStructureGetsABandNarrowerThanTheNoiseThatHoldsTheTruth() {
    double[] found = coverage(LAG, 1500);
    assertThat(found[0]).isGreaterThan(0.8);
    assertThat(found[1]).isLessThan(0.01);
  }

  @Test
  void aModelThatMissesAClippedInputWidensItsBandToMatch() {
    Plant clipped =
        Plant.of(LAG.signals(), (x, u, d) -> d[0] = Math.max(-1, Math.min(1, u[0])) - x[0]);
    assertThat(coverage(clipped, 1500)[0]).isBetween(0.7, 0.99);
  }

  @Test
  void aMethodWithNoMeasureOfItsDoubtIsRefusedByName() {
    Model paper = Clmd.scldmd().rangeKernel(Kernels.gaussian(2)).fit(Fixtures.runs(LAG, 10, 1));
    assertThatThrownBy(
            () ->
                Band.of(
                    paper,
                    0.9,
                    plant -> plant.closeLoop(Fixtures.DAMPING).predict(new double[1], 1, 1)))
        .hasMessageContaining("scldmd");
  }
}
