package org.clmd.core.internal.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.InputCurve;

/** Structures and estimates in a model file. */
public final class StoredStructure {
  /** A term's row holds its channel, its group, its kernel or -1, and its factors or -1. */
  private static final int TERM_COLUMNS = 3 + Monomial.MAX_DEGREE;

  /** Bounds what a damaged file can make the reader allocate. */
  private static final int MAX_COUNT = 4096;

  private StoredStructure() {}

  /** Stores an estimate that has no views. */
  public static void write(Estimate estimate, Archive archive) {
    Structure structure = estimate.structure();
    structure.frame().write(archive);
    List<KernelBlock> kernels = structure.kernels();
    archive.put(
        "layout",
        structure.order(),
        kernels.size(),
        structure.hidden() ? 1 : 0,
        structure.freeDelays() ? 1 : 0);
    for (int b = 0; b < kernels.size(); b++) {
      kernels.get(b).write(archive.in("kernels/" + b));
    }
    for (int e = 0; e < structure.equations().size(); e++) {
      List<Equation.Term> terms = structure.equations().get(e).terms();
      archive.put(
          "terms/" + e,
          Dense.tabulate(terms.size(), TERM_COLUMNS, (t, c) -> entry(terms.get(t), c, kernels)));
    }
    for (int j = 0; j < structure.inputs(); j++) {
      CurveBasis curve = structure.curves().get(j);
      archive.put("curves/" + j + "/start", curve.start().pieces());
      archive.put(
          "curves/" + j + "/shapes",
          Dense.stack(4, curve.shapes().stream().map(InputCurve::pieces).toList()));
    }
    archive.put("delays", structure.delays());
    archive.put("parameters", estimate.parameters());
    archive.put("precision", estimate.precision());
    archive.put("processNoise", estimate.noise().process());
    archive.put("sensorNoise", estimate.noise().sensors());
  }

  private static int entry(Equation.Term term, int column, List<KernelBlock> kernels) {
    return switch (column) {
      case 0 -> term.channel();
      case 1 -> term.group();
      case 2 -> term.block() instanceof KernelBlock kernel ? kernels.indexOf(kernel) : -1;
      default ->
          term.block() instanceof Monomial monomial && column - 3 < monomial.degree()
              ? monomial.factors().get(column - 3)
              : -1;
    };
  }

  public static Estimate read(Archive archive) {
    Frame frame = Frame.read(archive);
    int[] layout = archive.indices("layout", 4, MAX_COUNT);
    boolean hidden = layout[2] == 1;
    int size = hidden ? layout[0] : frame.angles().liftedSize();
    List<KernelBlock> kernels =
        IntStream.range(0, layout[1])
            .mapToObj(b -> KernelBlock.read(archive.in("kernels/" + b), size))
            .toList();
    archive.require("kernels", kernels.stream().allMatch(kernel -> kernel.width() > 0));
    List<Equation> learned =
        (hidden ? IntStream.range(0, size + frame.measured()) : Arrays.stream(frame.unknown()))
            .mapToObj(e -> equation(archive, "terms/" + e, kernels, size, frame.channels()))
            .toList();
    int m = frame.signals().inputCount();
    Structure structure =
        (hidden ? Structure.of(frame, learned, true) : Structure.measured(frame, learned))
            .withCurves(
                IntStream.range(0, m).mapToObj(j -> curve(archive.in("curves/" + j))).toList())
            .withDelays(archive.nonNegative("delays", m), layout[3] == 1);
    return new Estimate(
        structure,
        archive.numbers("parameters", structure.width()),
        archive.nonNegative("precision", structure.width()),
        new NoiseLevels(
            archive.nonNegative("processNoise", structure.order()),
            archive.nonNegative("sensorNoise", structure.outputs())));
  }

  private static Equation equation(
      Archive archive, String name, List<KernelBlock> kernels, int size, int channels) {
    List<Equation.Term> terms = new ArrayList<>();
    for (double[] values : archive.matrix(name, -1, TERM_COLUMNS).toArray()) {
      int[] row = Arrays.stream(values).mapToInt(value -> (int) value).toArray();
      int[] factors = Arrays.stream(row, 3, row.length).filter(k -> k >= 0).toArray();
      archive.require(
          name,
          row[0] >= 0
              && row[0] < channels
              && row[1] >= 0
              && row[1] < MAX_COUNT
              && row[2] < kernels.size()
              && Arrays.stream(factors).allMatch(k -> k < size));
      terms.add(
          new Equation.Term(
              row[2] >= 0 ? kernels.get(row[2]) : Monomial.of(factors), row[0], row[1]));
    }
    return Equation.of(terms);
  }

  private static CurveBasis curve(Archive archive) {
    Matrix start = archive.matrix("start", -1, 4);
    Matrix shapes = archive.matrix("shapes", -1, 4);
    int pieces = start.rows();
    archive.require("shapes", pieces > 0 && shapes.rows() % pieces == 0);
    return new CurveBasis(
        new InputCurve(start),
        IntStream.range(0, shapes.rows() / pieces)
            .mapToObj(
                s ->
                    new InputCurve(
                        Dense.rows(
                            shapes, IntStream.range(s * pieces, (s + 1) * pieces).toArray())))
            .toList());
  }

  /**
   * Reads format 1, where each channel of a rate has 1, the states and one kernel, under four
   * ridges. The result's precisions are those ridges, and its parameters are zero.
   */
  public static Estimate readFormat1(Archive archive) {
    Frame frame = Frame.read(archive);
    int n = frame.signals().stateCount();
    List<Equation> rates = new ArrayList<>();
    DoubleStream.Builder ridges = DoubleStream.builder();
    for (int state : frame.unknown()) {
      Archive own = archive.in(Integer.toString(state));
      KernelBlock kernel = KernelBlock.read(own, n);
      List<Equation.Term> terms = new ArrayList<>();
      for (int c = 0; c < frame.channels(); c++) {
        terms.add(new Equation.Term(Monomial.ONE, c, Equation.LINEAR));
        for (int i = 0; i < n; i++) {
          terms.add(new Equation.Term(Monomial.of(i), c, c == 0 ? Equation.LINEAR : 2));
        }
        if (kernel.width() > 0) {
          terms.add(new Equation.Term(kernel, c, c == 0 ? 1 : 3));
        }
      }
      rates.add(Equation.of(terms));
      double[] byGroup = own.nonNegative("ridges", 4);
      Arrays.stream(Equation.of(terms).groups()).forEach(group -> ridges.add(byGroup[group]));
    }
    Structure structure = Structure.measured(frame, rates);
    return new Estimate(
        structure,
        new double[structure.width()],
        ridges.build().toArray(),
        new NoiseLevels(new double[n], new double[frame.measured()]));
  }
}
