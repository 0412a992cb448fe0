package org.clmd.core.internal.field;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.Signals;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.algebra.Lazy;
import org.clmd.core.model.Coverage;
import org.clmd.core.model.Model;
import org.clmd.core.model.Plant;
import org.jspecify.annotations.Nullable;

/**
 * The part of a model that is the same for every method: [f g], the data's sketch and the warnings.
 */
public abstract class FittedModel extends LearnedPlant implements Model {
  /**
   * What every model holds.
   *
   * @param version the version of clmd that fitted it
   */
  public record Common(Signals signals, Sketch sketch, List<String> warnings, String version) {
    /** Describes a fit made now, and adds the warnings on its inputs to the given ones. */
    public static Common of(
        Signals signals,
        Sketch sketch,
        double[] noise,
        List<String> warnings,
        LinearAlgebraBackend backend) {
      return new Common(
          signals,
          sketch,
          Stream.concat(
                  Excitation.remarks(signals, sketch, noise, backend).stream().map(Remark::message),
                  warnings.stream())
              .toList(),
          Version.CURRENT);
    }

    public static Common read(Archive archive) {
      Signals signals = archive.signals("signals");
      archive.require("sketch/rows", archive.matrix("sketch/rows", -1, -1).rows() > 0);
      return new Common(
          signals,
          Sketch.read(archive.in("sketch"), signals),
          archive.texts("warnings"),
          archive.text("version"));
    }
  }

  private final Common common;
  private volatile @Nullable LinearAlgebraBackend backend;
  private volatile Execution execution = Execution.parallel();

  /**
   * Takes [f g] as a function whose entry c · n + i is row i of column c. It is built on first use,
   * since saving a model and closing a loop can do without it.
   */
  protected FittedModel(Common common, Supplier<StateFunction> columns) {
    this(
        common,
        Dynamics.plain(common.signals, new Lazy<>(columns)),
        new SampledRegion(common.signals, common.sketch));
  }

  protected FittedModel(Common common, Dynamics dynamics, Coverage coverage) {
    super(common.signals, dynamics, coverage);
    this.common = common;
  }

  /** Returns a model's implementation, which is what can be stored and exported. */
  public static FittedModel of(Model model) {
    if (model instanceof FittedModel fitted) {
      return fitted;
    }
    throw new InvalidInputException("this model was not fitted by clmd");
  }

  /**
   * Gives a model that was just fitted or read the backend and the threads of all its later work,
   * and returns it.
   */
  public static <M extends Model> M runOn(
      M model, LinearAlgebraBackend backend, Execution execution) {
    FittedModel fitted = of(model);
    fitted.backend = backend;
    // The fit's progress listener is no part of the model.
    fitted.execution = Execution.serial().withThreads(execution.threads());
    return model;
  }

  /** Returns the threads for work on a plant: a fitted model's own, or else the default. */
  public static Execution executionOf(Plant plant) {
    return plant instanceof FittedModel fitted ? fitted.execution : Execution.parallel();
  }

  /** Returns the threads of spectra, updates, validation and analysis. */
  public final Execution execution() {
    return execution;
  }

  /** Returns the backend of spectra and updates. */
  public final LinearAlgebraBackend backend() {
    return Objects.requireNonNullElseGet(backend, Plugins::backend);
  }

  /** Returns the version of clmd that fitted it. */
  public final String version() {
    return common.version;
  }

  /** Returns the scalar kernels that it was given or chose. A linear model has none. */
  public List<Kernel> kernels() {
    return columns() instanceof Expansion field
        ? field.terms().stream().map(Expansion.Term::kernel).distinct().toList()
        : List.of();
  }

  /** Returns K, if the method has a vector kernel. */
  public Optional<VectorKernel> controlKernel() {
    return Optional.empty();
  }

  /** Adds what leads the summary, given the number of samples that the model holds. */
  protected void introduce(Map<String, String> summary, long samples) {}

  /** Adds this method's settings to the summary. */
  protected abstract void describe(Map<String, String> summary);

  /** Stores what this method adds to {@link Common}. */
  protected abstract void write(Archive archive);

  public final Archive archive() {
    Archive archive = new Archive();
    archive.put("method", method());
    archive.put("version", common.version);
    archive.put("signals", common.signals);
    archive.put("warnings", common.warnings);
    common.sketch.write(archive.in("sketch"));
    write(archive);
    return archive;
  }

  /** Returns [f g], column after column. */
  public final StateFunction columns() {
    return dynamics().columns().get();
  }

  @Override
  public final List<String> warnings() {
    return common.warnings;
  }

  @Override
  public final Map<String, String> summary() {
    Map<String, String> summary = overview();
    describe(summary);
    return Collections.unmodifiableMap(summary);
  }

  /** Returns the summary without the method's settings. */
  public final Map<String, String> overview() {
    Map<String, String> summary = new LinkedHashMap<>();
    introduce(summary, common.sketch.samples());
    long runs = common.sketch.runs();
    summary.put("method", method() + " (clmd " + common.version + ")");
    summary.put(
        "data",
        runs
            + (runs == 1 ? " trajectory, " : " trajectories, ")
            + common.sketch.samples()
            + " samples");
    summary.put(
        hidesStates() ? "measured" : "states",
        String.join(", ", hidesStates() ? outputs() : signals().states())
            + (signals().secondOrder() ? " (second order)" : ""));
    summary.put(
        "inputs",
        signals().inputCount() == 0
            ? "none"
            : String.join(", ", signals().inputs()) + (signals().hold() ? " (held)" : ""));
    summary.put("time unit", signals().notes().getOrDefault("unit", "as in the data"));
    return summary;
  }

  /** Writes a number to three digits, for a summary. */
  public static String brief(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }

  @Override
  public final String toString() {
    return summary().entrySet().stream()
        .map(e -> String.format(Locale.ROOT, "%-16s %s", e.getKey(), e.getValue()))
        .collect(Collectors.joining("\n"));
  }
}
