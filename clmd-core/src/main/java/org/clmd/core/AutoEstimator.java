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
import org.clmd.core.internal.auto.Limits;
import org.clmd.core.internal.auto.Pipeline;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.model.AutoModel;

/**
 * Learns the simplest plant that a log calls for, in time linear in the data, and says how good it
 * is. It sets false readings aside, fits structures from linear to full kernel, refines them by
 * simulation, and chooses among them by free runs on stretches that it left out. It chooses
 * whatever is not set here, and the model's summary shows the choices. It takes at most 64 states,
 * and never integrates across a step over five times as long as its neighbours.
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
    if (centres < 0 || centres > Limits.MAX_RANK) {
      throw new InvalidInputException(
          "rank must be from 0 to " + Limits.MAX_RANK + ", not " + centres);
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
   * Names the states that are angles, so that the model repeats with each turn of them. The data
   * tell radians from degrees. An angle that wraps is recognised without this.
   *
   * @since 1.1.0
   */
  public AutoEstimator angles(String... states) {
    return with(s -> s.angles = List.of(states));
  }

  /**
   * Sets the dead times, in the data's unit of time: one for each input, or one for all.
   *
   * @since 1.1.0
   */
  public AutoEstimator delays(double... times) {
    if (times.length == 0) {
      throw new InvalidInputException("give at least one dead time");
    }
    Arrays.stream(times).forEach(time -> Checks.nonNegative("a dead time", time));
    return with(
        s -> {
          s.delays = times.clone();
          s.estimateDelays = false;
        });
  }

  /**
   * Estimates each input's dead time, as is done for {@link #hiddenStates} unless they are given.
   *
   * @since 1.1.0
   */
  public AutoEstimator estimateDelays() {
    return with(
        s -> {
          s.delays = null;
          s.estimateDelays = true;
        });
  }

  /**
   * Says whether each input first passes through a learned static curve. By default it does only
   * with {@link #hiddenStates}, and where the data call for it.
   *
   * @since 1.1.0
   */
  public AutoEstimator inputCurves(boolean learned) {
    return with(s -> s.inputCurves = learned);
  }

  /**
   * Takes the data's states for measured outputs, of which and of inputs there may be 8, and learns
   * a model with states of its own. Its rank is that of its one kernel, and 0 keeps it linear. Such
   * a model cannot be updated, streamed or given to {@link #basisOf}.
   *
   * @since 1.1.0
   */
  public AutoEstimator hiddenStates() {
    return with(s -> s.hidden = true);
  }

  /**
   * Learns this many {@link #hiddenStates}, from 1 to 40.
   *
   * @since 1.1.0
   */
  public AutoEstimator hiddenStates(int order) {
    if (order < 1 || order > Limits.MAX_ORDER) {
      throw new InvalidInputException(
          "the order must be from 1 to " + Limits.MAX_ORDER + ", not " + order);
    }
    return hiddenStates().with(s -> s.order = order);
  }

  /**
   * Takes every choice from an earlier model, and so skips tuning and overrides the settings above.
   */
  public AutoEstimator basisOf(AutoModel model) {
    return with(s -> s.basis = Automatic.basisOf(model));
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
    LinearAlgebraBackend backend = backend();
    AutoModel model =
        settings.hidden
            ? Pipeline.fitHidden(data, settings, backend)
            : Pipeline.begin(data, settings, backend).solve();
    return FittedModel.runOn(model, backend, settings.execution);
  }

  /**
   * Fits a stream of any length in bounded memory. The basis is tuned on its first 250,000 samples
   * or so, which should be typical of the rest. It throws as {@link #fit(Trajectories)} does.
   */
  public AutoModel fit(Signals signals, Iterator<Trajectory> stream) {
    if (settings.hidden) {
      throw new InvalidInputException(
          "hidden states (--measured) cannot be fitted to a stream; give a part of the log that fits in memory");
    }
    LinearAlgebraBackend backend = backend();
    Accumulator accumulator = Pipeline.begin(batch(signals, stream), settings, backend);
    while (stream.hasNext()) {
      accumulator.add(batch(signals, stream), settings.execution);
    }
    return FittedModel.runOn(accumulator.solve(), backend, settings.execution);
  }

  private LinearAlgebraBackend backend() {
    return settings.backend != null ? settings.backend : Plugins.backend();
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
