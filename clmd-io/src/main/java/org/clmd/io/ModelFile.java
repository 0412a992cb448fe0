package org.clmd.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.clmd.api.Execution;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.Spec;
import org.clmd.core.internal.door.Contents;
import org.clmd.core.internal.door.Models;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.Model;
import org.clmd.core.model.ScldmdModel;
import org.clmd.io.internal.ArchiveCodec;
import org.clmd.io.internal.door.AtomicFile;

/** Saves and loads models. A file is versioned and checksummed, and needs no data beside it. */
public final class ModelFile {
  private ModelFile() {}

  /**
   * Writes the file atomically: whatever goes wrong, an existing file stays as it was.
   *
   * @throws InvalidInputException also if a kernel or rule of the model has no {@link Spec}
   */
  public static void save(Model model, Path path) {
    Contents contents = Models.store(model);
    AtomicFile.write(path, out -> ArchiveCodec.write(contents, out));
  }

  /** Loads a model for the default backend; see {@link #load(Path, LinearAlgebraBackend)}. */
  public static Model load(Path path) {
    return load(path, Plugins.backend());
  }

  /**
   * Loads a model, which is an {@link AutoModel}, a {@link ScldmdModel} or a {@link CldmdModel}.
   *
   * @param backend what the model's spectra and updates will use
   * @throws InvalidInputException if the file is damaged, is from a newer release, or needs a
   *     missing plug-in
   */
  public static Model load(Path path, LinearAlgebraBackend backend) {
    return load(path, backend, Execution.parallel().threads());
  }

  /**
   * Loads a model as {@link #load(Path, LinearAlgebraBackend)} does.
   *
   * @param threads how many its spectra, updates, validation and analysis may use
   * @since 1.1.0
   */
  public static Model load(Path path, LinearAlgebraBackend backend, int threads) {
    Execution execution = Execution.serial().withThreads(threads);
    try {
      Contents contents = ArchiveCodec.read(() -> Files.newInputStream(path), Files.size(path));
      return Models.restore(contents, backend, execution);
    } catch (IOException e) {
      throw new InvalidInputException(
          "cannot load the model " + path + ": " + AtomicFile.reason(e), e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("cannot load the model " + path + ": " + e.getMessage(), e);
    }
  }
}
