package org.clmd.nd4j.internal;

import java.util.concurrent.atomic.AtomicBoolean;
import org.clmd.api.BackendProvider;
import org.clmd.api.InvalidInputException;
import org.clmd.api.LinearAlgebraBackend;
import org.clmd.api.Plugins;

/** Offers a backend that needs native code, and turns a failure to load it into one message. */
public abstract class NativeProvider implements BackendProvider {
  private static final AtomicBoolean warned = new AtomicBoolean();

  private final String name;

  private NativeProvider(String name) {
    this.name = name;
  }

  abstract LinearAlgebraBackend load();

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return create().description();
  }

  @Override
  public LinearAlgebraBackend create() {
    try {
      LinearAlgebraBackend backend = load();
      // This is its first call of native code.
      String description = backend.description();
      if (Lapack.version().isPresent()) {
        return backend;
      }
      if (!warned.getAndSet(true)) {
        System.getLogger("org.clmd")
            .log(System.Logger.Level.WARNING, "the backend '" + name + "' has " + description);
      }
      return new WithoutLapack(backend);
    } catch (LinkageError | RuntimeException e) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      throw new InvalidInputException(
          "the backend '"
              + name
              + "' cannot load its native libraries for "
              + System.getProperty("os.name")
              + " "
              + System.getProperty("os.arch")
              + " ("
              + root.toString()
                  .lines()
                  .findFirst()
                  .orElseThrow()
                  .replaceFirst("(?<=^.{120}).+", "...")
              + "); add ND4J's jars for this platform, or use the backend 'java'",
          e);
    }
  }

  /** ND4J sums and LAPACK decompositions. */
  public static final class Nd4jProvider extends NativeProvider {
    public Nd4jProvider() {
      super("nd4j");
    }

    @Override
    LinearAlgebraBackend load() {
      return new Nd4jBackend();
    }
  }

  /** The Java backend's sums and LAPACK decompositions. */
  public static final class LapackProvider extends NativeProvider {
    public LapackProvider() {
      super("lapack");
    }

    @Override
    LinearAlgebraBackend load() {
      return new MixedBackend(Plugins.backend("java"));
    }
  }
}
