package org.clmd.examples.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.model.ControlLaw;
import org.clmd.io.DataReader;
import org.junit.jupiter.api.Test;

class ExperimentTest {
  private static final Trajectories ARM = DataReader.of().read(Path.of("../data/two-link.csv"));

  @Test
  void theArmFollowsTheIndependentlyRecordedRuns() {
    Trajectory run = ARM.get(7);
    double[] end =
        Plants.TWO_LINK
            .closeLoop(ControlLaw.recorded(run, false))
            .predict(run.state(0), run.times())
            .finalState();
    assertThat(end).containsExactly(run.state(run.size() - 1), within(1e-5));
  }

  @Test
  void theArmsPathErrorsAreTheBaselinesAndAutoBeatsThem() {
    Experiment experiment = Experiment.twoLink();
    double[] errors =
        experiment.methods().stream()
            .mapToDouble(method -> experiment.pathError(experiment.path(method.fit(ARM))))
            .toArray();
    assertThat(errors[0]).isCloseTo(0.062, within(0.001));
    assertThat(errors[1]).isCloseTo(0.15, within(0.005));
    assertThat(errors[2]).isLessThan(0.015);
  }
}
