package org.clmd.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.Progress;
import org.clmd.api.Quadrature;
import org.clmd.api.Signals;
import org.clmd.api.Trajectories;
import org.clmd.api.Trajectory;
import org.clmd.core.internal.algebra.Checks;
import org.clmd.core.internal.algebra.Scaling;
import org.clmd.core.internal.auto.Accumulator;
import org.clmd.core.internal.auto.AutoSettings;
import org.clmd.core.internal.auto.Automatic;
import org.clmd.core.internal.auto.Tuner;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.AutoModel;

/**
 * Fits [f g] by ridge regression on integrals over short windows, in time linear in the data. It
 * chooses whatever is not set here, and the model's summary shows the choices. It takes at most 64
 * states, and never integrates across a step over five times as long as its neighbours.
 */
public final class AutoEstimator implements Estimator<AutoModel> {
  /** Samples of a stream that are held at once; the first such batch is tuned on. */
  private static final int STREAM_BATCH = 250_000;

  private final AutoSettings settings;

  AutoEstimator(AutoSettings settings) {
    this.settings = settings;
  }

  private AutoEstimator with(Consumer<AutoSettings> change) {
    AutoSettings copy = settings.copy();
    change.accept(copy);
    return new AutoEstimator(copy);
  }

  /** Sets the kernel, which sees the scaled states divided by the length scales. */
  public AutoEstimator kernel(Kernel kernel) {
    return with(s -> s.kernel = kernel);
  }

  /**
   * Scales state i as (x[i] − centres[i]) / scales[i], in place of by its mean and standard
   * deviation.
   */
  public AutoEstimator scaling(double[] centres, double[] scales) {
    if (centres.length != scales.length || !Checks.finite(centres)) {
      throw new InvalidInputException("scaling needs a finite centre and a scale for each state");
    }
    return with(
        s ->
            s.scaling =
                new Scaling(
                    centres.clone(),
                    Arrays.stream(scales)
                        .map(scale -> 1 / Checks.positive("a scale", scale))
                        .toArray()));
  }

  /** Sets how long a window lasts, in the data's unit of time. */
  public AutoEstimator window(double duration) {
    return with(s -> s.window = Checks.positive("window", duration));
  }

  /**
   * Sets the most kernel centres for each state, up to 512. With 0 the model is bilinear in x and
   * u.
   */
  public AutoEstimator rank(int centres) {
    if (centres < 0 || centres > Tuner.MAX_RANK) {
      throw new InvalidInputException(
          "rank must be from 0 to " + Tuner.MAX_RANK + ", not " + centres);
    }
    return with(s -> s.rank = centres);
  }

  /**
   * Sets the length scales of the scaled states: one for each, or one for all. Infinity drops a
   * state from the kernel.
   */
  public AutoEstimator lengthScales(double... lengths) {
    if (lengths.length == 0 || !Arrays.stream(lengths).allMatch(length -> length > 1e-100)) {
      throw new InvalidInputException(
          "length scales must be positive, not " + Arrays.toString(lengths));
    }
    return with(s -> s.lengthScales = lengths.clone());
  }

  /** Sets one positive ridge on all the coefficients of the scaled problem. */
  public AutoEstimator ridge(double ridge) {
    return with(s -> s.ridge = Checks.positive("ridge", ridge));
  }

  /**
   * Takes every choice from an earlier model, and so skips tuning and overrides the settings above.
   */
  public AutoEstimator basisOf(AutoModel model) {
    return with(s -> s.basis = ((Automatic) FittedModel.of(model)).basis());
  }

  /** Sets the rule in place of {@code lagrange:8}. */
  @Override
  public AutoEstimator quadrature(Quadrature rule) {
    return with(s -> s.quadrature = rule);
  }

  @Override
  public AutoEstimator backend(LinearAlgebraBackend backend) {
    return with(s -> s.backend = backend);
  }

  @Override
  public AutoEstimator backend(String name) {
    return backend(Plugins.backend(name));
  }

  @Override
  public AutoEstimator threads(int count) {
    return with(s -> s.execution = s.execution.withThreads(count));
  }

  @Override
  public AutoEstimator progress(Progress listener) {
    return with(s -> s.execution = s.execution.withProgress(listener));
  }

  @Override
  public AutoModel fit(Trajectories data) {
    return begin(data).solve();
  }

  /**
   * Fits a stream of any length in bounded memory. The basis is tuned on its first 250,000 samples
   * or so, which should be typical of the rest. It throws as {@link #fit(Trajectories)} does.
   */
  public AutoModel fit(Signals signals, Iterator<Trajectory> stream) {
    Accumulator accumulator = begin(batch(signals, stream));
    while (stream.hasNext()) {
      accumulator.add(batch(signals, stream), settings.execution);
    }
    return accumulator.solve();
  }

  private Accumulator begin(Trajectories data) {
    LinearAlgebraBackend backend = settings.backend != null ? settings.backend : Plugins.backend();
    Accumulator accumulator =
        new Accumulator(
            settings.basis != null ? settings.basis : Tuner.tune(data, settings, backend), backend);
    accumulator.add(data, settings.execution);
    return accumulator;
  }

  private static Trajectories batch(Signals signals, Iterator<Trajectory> stream) {
    List<Trajectory> runs = new ArrayList<>();
    for (long samples = 0;
        samples < STREAM_BATCH && stream.hasNext();
        samples += runs.get(runs.size() - 1).size()) {
      runs.add(stream.next());
    }
    return Trajectories.of(signals, runs);
  }
}
