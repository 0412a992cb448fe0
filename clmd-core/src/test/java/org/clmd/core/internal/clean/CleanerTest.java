package org.clmd.core.internal.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Dense;
import org.junit.jupiter.api.Test;

class CleanerTest {
  private static final int ROWS = 1500;

  private final Random random = new Random(1);
  private final double[] steps = steps(40);

  /** An input that takes a new level in [0, 5] at random, on average every so many rows. */
  private double[] steps(int dwell) {
    double[] u = new double[ROWS];
    for (int k = 0; k < ROWS; k++) {
      u[k] = k == 0 || random.nextInt(dwell) == 0 ? 5 * random.nextDouble() : u[k - 1];
    }
    return u;
  }

  /** The exact samples of dx/dt = (2u − x)/τ, with noise. */
  private double[] lag(double[] u, double tau, double noise) {
    double[] x = new double[u.length];
    x[0] = 2 * u[0];
    for (int k = 1; k < x.length; k++) {
      x[k] = 2 * u[k - 1] + (x[k - 1] - 2 * u[k - 1]) * Math.exp(-1 / tau);
    }
    return map(x, value -> value + noise * random.nextGaussian());
  }

  private static double[] map(double[] x, DoubleUnaryOperator change) {
    return Arrays.stream(x).map(change).toArray();
  }

  private static double[] signal(IntToDoubleFunction value) {
    return Dense.tabulate(ROWS, value);
  }

  private static Trajectories log(double[] x, double[] u) {
    Matrix inputs = u.length == 0 ? Matrix.zeros(x.length, 0) : Dense.column(u);
    return Trajectories.of(
            Trajectory.of("", Dense.tabulate(x.length, k -> k), Dense.column(x), inputs)
                .withPlaces(k -> "line " + (k + 2)))
        .withHold();
  }

  private static Cleaned clean(double[] x, double... u) {
    return Cleaner.clean(log(x, u), List.of());
  }

  private static int[] setAside(Cleaned cleaned) {
    Trajectory run = cleaned.data().get(0);
    return IntStream.range(0, run.size()).filter(k -> !run.measured(k, 0)).toArray();
  }

  private static double error(Cleaned cleaned, double[] truth) {
    Trajectory run = cleaned.data().get(0);
    return IntStream.range(0, ROWS)
        .mapToDouble(k -> Math.abs(run.state(k, 0) - truth[k]))
        .max()
        .orElseThrow();
  }

  private static void assertKept(double[] x, double... u) {
    Trajectories data = log(x, u);
    Cleaned cleaned = Cleaner.clean(data, List.of());
    assertThat(cleaned.faults()).isEmpty();
    assertThat(cleaned.data()).isSameAs(data);
    assertThat(cleaned.periods()).containsOnly(0);
  }

  @Test
  void spikesAreNamedAndFilledAlsoInARowAndAtTheEnds() {
    double[] truth = lag(steps, 20, 0.02);
    double[] x = truth.clone();
    int[] rows = {0, 100, 300, 301, 500, 501, 502, 700, 702, ROWS - 1};
    Arrays.stream(rows).forEach(k -> x[k] += k == 301 ? -4 : 3 + k % 5);
    Cleaned cleaned = clean(x, steps);
    assertThat(setAside(cleaned)).containsExactly(rows);
    assertThat(error(cleaned, truth)).isLessThan(0.4);
    assertThat(cleaned.faults())
        .containsExactly(
            new Fault(
                "spike",
                "x1",
                10,
                "x1 has spikes at line 2, line 102, line 302 to line 303, line 502 to line 504, line 702, line 704 and 1 more; 10 readings are set aside"));
  }

  @Test
  void oneCellInAHundredIsFoundOnSlowAndFastSignals() {
    for (double rate : new double[] {0.01, 0.1, 0.5}) {
      double[] x = signal(k -> Math.sqrt(2) * Math.sin(rate * k) + 0.01 * random.nextGaussian());
      int[] rows = IntStream.range(0, ROWS).filter(k -> random.nextInt(100) == 0).toArray();
      for (int k : rows) {
        x[k] += (random.nextBoolean() ? 1 : -1) * (1 + 4 * random.nextDouble());
      }
      assertThat(setAside(clean(x))).as("rate %s", rate).containsExactly(rows);
    }
  }

  @Test
  void aSpikeIsFoundInEachRowOfAShortRun() {
    for (int row = 0; row < 21; row++) {
      double[] x = Dense.tabulate(21, k -> Math.sin(0.1 * k) + 0.01 * random.nextGaussian());
      x[row] += 1;
      assertThat(setAside(clean(x))).containsExactly(row);
    }
  }

  @Test
  void sentinelsAreFoundInStatesAndInputsHoweverOftenTheyRepeat() {
    double[] x = lag(steps, 20, 0.02);
    Arrays.fill(x, 0, 900, -9999);
    x[1000] = 9.9e37;
    double[] u = steps.clone();
    u[1200] = -999.9;
    Cleaned cleaned = clean(x, u);
    assertThat(cleaned.faults()).extracting(Fault::code).containsOnly("sentinel");
    assertThat(cleaned.faults()).extracting(Fault::count).containsExactly(1L, 901L);
    assertThat(cleaned.data().get(0).input(1200, 0)).isEqualTo(steps[1199]);
  }

  @Test
  void aRunWithNoTrueReadingIsDropped() {
    Trajectory dead = log(signal(k -> -9999), steps).get(0);
    Trajectory sound = log(lag(steps, 20, 0.02), steps).get(0);
    assertThat(Cleaner.clean(Trajectories.of(dead, sound), List.of()).data().list())
        .containsExactly(sound);
    assertThat(setAside(Cleaner.clean(Trajectories.of(dead), List.of()))).hasSize(ROWS);
  }

  @Test
  void aRunIsSplitWhereItsInputIsLongUnknown() {
    double[] u = steps.clone();
    Arrays.fill(u, 600, 650, 65535);
    Trajectories data = clean(lag(steps, 20, 0.02), u).data();
    assertThat(data.list()).extracting(Trajectory::size).containsExactly(600, ROWS - 650);
    assertThat(data.get(1).place(0)).isEqualTo("line 652");
  }

  @Test
  void aStuckSensorIsFoundWithOrWithoutNoise() {
    for (double noise : new double[] {0, 0.02}) {
      double[] x = lag(steps, 20, noise);
      Arrays.fill(x, 500, 800, x[500]);
      assertThat(clean(x, steps).faults())
          .extracting(Fault::message)
          .containsExactly("x1 is stuck at line 502 to line 801; 300 readings are set aside");
    }
    double[] x = lag(steps, 20, 0.02);
    Arrays.fill(x, 200, 230, 0);
    Arrays.fill(x, 1300, ROWS, x[1300]);
    assertThat(setAside(clean(x, steps))).hasSize(230);
  }

  @Test
  void aClipIsFoundWithNoiseWithoutAndThroughAConverter() {
    for (double[] sound :
        List.of(
            lag(steps, 20, 0.02),
            lag(steps, 20, 0),
            map(lag(steps, 20, 0.02), value -> Math.rint(value * 50) / 50))) {
      double[] x = map(sound, value -> Math.min(value, 6.5));
      Cleaned cleaned = clean(x, steps);
      assertThat(cleaned.faults())
          .as("%s", cleaned.faults())
          .extracting(Fault::code)
          .containsExactly("clipped");
      assertThat(setAside(cleaned))
          .containsExactly(IntStream.range(0, ROWS).filter(k -> x[k] == 6.5).toArray());
    }
  }

  @Test
  void stepsKinksAndFastModesAreKept() {
    double[] pulses = signal(k -> k % 100 < 1 + k / 500 && k > 10 ? 1 + k % 7 : 0);
    for (double noise : new double[] {0, 0.002, 0.05}) {
      for (double tau : new double[] {0.05, 0.5, 3, 50}) {
        for (double[] u : List.of(steps, steps(4), steps(300), pulses)) {
          assertKept(lag(u, tau, noise), u);
        }
      }
      // What a high-pass makes of steps looks like spikes.
      double[] fast = lag(steps, 0.3, noise);
      assertKept(signal(k -> k == 0 ? 0 : fast[k] - 2 * steps[k - 1]), steps);
      assertKept(signal(k -> Math.abs(Math.sin(0.05 * k)) + noise * random.nextGaussian()));
      assertKept(signal(k -> Math.exp(-(k % 200) / 1.5) + noise * random.nextGaussian()));
    }
  }

  @Test
  void quantisedHeldAndRestingSignalsAreKept() {
    double[] slow = steps(300);
    for (double noise : new double[] {0, 0.01, 0.03, 0.1}) {
      assertKept(map(lag(slow, 60, noise), value -> Math.rint(10 * value) / 10), slow);
    }
    double[] x = lag(steps, 20, 0.02);
    for (int hold : new int[] {2, 3, 5, 10, 30}) {
      assertKept(signal(k -> x[k - k % hold]), steps);
    }
    assertKept(map(lag(slow, 5, 0), value -> (float) value), slow);
    assertKept(signal(k -> 3), steps);
    // The last digit flips as the plant settles, and small values have finer digits.
    assertKept(
        signal(k -> k < 100 ? 1e-8 * k : k < 300 ? 5 : k < 304 ? 5.00001 : 5 + 0.01 * (k - 303)));
    assertKept(x, signal(k -> k < 500 ? 0.2 : k < 1000 ? 4 : 4.001));
    // An integrator that runs into a stop, and leaves it when its input turns.
    double[] level = new double[ROWS];
    for (int k = 1; k < ROWS; k++) {
      level[k] = Math.max(0, Math.min(20, level[k - 1] + steps[k - 1] - 2.5));
    }
    assertKept(level, steps);
    assertKept(x, signal(k -> steps[k] > 2.5 ? 65535 : 0));
  }

  @Test
  void plainNoiseIsKept() {
    assertKept(Dense.tabulate(200_000, k -> random.nextGaussian()));
    for (int run = 0; run < 500; run++) {
      assertKept(Dense.tabulate(21, k -> random.nextGaussian()));
    }
  }

  @Test
  void wrapsAreUndoneInEitherUnitAndRangeAndPastSpikes() {
    for (double turn : new double[] {2 * Math.PI, 360}) {
      for (double low : new double[] {0, -turn / 2}) {
        double[] truth =
            signal(k -> turn * (0.1 + 3 * Math.sin(0.01 * k) + 0.001 * random.nextGaussian()));
        double[] x = truth.clone();
        IntStream.range(1, 10).forEach(s -> x[140 * s] += turn * (0.46 + 0.01 * s));
        Cleaned cleaned = clean(map(x, value -> value - turn * Math.floor((value - low) / turn)));
        assertThat(cleaned.periods()).containsExactly(turn);
        assertThat(cleaned.faults()).extracting(Fault::code).containsExactly("spike", "wrap");
        assertThat(error(cleaned, truth)).isLessThan(0.01 * turn);
      }
    }
  }

  @Test
  void aSawtoothOfAnotherHeightOrAStepOfATurnIsNoAngle() {
    double[] u = signal(k -> k / 100 % 2 * Math.PI);
    assertKept(lag(u, 0.05, 0.01), u);
    for (double height : new double[] {5, 6, 7, 100, 400}) {
      assertKept(signal(k -> height * (k % 150) / 150));
    }
  }

  @Test
  void theUnitOfANamedAngleIsToldFromItsMotion() {
    for (double speed : new double[] {0.3, 1.5, 2.2}) {
      double[] angle = new double[ROWS];
      double rate = speed;
      for (int k = 1; k < ROWS; k++) {
        rate -= 0.05 * Math.sin(angle[k - 1]);
        angle[k] = angle[k - 1] + 0.05 * rate;
      }
      for (double turn : new double[] {2 * Math.PI, 360}) {
        Trajectories data = log(map(angle, value -> value * turn / (2 * Math.PI)), new double[0]);
        Cleaned cleaned = Cleaner.clean(data, List.of("x1"));
        assertThat(cleaned.periods()).containsExactly(turn);
        assertThat(cleaned.data()).isSameAs(data);
      }
    }
    assertThatThrownBy(() -> Cleaner.clean(log(steps, steps), List.of("q")))
        .hasMessageContainingAll("'q'", "[x1]");
  }

  @Test
  void knownPeriodsAndEarlierMarksAreHonoured() {
    double[] x = signal(k -> k % 5 == 0 ? 0.02 * k % 7 : 1e3 * random.nextDouble());
    Trajectory slow = log(x, steps).get(0).withMeasured(0, k -> k % 5 == 0);
    Trajectory run = Cleaner.clean(Trajectories.of(slow), new double[] {7}).data().get(0);
    assertThat(run.state(1002, 0)).isCloseTo(20.04, within(1e-9));
    assertThat(run.measured(1002, 0)).isFalse();
    assertThat(run.measured(1005, 0)).isTrue();
  }
}
