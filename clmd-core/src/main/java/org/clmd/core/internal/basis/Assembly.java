package org.clmd.core.internal.basis;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.field.Angles;
import org.clmd.core.internal.field.Dynamics;
import org.clmd.core.internal.field.Expansion;
import org.clmd.core.internal.field.InputCurve;
import org.clmd.core.model.NoiseModel;

/** Turns standardised parameters into {@link Dynamics} in the user's units. */
public final class Assembly {
  private final Structure structure;
  private final Frame frame;
  private final double[] plain;

  /** Standardises the lifted state. */
  private final Scaling scaling;

  private Assembly(Structure structure, double[] parameters) {
    this.structure = structure;
    frame = structure.frame();
    plain = structure.plain(parameters);
    scaling = structure.hidden() ? Scaling.identity(structure.order()) : frame.lifted();
  }

  /** Takes an estimate that has no views. */
  public static Dynamics of(Estimate estimate) {
    Structure structure = estimate.structure();
    Frame frame = structure.frame();
    Assembly assembly = new Assembly(structure, estimate.parameters());
    Expansion field = assembly.field();
    return new Dynamics(
        structure.hidden() ? Angles.none(structure.order()) : frame.angles(),
        () -> field,
        Arrays.stream(estimate.delays()).map(delay -> delay * frame.window()).toArray(),
        IntStream.range(0, structure.inputs()).mapToObj(j -> curve(estimate, j)).toList(),
        structure.hidden() ? Optional.of(assembly.readout()) : Optional.empty(),
        Optional.of(assembly.noise(estimate.noise())));
  }

  /** Returns [f g] alone. */
  public static Expansion field(Structure structure, double[] parameters) {
    return new Assembly(structure, parameters).field();
  }

  /** Returns the rate of state i that a standardised rate of 1 stands for. */
  public static double unitRate(Structure structure, int i) {
    return (structure.hidden() ? 1 : unit(structure.frame().states(), i))
        / structure.frame().window();
  }

  private static double unit(Scaling scaling, int i) {
    return scaling.factor()[i] == 0 ? 0 : 1 / scaling.factor()[i];
  }

  private Expansion field() {
    int n = structure.order();
    ExpansionBuilder builder = new ExpansionBuilder(n * frame.channels(), scaling);
    for (int i = 0; i < n; i++) {
      if (!structure.hidden() && frame.isPosition(i)) {
        builder.affine.set(i, 1 + frame.measured() + i, 1);
      }
      add(builder, i, i, n, unitRate(structure, i));
    }
    return builder.build();
  }

  private Dynamics.Readout readout() {
    int p = structure.outputs();
    ExpansionBuilder builder = new ExpansionBuilder(p * frame.channels(), scaling);
    for (int o = 0; o < p; o++) {
      builder.affine.set(o, 0, frame.states().offset()[o]);
      add(builder, structure.order() + o, o, p, unit(frame.states(), o));
    }
    // An input reaches an output only through a constant, so D is the rest of the first column.
    Expansion all = builder.build();
    return new Dynamics.Readout(
        frame.signals().states(),
        new Expansion(Dense.rows(all.affine(), IntStream.range(0, p).toArray()), all.terms()),
        Dense.tabulate(p, structure.inputs(), (o, j) -> all.affine().get((j + 1) * p + o, 0)));
  }

  /** Adds an equation to a row of each channel. An input's offset goes to the drift. */
  private void add(ExpansionBuilder builder, int equation, int row, int rows, double unit) {
    structure
        .equations()
        .get(equation)
        .forEachTerm(
            structure.column(equation),
            (term, at) -> {
              int j = term.channel() - 1;
              if (j >= 0) {
                builder.add(
                    term.channel() * rows + row,
                    term.block(),
                    plain,
                    at,
                    unit * frame.inputs().factor()[j]);
              }
              builder.add(
                  row, term.block(), plain, at, j < 0 ? unit : unit * frame.inputs().apply(j, 0));
            });
  }

  /** Returns input j's curve. Its value is scaled as its input is, so that g keeps its unit. */
  public static InputCurve curve(Estimate estimate, int j) {
    Structure structure = estimate.structure();
    Frame frame = structure.frame();
    if (structure.curves().get(j).width() == 0) {
      return InputCurve.IDENTITY;
    }
    Matrix pieces = structure.curve(j, estimate.parameters()).pieces();
    double offset = frame.inputs().offset()[j];
    double factor = frame.inputs().factor()[j];
    return new InputCurve(
        Dense.tabulate(
            pieces.rows(),
            pieces.columns(),
            (k, c) ->
                c < 2
                    ? offset + pieces.get(k, c) / factor
                    : pieces.get(k, c) * (c == 2 ? 1 : factor)));
  }

  private NoiseModel noise(NoiseLevels levels) {
    int n = structure.order();
    int p = structure.outputs();
    return new NoiseModel(
        Dense.tabulate(
                n,
                n,
                (i, k) ->
                    i == k
                        ? levels.process()[i] * Math.pow(unitRate(structure, i), 2) * frame.window()
                        : 0)
            .toArray(),
        Dense.tabulate(
                p,
                p,
                (o, k) ->
                    o == k
                        ? levels.sensors()[o]
                            * Math.pow(frame.varies(o) ? unit(frame.states(), o) : 1, 2)
                        : 0)
            .toArray());
  }
}
