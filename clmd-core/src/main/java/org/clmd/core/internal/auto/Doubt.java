package org.clmd.core.internal.auto;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Matrix;
import org.clmd.core.internal.algebra.Dense;
import org.clmd.core.internal.basis.Assembly;
import org.clmd.core.internal.basis.Block;
import org.clmd.core.internal.basis.Equation;
import org.clmd.core.internal.basis.Estimate;
import org.clmd.core.internal.basis.Frame;
import org.clmd.core.internal.basis.KernelBlock;
import org.clmd.core.internal.basis.Posterior;
import org.clmd.core.internal.basis.Structure;
import org.clmd.core.internal.field.Dynamics;
import org.clmd.core.internal.field.LearnedPlant;
import org.clmd.core.model.Plant;

/** The Gaussian uncertainty of a model's parameters. */
final class Doubt {
  /** Parameters from {@code first} on, which are independent of all the others. */
  interface Part {
    int first();

    int width();

    /** Returns the variance of a weighted sum of them, and may overwrite the weights. */
    double variance(double[] weights);

    /** Returns their deviation for independent standard normal numbers, and may overwrite those. */
    double[] colour(double[] white);
  }

  /** A posterior of equations whose errors have the given variance. */
  record Solved(int first, Posterior posterior, double noise) implements Part {
    @Override
    public int width() {
      return posterior.weights().length;
    }

    @Override
    public double variance(double[] weights) {
      return noise * posterior.leverage(weights);
    }

    @Override
    public double[] colour(double[] white) {
      posterior.colour(white);
      return Dense.tabulate(white.length, j -> Math.sqrt(noise) * white[j]);
    }
  }

  /** All the parameters, with the covariance rootᵀ · root. */
  record Scattered(Matrix root) implements Part {
    @Override
    public int first() {
      return 0;
    }

    @Override
    public int width() {
      return root.columns();
    }

    @Override
    public double variance(double[] weights) {
      double[] sums = Dense.times(root, weights);
      return Dense.dot(sums, sums);
    }

    @Override
    public double[] colour(double[] white) {
      return Dense.times(Dense.row(white), root).data();
    }
  }

  private final Estimate estimate;
  private final List<Part> parts;

  /** Takes an estimate whose precisions are those of its prior. */
  Doubt(Estimate estimate, List<Part> parts) {
    this.estimate = estimate;
    this.parts = parts;
  }

  /** Returns the standard deviation of each rate, in the user's units. */
  double[] deviations(double[] x, double[] u, Dynamics dynamics) {
    Structure structure = estimate.structure();
    Frame frame = structure.frame();
    double[] w = structure.hidden() ? x : frame.lifted().apply(frame.angles().lift(x));
    double[] channels =
        Dense.tabulate(
            frame.channels(),
            c ->
                c == 0
                    ? 1
                    : frame.inputs().apply(c - 1, dynamics.curves().get(c - 1).value(u[c - 1])));
    Map<Block, double[]> values = new HashMap<>();
    return Dense.tabulate(
        x.length,
        i -> Assembly.unitRate(structure, i) * Math.sqrt(variance(i, w, channels, values)));
  }

  private double variance(int state, double[] w, double[] channels, Map<Block, double[]> values) {
    Structure structure = estimate.structure();
    Equation rate = structure.equations().get(state);
    int first = structure.column(state);
    Optional<Part> own =
        parts.stream()
            .filter(part -> part.first() <= first && first < part.first() + part.width())
            .findFirst();
    if (rate.width() == 0 || own.isEmpty()) {
      return 0;
    }
    double[] weights = new double[own.get().width()];
    double[] unspanned = {0};
    rate.forEachTerm(
        first,
        (term, at) -> {
          double[] functions = values.computeIfAbsent(term.block(), block -> block.evaluate(w));
          double channel = channels[term.channel()];
          for (int q = 0; q < functions.length; q++) {
            weights[at - own.get().first() + q] = channel * functions[q];
          }
          // What the centres do not span keeps its prior variance; this is what grows away from the
          // data.
          if (term.block() instanceof KernelBlock kernel) {
            unspanned[0] +=
                kernel.unspanned(w, functions) * channel * channel / estimate.precision()[at];
          }
        });
    return own.get().variance(weights) + unspanned[0];
  }

  /** Returns plants in a model's coordinates, with parameters drawn about its own. */
  List<Plant> draws(Plant model, int count, long seed, double widening) {
    if (count < 0 || count > Limits.MAX_DRAWS) {
      throw new InvalidInputException(
          "the number of draws must be from 0 to " + Limits.MAX_DRAWS + ", not " + count);
    }
    Random random = new Random(seed);
    List<Plant> plants = new ArrayList<>();
    while (plants.size() < count) {
      double[] parameters = estimate.parameters().clone();
      for (Part part : parts) {
        double[] deviation = part.colour(Dense.tabulate(part.width(), j -> random.nextGaussian()));
        for (int j = 0; j < deviation.length; j++) {
          parameters[part.first() + j] += widening * deviation[j];
        }
      }
      plants.add(
          new LearnedPlant(
              model.signals(), Assembly.of(estimate.withParameters(parameters)), model.coverage()));
    }
    return List.copyOf(plants);
  }
}
