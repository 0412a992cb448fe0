package org.clmd.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;
import org.clmd.api.Spec;
import org.clmd.core.internal.auto.Automatic;
import org.clmd.core.internal.field.Archive;
import org.clmd.core.internal.field.FittedModel;
import org.clmd.core.internal.paper.OccupationModel;
import org.clmd.core.model.AutoModel;
import org.clmd.core.model.CldmdModel;
import org.clmd.core.model.Model;
import org.clmd.core.model.ScldmdModel;
import org.clmd.io.internal.ArchiveCodec;
import org.clmd.io.internal.AtomicFile;

/** Saves and loads models. A file is versioned and checksummed, and needs no data beside it. */
public final class ModelFile {
  private ModelFile() {}

  /**
   * Writes the file atomically: whatever goes wrong, an existing file stays as it was.
   *
   * @throws InvalidInputException also if a kernel or rule of the model has no {@link Spec}
   */
  public static void save(Model model, Path path) {
    Archive archive = FittedModel.of(model).archive();
    AtomicFile.write(path, out -> ArchiveCodec.write(archive, out));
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
    try {
      Archive archive = ArchiveCodec.read(() -> Files.newInputStream(path), Files.size(path));
      String method = archive.text("method");
      return switch (method) {
        case "auto" -> Automatic.read(archive, backend);
        case "scldmd", "cldmd" -> OccupationModel.read(archive, method.equals("scldmd"), backend);
        default ->
            throw new InvalidInputException(
                "its method '" + method + "' is unknown; use a newer clmd");
      };
    } catch (IOException e) {
      throw new InvalidInputException(
          "cannot load the model " + path + ": " + AtomicFile.reason(e), e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("cannot load the model " + path + ": " + e.getMessage(), e);
    }
  }
}
