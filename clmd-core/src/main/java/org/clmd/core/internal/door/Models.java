package org.clmd.core.internal.door;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.Kernel;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Signals;
import org.clmd.api.VectorKernel;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.field.Version;
import org.clmd.core.internal.paper.PaperFit;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.Model;

/** Fitted models, taken apart and put together again. */
public final class Models {
  /**
   * How a model was fitted, and what it runs on. Programs read this, and never the summary.
   *
   * @param version the version of clmd that fitted it
   * @param kernels the range kernel of the paper's methods, or those that {@code auto} chose
   */
  public record Settings(
      String method,
      String version,
      List<Kernel> kernels,
      Optional<VectorKernel> controlKernel,
      LinearAlgebraBackend backend,
      int threads) {}

  private Models() {}

  public static Settings settings(Model model) {
    FittedModel fitted = FittedModel.of(model);
    return new Settings(
        fitted.method(),
        fitted.version(),
        fitted.kernels(),
        fitted.controlKernel(),
        fitted.backend(),
        fitted.execution().threads());
  }

  /** Returns the summary, less the settings of a model whose verdict says more than they do. */
  public static Map<String, String> brief(Model model) {
    return model instanceof AutoModel ? FittedModel.of(model).overview() : model.summary();
  }

  /** Returns this release's version. */
  public static String version() {
    return Version.CURRENT;
  }

  /** Gives a new model the backend and the threads of another, and returns it. */
  public static Model runAs(Model other, Model model) {
    FittedModel source = FittedModel.of(other);
    return FittedModel.runOn(model, source.backend(), source.execution());
  }

  public static Contents store(Model model) {
    return Contents.of(FittedModel.of(model).archive());
  }

  /** Rebuilds a model, whose spectra and updates will use this backend and these threads. */
  public static Model restore(
      Contents contents, LinearAlgebraBackend backend, Execution execution) {
    Archive archive = contents.archive();
    String name = archive.text("method");
    Method method =
        Method.named(name)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "its method '" + name + "' is unknown; use a newer clmd"));
    return FittedModel.runOn(method.read(archive, backend), backend, execution);
  }

  /** Refuses, before the data are gathered, a model that would hold more than the heap can. */
  public static void requireRoomForSamples(long trajectories, long samples, Signals signals) {
    PaperFit.requireRoom(trajectories, samples, signals);
  }
}
