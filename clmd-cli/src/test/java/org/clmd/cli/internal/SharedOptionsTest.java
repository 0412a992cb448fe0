package org.clmd.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedOptionsTest {
  private static final String LOG = "src/test/released/format-1/log.csv";
  private static final String COLUMNS = "--group run --state angle,speed --input torque";

  @TempDir Path folder;

  @Test
  void aKernelsOwnParametersAreNeverReadAsWidths() {
    Path model = folder.resolve("plant.clmd");
    String fit = "fit " + LOG + " " + COLUMNS + " --method scldmd --ridge 1e-3 --control-kernel";
    assertThat(Run.of(fit, "matern:4,2 -o", model).err())
        .startsWith("error: ")
        .contains("1.5", "';'");
    assertThat(model).doesNotExist();
    Run.ok(fit, "matern:4;matern:2 -o", model);
    Run.ok(fit, "gaussian:4,2 -o", model);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "validate @auto.clmd @log.csv",
        "analyze @auto.clmd --feedback -angle-speed",
        "spectrum @cldmd.clmd --feedback -angle-speed",
        "spectrum @scldmd.clmd --feedback -angle-speed",
        "update @auto.clmd @log.csv -o /dev/null",
        "fit @log.csv --group run --state angle --input torque --second-order -o /dev/null"
      })
  void oneThreadStartsNoOther(String command) {
    long[] started = new long[2];
    // The first round also starts whatever threads the JVM starts once.
    for (int round = 0; round < 2; round++) {
      started[0] = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
      Run.ok(command.replace("@", "src/test/released/format-1/"), "--threads 1");
      started[1] = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
    }
    assertThat(started[1]).isEqualTo(started[0]);
    assertThat(System.getProperty("clmd.threads")).isNull();
  }
}
