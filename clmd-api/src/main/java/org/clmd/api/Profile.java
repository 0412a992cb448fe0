package org.clmd.api;

import java.util.function.DoubleUnaryOperator;

/**
 * A function φ(s) of one number, kept as a formula: the batch form of a kernel.
 *
 * <p>A Gaussian is {@code Profile.argument().times(-1 / rho).exp()}. From that one statement a
 * backend runs it on SIMD lanes or a GPU, a model differentiates it, and an exporter prints it.
 */
public abstract class Profile {
  /**
   * Gives a formula a meaning: as arrays, as source code, or as anything else.
   *
   * @param <T> what a part of the formula becomes
   */
  public interface Interpreter<T> {
    /** Returns s. */
    T argument();

    /** Returns scale · a + shift. */
    T affine(T a, double scale, double shift);

    /** Returns a + b. */
    T sum(T a, T b);

    /** Returns a · b. */
    T product(T a, T b);

    /** Returns e to the power a. */
    T exp(T a);

    /** Returns a to a fixed power, which is 0.5 for a square root. */
    T power(T a, double exponent);

    /** Returns an opaque function of a. */
    T map(T a, DoubleUnaryOperator function);
  }

  private Profile() {}

  /** Returns φ(s), without allocating. */
  public abstract double value(double s);

  /** Returns dφ/ds. */
  public abstract double slope(double s);

  /** Walks the formula from the leaves up. A part that is used twice is walked twice. */
  public abstract <T> T interpret(Interpreter<T> interpreter);

  /** Returns φ(s) = s, from which all formulas start. */
  public static Profile argument() {
    return new Argument();
  }

  /** Returns φ + shift. */
  public final Profile plus(double shift) {
    return this instanceof Affine f
        ? new Affine(f.a, f.scale, f.shift + shift)
        : new Affine(this, 1, shift);
  }

  /** Returns φ + other. */
  public final Profile plus(Profile other) {
    return new Sum(this, other);
  }

  /** Returns scale · φ. */
  public final Profile times(double scale) {
    return this instanceof Affine f
        ? new Affine(f.a, f.scale * scale, f.shift * scale)
        : new Affine(this, scale, 0);
  }

  /** Returns φ · other. */
  public final Profile times(Profile other) {
    return new Product(this, other);
  }

  /** Returns e to the power φ. */
  public final Profile exp() {
    return new Exp(this);
  }

  /** Returns the square root of φ. */
  public final Profile sqrt() {
    return power(0.5);
  }

  /** Returns φ to a fixed power. */
  public final Profile power(double exponent) {
    return new Power(this, exponent);
  }

  /**
   * Returns any function of φ. This step runs one value at a time on the CPU, and cannot be
   * exported.
   *
   * @param function the function
   * @param derivative its derivative
   */
  public final Profile map(DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
    return new Mapped(this, function, derivative);
  }

  private static final class Argument extends Profile {
    @Override
    public double value(double s) {
      return s;
    }

    @Override
    public double slope(double s) {
      return 1;
    }

    @Override
    public <T> T interpret(Interpreter<T> in) {
      return in.argument();
    }
  }

  private static final class Affine extends Profile {
    final Profile a;
    final double scale;
    final double shift;

    Affine(Profile a, double scale, double shift) {
      this.a = a;
      this.scale = scale;
      this.shift = shift;
    }

    @Override
    public double value(double s) {
      return scale * a.value(s) + shift;
    }

    @Override
    public double slope(double s) {
      return scale * a.slope(s);
    }

    @Override
    public <T> T interpret(Interpreter<T> in) {
      return in.affine(a.interpret(in), scale, shift);
    }
  }

  private static final class Sum extends Profile {
    final Profile a;
    final Profile b;

    Sum(Profile a, Profile b) {
      this.a = a;
      this.b = b;
    }

    @Override
    public double value(double s) {
      return a.value(s) + b.value(s);
    }

    @Override
    public double slope(double s) {
      return a.slope(s) + b.slope(s);
    }

    @Override
    public <T> T interpret(Interpreter<T> in) {
      return in.sum(a.interpret(in), b.interpret(in));
    }
  }

  private static final class Product extends Profile {
    final Profile a;
    final Profile b;

    Product(Profile a, Profile b) {
      this.a = a;
      this.b = b;
    }

    @Override
    public double value(double s) {
      return a.value(s) * b.value(s);
    }

    @Override
    public double slope(double s) {
      return a.slope(s) * b.value(s) + a.value(s) * b.slope(s);
    }

    @Override
    public <T> T interpret(Interpreter<T> in) {
      return in.product(a.interpret(in), b.interpret(in));
    }
  }

  private static final class Exp extends Profile {
    final Profile a;

    Exp(Profile a) {
      this.a = a;
    }

    @Override
    public double value(double s) {
      return Math.exp(a.value(s));
    }

    @Override
    public double slope(double s) {
      return value(s) * a.slope(s);
    }

    @Override
    public <T> T interpret(Interpreter<T> in) {
      return in.exp(a.interpret(in));
    }
  }

  private static final class Power extends Profile {
    final Profile a;
    final double exponent;

    Power(Profile a, double exponent) {
      this.a = a;
      this.exponent = exponent;
    }

    @Override
    public double value(double s) {
      return exponent == 0.5 ? Math.sqrt(a.value(s)) : Math.pow(a.value(s), exponent);
    }

    @Override
    public double slope(double s) {
      return exponent == 0 ? 0 : exponent * Math.pow(a.value(s), exponent - 1) * a.slope(s);
    }

    @Override
    public <T> T interpret(Interpreter<T> in) {
      return in.power(a.interpret(in), exponent);
    }
  }

  private static final class Mapped extends Profile {
    final Profile a;
    final DoubleUnaryOperator function;
    final DoubleUnaryOperator derivative;

    Mapped(Profile a, DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
      this.a = a;
      this.function = function;
      this.derivative = derivative;
    }

    @Override
    public double value(double s) {
      return function.applyAsDouble(a.value(s));
    }

    @Override
    public double slope(double s) {
      return derivative.applyAsDouble(a.value(s)) * a.slope(s);
    }

    @Override
    public <T> T interpret(Interpreter<T> in) {
      return in.map(a.interpret(in), function);
    }
  }
}
