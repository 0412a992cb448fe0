package org.clmd.benchmarks.internal;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The machine's bare rate of vector exponentials on one core, which bounds the Gram core's. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class ExpBenchmark {
  private static final int LENGTH = 1024;
  static final int COUNT = 1000 * LENGTH;
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private final double[] in = new Random(1).doubles(LENGTH, -2, 2).toArray();
  private final double[] out = new double[LENGTH];

  @Benchmark
  public double[] exp() {
    for (int done = 0; done < COUNT; done += LENGTH) {
      pass();
    }
    return out;
  }

  private void pass() {
    for (int i = 0; i < LENGTH; i += SPECIES.length()) {
      DoubleVector.fromArray(SPECIES, in, i).lanewise(VectorOperators.EXP).intoArray(out, i);
    }
  }
}
