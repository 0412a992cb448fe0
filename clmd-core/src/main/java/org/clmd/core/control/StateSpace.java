package org.clmd.core.control;

import java.util.Optional;
import org.clmd.api.Complex;
import org.clmd.api.Matrix;
import org.clmd.api.NumericalException;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.algebra.Differences;
import org.clmd.core.internal.algebra.Linear;
import org.clmd.core.model.Linearization;
import org.clmd.core.model.Plant;

/** A linear system x' = A x + B u, y = C x + D u, where x' is a rate or the next state. */
record StateSpace(Matrix a, Matrix b, Matrix c, Matrix d) {
  /** Linearises a plant from its arriving inputs to its readings. */
  static StateSpace of(Sizes sizes, double[] x, double[] u) {
    Plant plant = sizes.plant;
    Linearization linear = plant.linearize(x, u);
    boolean hidden = plant.hidesStates();
    return new StateSpace(
        Matrix.of(linear.a()),
        Matrix.of(linear.b()),
        hidden ? KalmanFilter.outputMatrix(plant, x, u, sizes.states) : Dense.identity(x.length),
        hidden
            ? Differences.matrix(at -> plant.output(x, at), u, sizes.inputs)
            : Matrix.zeros(x.length, u.length));
  }

  /** Returns y = D u. */
  static StateSpace gain(Matrix d) {
    return new StateSpace(
        Matrix.zeros(0, 0), Matrix.zeros(0, d.columns()), Matrix.zeros(d.rows(), 0), d);
  }

  int order() {
    return a.rows();
  }

  /** Returns the same system with each signal counted in the given units. */
  StateSpace inUnits(double[] states, double[] inputs, double[] outputs) {
    return new StateSpace(
        Linear.inUnits(a, states, states),
        Linear.inUnits(b, states, inputs),
        Linear.inUnits(c, outputs, states),
        Linear.inUnits(d, outputs, inputs));
  }

  /** Returns this system fed by another, whose states come after its own. */
  StateSpace after(StateSpace first) {
    return new StateSpace(
        Linear.blocks(a, Linear.product(b, first.c), Matrix.zeros(first.order(), order()), first.a),
        Linear.above(Linear.product(b, first.d), first.b),
        Linear.beside(c, Linear.product(d, first.c)),
        Linear.product(d, first.d));
  }

  /** Returns two systems side by side. */
  StateSpace beside(StateSpace other) {
    return new StateSpace(
        Linear.blockDiagonal(a, other.a),
        Linear.blockDiagonal(b, other.b),
        Linear.blockDiagonal(c, other.c),
        Linear.blockDiagonal(d, other.d));
  }

  /** Returns the A of the loop u = y. */
  Matrix closed() {
    Matrix fed =
        Linear.solve(Linear.sum(Dense.identity(d.rows()), -1, d), c)
            .orElseThrow(
                () ->
                    new NumericalException(
                        "the law and the plant's feed-through form an algebraic loop with no solution"));
    return Linear.sum(a, 1, Linear.product(b, fed));
  }

  /** Returns C (s I − A)⁻¹ B + D in real form, [Re −Im; Im Re], unless s is a pole. */
  Optional<Matrix> response(Complex s) {
    Matrix identity = Dense.identity(order());
    Matrix pencil =
        complex(
            Linear.sum(Linear.scaled(s.re(), identity), -1, a), Linear.scaled(s.im(), identity));
    return Linear.solve(pencil, Linear.blockDiagonal(b, b))
        .map(
            x ->
                Linear.sum(
                    Linear.product(Linear.blockDiagonal(c, c), x), 1, Linear.blockDiagonal(d, d)));
  }

  /** Returns a complex matrix in real form, in which products and inverses work as they are. */
  static Matrix complex(Matrix re, Matrix im) {
    return Linear.blocks(re, Linear.scaled(-1, im), im, re);
  }
}
